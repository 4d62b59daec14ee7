// A plan that has not been through DataFusion's analyzer lacks the casts of its arguments.
import { MillraceError } from '../../../../ir/errors.js';
import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isBinary, isInteger, isText } from '../../../../ir/types.js';
import { I64, STRING } from '../../../../kernels/parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { MeaningSite } from '../../dialect/profile.js';

/** `bytes` is text or binary. */
export type Takes = 'text' | 'integer' | 'bytes';

const FITS: Readonly<Record<Takes, (type: DataType) => boolean>> = {
  text: isText,
  integer: isInteger,
  bytes: (type) => isText(type) || isBinary(type),
};

/** The last of `takes` repeats. */
export function coerced({ args, place }: Invocation, site: MeaningSite, ...takes: readonly Takes[]): Expression[] {
  return args.map((arg, i) => {
    const wanted = takes[Math.min(i, takes.length - 1)];
    if (FITS[wanted](arg.type)) return arg;
    site.note('mixedTypes');
    const type = wanted === 'integer' ? I64 : STRING;
    return arg.kind === 'literal' && arg.value === null ? literal(null, type) : site.cast(arg, type, place);
  });
}

/** What a constant argument names, among the choices. */
export function chosen<T>(invocation: Invocation, position: number, choices: ReadonlyMap<string, T>): T {
  const { written, args, limits, place } = invocation;
  const name = position < args.length ? constantValue(args[position], limits) : undefined;
  if (typeof name === 'string' && choices.has(name)) return choices.get(name)!;
  const details = { found: typeof name === 'string' ? name : 'no constant', expected: [...choices.keys()].join(', ') };
  throw new MillraceError('unsupported', `unsupported method of ${written}`, { ...details, place });
}
