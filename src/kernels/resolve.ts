import { MillraceError } from '../ir/errors.js';
import type { FunctionOptions, Signature } from '../ir/functions.js';
import { type DataType, formatType, withNullable } from '../ir/types.js';
import { withZonesOf } from '../ir/zones.js';
import type { Typing } from './define.js';
import type { UserFunctions } from './user-functions.js';

export interface CallDetails {
  /** Each option's values in order of preference. The first supported one wins. */
  readonly options?: Readonly<Record<string, readonly string[]>>;
  /** Enum arguments in order, in any case. */
  readonly enums?: readonly string[];
  /** The output type that the plan states. */
  readonly declared?: DataType;
  readonly place?: string;
  /** The user's functions, which come before built-in ones of the same name. */
  readonly functions?: UserFunctions;
}

/** Chooses the first overload that takes the types. The signature holds the types to cast the arguments to. */
export function resolveOverload<T extends Typing>(
  overloads: readonly T[],
  types: readonly DataType[],
  details: CallDetails,
  nullableByDefault: boolean,
): { fn: T; signature: Signature } {
  const { declared, place } = details;
  for (const fn of overloads) {
    const args = admit(fn, types, declared);
    if (!args) continue;
    const options = resolveOptions(fn, details);
    const shape = { args, options, declared };
    const result = typeof fn.returns === 'function' ? fn.returns(shape) : fn.returns;
    if (!result) continue;
    const nullable = typeof fn.nullable === 'function' ? fn.nullable(shape) : (fn.nullable ?? nullableByDefault);
    return { fn, signature: { args, options, result: withNullable(inZoneOf(result, types), nullable) } };
  }
  throw wrongArguments(overloads[0].name, types, [...new Set(overloads.map(describeParameters))].join(' or '), place);
}

/** A timestamp that is computed from timestamps stays in the zone of the first that has one. */
function inZoneOf(result: DataType, args: readonly DataType[]): DataType {
  return result.kind === 'timestamp_tz' ? args.reduce(withZonesOf, result) : result;
}

export function wrongArguments(
  name: string,
  types: readonly DataType[],
  expected: string,
  place: string | undefined,
): MillraceError {
  const found = `(${types.map(formatType).join(', ')})`;
  return new MillraceError('invalid_plan', `wrong arguments for ${name}`, { found, expected, place });
}

/** The options that differ from their defaults, with the enum arguments among them. */
export function resolveOptions(
  { name, options: table = {}, enums = [], required = [], moot = [] }: Omit<Typing, 'takes' | 'returns'>,
  { options: preferences = {}, enums: given = [], place }: CallDetails,
): FunctionOptions {
  if (given.length > enums.length) {
    const details = { found: given.join(', '), expected: enums.join(', ') || 'none', place };
    throw new MillraceError('invalid_plan', `too many enum arguments for ${name}`, details);
  }
  if (given.length === 0 && required.length === 0 && Object.keys(preferences).length === 0) return {};
  const wanted = new Map(Object.entries(preferences).map(([option, values]) => [option.toLowerCase(), values]));
  given.forEach((value, i) => wanted.set(enums[i], [value]));

  for (const option of wanted.keys()) {
    if (Object.hasOwn(table, option) || moot.includes(option)) continue;
    const details = { found: option, expected: Object.keys(table).join(', ') || 'none', place };
    throw new MillraceError('unsupported', `unknown option of ${name}`, details);
  }
  const chosen: Record<string, string> = {};
  for (const [option, supported] of Object.entries(table)) {
    const values = wanted.get(option) ?? [];
    const details = { found: values.join(', '), expected: `one of ${supported.join(', ')}`, place };
    const value = values.map((value) => value.toUpperCase()).find((value) => supported.includes(value));
    if (value !== undefined) {
      if (value !== supported[0] || required.includes(option)) chosen[option] = value;
    } else if (values.length > 0) {
      throw new MillraceError('unsupported', `unsupported ${option} for ${name}`, details);
    } else if (required.includes(option)) {
      throw new MillraceError('invalid_plan', `${name} needs its ${option} argument`, details);
    }
  }
  return chosen;
}

function admit(fn: Typing, types: readonly DataType[], declared?: DataType): readonly DataType[] | undefined {
  const { takes, optional = 0, variadic = false, unify } = fn;
  if (types.length < takes.length - optional || (types.length > takes.length && !variadic)) return undefined;
  const admitted = types.map((type, i) => takes[Math.min(i, takes.length - 1)].admit(type));
  if (!admitted.every((type) => type !== undefined)) return undefined;
  return (unify ? unify(admitted, declared) : admitted)?.map((type, i) => withNullable(type, types[i].nullable));
}

export function describeParameters({ takes, optional = 0, variadic }: Typing): string {
  const labels = takes.map(({ label }, i) => (i < takes.length - optional ? label : `[${label}]`));
  return `(${labels.join(', ')}${variadic ? ', ...' : ''})`;
}
