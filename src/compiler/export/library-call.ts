import { MillraceError } from '../../ir/errors.js';
import type { Expression } from '../../ir/expressions.js';
import { sameType } from '../../ir/types.js';
import { AGGREGATE_OVERLOADS, aggregatesNamed } from '../../kernels/aggregate-registry.js';
import type { Typing } from '../../kernels/define.js';
import { resolveOverload } from '../../kernels/resolve.js';
import { SCALAR_OVERLOADS, scalarsNamed } from '../../kernels/scalar-registry.js';
import { LIBRARY_URN } from '../substrait/dialect/extension-origin.js';
import { isStandardChoice } from './catalogue.js';
import { inexpressible } from './context.js';
import { describe, type Match, preferring, type Request } from './match-signature.js';

/** Whether no standard function can mean the same, whatever its name. */
export function needsLibrary({ fn, options }: Request): boolean {
  const isAmong = (overloads: readonly object[]): boolean => overloads.includes(fn);
  if (![scalarsNamed(fn.name), aggregatesNamed(fn.name)].some(isAmong)) return false;
  if (![SCALAR_OVERLOADS, AGGREGATE_OVERLOADS].some(isAmong)) return true;
  return Object.entries(options).some(([name, value]) => fn.options?.[name] && !isStandardChoice(name, value));
}

/** The call under our own extension. It throws unless a reader would come to the same overload, options and type. */
export function matchLibrary(request: Request, overloads: readonly Typing[]): Match {
  const { fn, args, place } = request;
  // A consumer may choose what a plan leaves open, so the defaults are stated too.
  const defaults = Object.entries(fn.options ?? {}).filter(([name]) => !fn.enums?.includes(name));
  const chosen = { ...Object.fromEntries(defaults.map(([name, [first]]) => [name, first])), ...request.options };
  const options = preferring(chosen);
  if (!resolvesAgain(request, overloads, options)) throw inexpressible(describe(request), place);
  return libraryMatch(fn.name, args, options);
}

export function libraryMatch(name: string, args: readonly Expression[], options: Match['options'] = {}): Match {
  const entry = { urn: LIBRARY_URN, name, parameters: ['any'], variadic: true, options: Object.keys(options) };
  return { entry, args, enums: [], options };
}

function resolvesAgain(request: Request, overloads: readonly Typing[], options: Match['options']): boolean {
  if (!overloads.some((each) => each === request.fn)) return false;
  try {
    const types = request.args.map(({ type }) => type);
    const { fn, signature } = resolveOverload(overloads, types, { options, declared: request.type }, true);
    return (
      fn === request.fn &&
      sameType(signature.result, request.type) &&
      signature.args.every((type, i) => sameType(type, types[i]))
    );
  } catch (error) {
    if (error instanceof MillraceError) return false;
    throw error;
  }
}
