import { type Expression, literal } from '../../ir/expressions.js';
import type { AggregateCall } from '../../ir/relations.js';
import {
  contains,
  type DataType,
  decimalType,
  INTEGER_RANGES,
  isExact,
  isInteger,
  MAX_DECIMAL_PRECISION,
  powerOfTen,
  rangeOf,
  scaleOf,
  withNullable,
} from '../../ir/types.js';
import { ddofOf, isRoot, SQUARES_BASE, varianceOfSums } from '../../kernels/aggregate/moments.js';
import { call } from '../../kernels/calls.js';
import { FP64, I64 } from '../../kernels/parameters.js';
import { integerBeforeFloat } from '../optimize/plan/widening.js';

type Accumulate = (kind: 'count' | 'total', type: DataType, value: Expression) => Expression;

const WHOLE = decimalType(MAX_DECIMAL_PRECISION, 0);

/** Ten billion squares of values below this sum to 38 digits. */
const LARGEST_SQUARED = powerOfTen(14);

/** The variance or standard deviation of exact numbers from exact sums. Floats have no such sums that keep their digits. */
export function decomposeVariance(measure: AggregateCall, accumulate: Accumulate): Expression | undefined {
  const { args } = measure;
  // The catalogue takes only floats, so producers cast integers.
  const value = integerBeforeFloat(args[0]) ?? args[0];
  const { type } = value;
  if (!isExact(type) || !contains(INTEGER_RANGES.i64, rangeOf(type)!)) return undefined;
  const sums = [
    accumulate('count', I64, value),
    accumulate('total', decimalType(MAX_DECIMAL_PRECISION, scaleOf(type)), value),
    ...squareDigits(value).map((digit) => accumulate('total', WHOLE, digit)),
  ];
  const settings = { ddof: String(ddofOf(measure)), ...(isRoot(measure) && { root: 'TRUE' }) };
  return { kind: 'call', fn: varianceOfSums, args: sums, options: settings, type: withNullable(FP64, true) };
}

function squareDigits(value: Expression): Expression[] {
  const times = (a: Expression, b: Expression, declared: DataType = WHOLE): Expression =>
    call('multiply', [a, b], { declared });
  const { type } = value;
  const unscaled = isInteger(type) ? value : times(value, literal(powerOfTen(scaleOf(type)), I64), I64);
  if (rangeOf(type)!.max < LARGEST_SQUARED) return [times(unscaled, unscaled)];
  const [high, low] = ['divide', 'modulus'].map((name) => call(name, [unscaled, literal(SQUARES_BASE, I64)]));
  return [times(high, high), times(high, times(low, literal(2n, I64), I64)), times(low, low)];
}
