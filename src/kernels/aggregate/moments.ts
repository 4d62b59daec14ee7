import type { Accumulator, FunctionOptions, ScalarFunction } from '../../ir/functions.js';
import { type DataType, isFloat, powerOfTen, scaleOf } from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';

type Finish = (variance: number) => Value;

/** The squared deviations of the non-null values, divided by their count less `ddof`. Null unless that is positive. */
export function variance(type: DataType, ddof: number, finish: Finish): Accumulator {
  return isFloat(type) ? floatVariance(ddof, finish) : exactVariance(scaleOf(type), ddof, finish);
}

interface SpreadCall {
  readonly fn: { readonly name: string };
  readonly options: FunctionOptions;
}

/** What is taken from the count before dividing by it. */
export function ddofOf({ fn, options }: SpreadCall): number {
  return fn.name.endsWith('_ddof') ? Number(options.ddof ?? 0) : options.distribution === 'POPULATION' ? 0 : 1;
}

/** Whether it is a standard deviation and not a variance. */
export function isRoot({ fn }: SpreadCall): boolean {
  return fn.name.startsWith('std');
}

interface PowerSums {
  count: number;
  sum: bigint;
  squares: bigint;
}

/** Nothing is rounded before the last division, so the result does not depend on how the rows are split. */
function exactVariance(scale: number, ddof: number, finish: Finish): Accumulator<PowerSums> {
  return {
    create: () => ({ count: 0, sum: 0n, squares: 0n }),
    update(sums, [value]) {
      if (value === null) return sums;
      const x = toInteger(value);
      sums.count++;
      sums.sum += x;
      sums.squares += x * x;
      return sums;
    },
    merge: (a, b) => ({ count: a.count + b.count, sum: a.sum + b.sum, squares: a.squares + b.squares }),
    finish: (sums) => (sums.count <= ddof ? null : finish(varianceOf(sums, scale, ddof))),
  };
}

function varianceOf({ count, sum, squares }: PowerSums, scale: number, ddof: number): number {
  const n = BigInt(count);
  return Number(n * squares - sum * sum) / Number(n * BigInt(count - ddof) * powerOfTen(2 * scale));
}

/** Where the squares of values would overflow, values are split into two digits of this base. */
export const SQUARES_BASE = 1_000_000_000n;

/**
 * The exact variance from a count, a sum and the unscaled sum of squares, which comes as digits of `SQUARES_BASE`,
 * highest first. It has the option `ddof`, and `root` for the standard deviation. No plan can call it by name.
 */
export const varianceOfSums: ScalarFunction = {
  name: 'variance_of_sums',
  id: 'variance_of_sums',
  canFail: () => false,
  implement:
    ({ args: [, type], options }) =>
    (args) => {
      const [count, sum, ...digits] = args.map(toInteger);
      const squares = digits.reduce((high, low) => high * SQUARES_BASE + low);
      const ddof = Number(options.ddof);
      if (count <= ddof) return null;
      const squared = varianceOf({ count: Number(count), sum, squares }, scaleOf(type), ddof);
      return options.root ? Math.sqrt(squared) : squared;
    },
};

interface Moments {
  count: number;
  /** The first value. The mean is held as a distance from it, which keeps its digits when the values lie close. */
  origin: number;
  mean: number;
  /** The sum of squared deviations from the mean. */
  deviations: number;
}

/** Welford's update, and the merge of Chan, Golub and LeVeque. */
function floatVariance(ddof: number, finish: Finish): Accumulator<Moments> {
  return {
    create: () => ({ count: 0, origin: 0, mean: 0, deviations: 0 }),
    update(moments, [value]) {
      if (value === null) return moments;
      if (moments.count++ === 0) moments.origin = value as number;
      const x = (value as number) - moments.origin;
      const step = x - moments.mean;
      moments.mean += step / moments.count;
      moments.deviations += step * (x - moments.mean);
      return moments;
    },
    merge(a, b) {
      if (b.count === 0) return a;
      if (a.count === 0) return { ...b };
      const count = a.count + b.count;
      const step = b.origin - a.origin + (b.mean - a.mean);
      const share = b.count / count;
      const deviations = a.deviations + b.deviations + step * step * a.count * share;
      return { count, origin: a.origin, mean: a.mean + step * share, deviations };
    },
    finish: ({ count, deviations }) => (count <= ddof ? null : finish(deviations / (count - ddof))),
  };
}
