import { MillraceError } from './errors.js';

/** Bounds on what one plan may ask for. Past any of them it fails with the code `limit`. */
export interface Limits {
  /**
   * Bytes of a plan in protobuf, characters of its JSON text, or bytes of a declaration's literals, names and labels.
   * Default: 64 MiB.
   */
  readonly planBytes: number;
  /** Relations, expressions and types inside one another. A chain of ANDs or of ORs is one level. Default: 500. */
  readonly depth: number;
  /** The same for a declaration, where each step of a flow is a level. Default: `depth` if that is set, else 10,000. */
  readonly declarationDepth?: number;
  /** Messages in a plan, and also its relations, expressions and types with references expanded. Default: 1,000,000. */
  readonly nodes: number;
  /** Grouping sets of one aggregate. Default: 4096. */
  readonly groupingSets: number;
  /** UTF-16 units of a text that a function builds. An element of a list counts 8. Default and ceiling: 2 ** 27. */
  readonly valueLength: number;
  /** Milliseconds that one query may run. Default: no limit. */
  readonly milliseconds: number;
}

export const DEFAULT_LIMITS: Limits = {
  planBytes: 2 ** 26,
  depth: 500,
  declarationDepth: 10_000,
  nodes: 1_000_000,
  groupingSets: 4096,
  valueLength: 2 ** 27,
  milliseconds: Infinity,
};

/** Strings cannot be much larger. */
const CEILINGS: Partial<Limits> = { valueLength: 2 ** 27 };

export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of stated) {
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new RangeError(`limits has no option ${name}, only ${Object.keys(DEFAULT_LIMITS).join(', ')}`);
    }
    const ceiling = CEILINGS[name as keyof Limits] ?? Infinity;
    if (typeof value === 'number' && value > 0 && value <= ceiling) continue;
    const bound = ceiling < Infinity ? ` and at most ${ceiling}` : '';
    throw new RangeError(`limits.${name} must be a number above 0${bound}, not ${value}`);
  }
  const declarationDepth = given.depth ?? DEFAULT_LIMITS.declarationDepth;
  return { ...DEFAULT_LIMITS, declarationDepth, ...Object.fromEntries(stated) };
}

/** The limits that `given` states, none of them above its counterpart in `outer`. */
export function narrowed(given: Partial<Limits> = {}, outer: Limits): Partial<Limits> {
  resolveLimits(given);
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(stated.map(([name, value]) => [name, Math.min(value, outer[name as keyof Limits]!)]));
}

export function checkLimit(
  name: keyof Limits,
  amount: number,
  reason: string,
  place: string | undefined,
  limits: Limits,
): void {
  if (amount > limits[name]!) throw pastLimit(name, reason, place, limits);
}

export function pastLimit(
  name: keyof Limits,
  reason: string,
  place: string | undefined,
  limits: Limits,
): MillraceError {
  return new MillraceError('limit', `${reason} (limits.${name} is ${limits[name]})`, { place: shortened(place) });
}

/** A `limit` error for a stack overflow. Any other error comes back as it is. */
export function overflowAsLimit(cause: unknown): unknown {
  // Engines name this error differently, and none gives it a class of its own.
  const foreign = cause instanceof Error && !(cause instanceof MillraceError);
  if (!foreign || !/call stack size|too much recursion/i.test(cause.message)) return cause;
  return new MillraceError('limit', 'the plan is nested too deeply for the stack, whatever limits.depth allows', {
    cause,
  });
}

function shortened(place = ''): string | undefined {
  return place.length > 200 ? `${place.slice(0, 100)}...${place.slice(-100)}` : place || undefined;
}
