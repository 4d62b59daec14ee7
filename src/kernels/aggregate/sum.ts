import type { Accumulator, Signature } from '../../ir/functions.js';
import {
  type DataType,
  decimalType,
  isFloat,
  isInteger,
  MAX_DECIMAL_PRECISION,
  powerOfTen,
  rangeOf,
  scaleOf,
  simpleType,
} from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { converter } from '../../values/conversion.js';
import { divideRounded, exactToFloat, fitter, OVERFLOW } from '../../values/exact.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { exact, float, FP64, I64 } from '../parameters.js';
import { declaredNumberOr } from './fold.js';

type Name = 'sum' | 'sum0' | 'avg';

/** `rounding` is that of a decimal result. */
export const AVERAGE_OPTIONS = { overflow: OVERFLOW, rounding: ['TIE_AWAY_FROM_ZERO', 'TRUNCATE'] };

export const sumAggregates: readonly AggregateOverload[] = (['sum', 'sum0', 'avg'] as const).flatMap((name) => [
  aggregate({
    name,
    variant: 'exact',
    takes: [exact],
    returns: ({ args: [type], declared }) => declaredNumberOr(derivedType(name, type), declared),
    nullable: name !== 'sum0',
    compact: true,
    options: name === 'avg' ? AVERAGE_OPTIONS : { overflow: OVERFLOW },
    implement: (signature) => exactSummation(name, signature),
  }),
  aggregate({
    name,
    variant: 'float',
    takes: [float],
    returns: ({ args: [type], declared }) => declaredNumberOr(derivedType(name, type), declared),
    nullable: name !== 'sum0',
    compact: true,
    moot: ['overflow'],
    implement: ({ result }) => {
      const convert = converter(FP64, result);
      const truncates = name === 'avg' && isInteger(result);
      const finish = (sum: number, divisor: number): Value =>
        convert(truncates ? Math.trunc(sum / divisor) : sum / divisor);
      return summation<number>(name, 0, (sum, x) => sum + (x as number), finish);
    },
  }),
]);

/** For values that are held as one integer. */
export function exactSummation(name: Name, signature: Signature): Accumulator {
  const finish = exactResult(name, scaleOf(signature.args[0]), signature);
  return summation<bigint>(name, 0n, (sum, x) => sum + toInteger(x), finish);
}

/** Converts an exact sum at `scale`, divided by a count, to the result type. Only a decimal average can round. */
export function exactResult(
  name: string,
  scale: number,
  { result, options }: Signature,
): (sum: bigint, divisor?: number | bigint) => Value {
  if (isFloat(result)) return (sum, divisor = 1) => exactToFloat(sum, scale, result, Number(divisor));
  const fit = fitter(name, result, options.overflow);
  const truncates = name === 'avg' && (result.kind !== 'decimal' || options.rounding);
  const divide = truncates ? (x: bigint, y: bigint): bigint => x / y : divideRounded;
  return (sum, divisor = 1) => fit(divide(sum * powerOfTen(scaleOf(result)), BigInt(divisor) * powerOfTen(scale)));
}

function summation<Sum extends number | bigint>(
  name: Name,
  zero: NoInfer<Sum>,
  add: (sum: NoInfer<Sum>, x: Value) => NoInfer<Sum>,
  finish: (sum: Sum, divisor: number) => Value,
): Accumulator<{ readonly sum: Sum; readonly count: number }> {
  return {
    create: () => ({ sum: zero, count: 0 }),
    update: (state, [x]) => (x === null ? state : { sum: add(state.sum, x), count: state.count + 1 }),
    merge: (state, later) => ({ sum: add(state.sum, later.sum), count: state.count + later.count }),
    finish: ({ sum, count }) => (count === 0 && name !== 'sum0' ? null : finish(sum, name === 'avg' ? count : 1)),
  };
}

export function derivedType(name: Name, type: DataType): DataType {
  if (type.kind === 'decimal') return decimalType(MAX_DECIMAL_PRECISION, type.scale);
  if (name === 'avg') return type;
  if (isFloat(type)) return FP64;
  return rangeOf(type)!.min < 0n ? I64 : simpleType('u64');
}
