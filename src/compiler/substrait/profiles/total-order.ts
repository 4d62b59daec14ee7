// Comparisons for the engines in which NaN equals itself and exceeds every number.
import { type Expression, inList, literal } from '../../../ir/expressions.js';
import type { Limits } from '../../../ir/limits.js';
import { isExact, isFloat } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { call, type CallDetails } from '../../../kernels/calls.js';
import { cast, commonType } from '../../../kernels/coerce.js';
import { constantValue } from '../../lower/constant-value.js';
import type { Invocation } from '../dialect/invocation.js';

const OPPOSITES: Readonly<Record<string, string>> = { lt: 'gte', lte: 'gt', gt: 'lte', gte: 'lt' };

/** One of the six comparisons. It gives nothing where the plain call has that meaning already. */
export function inTotalOrder({ name, args, place, limits }: Invocation): Expression | undefined {
  const type = commonType(args.map((arg) => arg.type));
  if (args.length !== 2 || !type || !isFloat(type)) return undefined;
  const [left, right] = args.map((arg) => mayBeNaN(arg, limits));
  if (left && right) {
    const keys = args.map((arg) => call('float_order', [cast(arg, type, place)], { place }));
    return call(name, keys, { place });
  }
  // With NaN on one side at most, only a test that this side is the greater must change.
  const holdsForNaN = name.startsWith('gt') ? left : name.startsWith('lt') && right;
  return holdsForNaN ? call('not', [call(OPPOSITES[name], args, { place })], { place }) : undefined;
}

/** Whether a float is among constants, of which one may be NaN. The options are those of `float_order`. */
export function amongFloats(
  input: Expression,
  values: readonly Value[],
  limits: Limits,
  details: CallDetails = {},
): Expression {
  const keyOf = (value: Expression): Expression => call('float_order', [value], details);
  const keys = values.map((value) => constantValue(keyOf(literal(value, input.type)), limits) ?? null);
  return inList(keyOf(input), keys);
}

export function mayBeNaN(node: Expression, limits: Limits): boolean {
  if (!isFloat(node.type)) return false;
  const value = constantValue(node, limits);
  if (value !== undefined) return Number.isNaN(value);
  return node.kind !== 'call' || node.fn.name !== 'cast' || !isExact(node.args[0].type);
}
