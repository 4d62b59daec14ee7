import type { Accumulator, FunctionOptions } from '../../ir/functions.js';
import { type DataType, isFloat, powerOfTen, scaleOf } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import type { Fraction } from '../../values/directed-rounding.js';
import { fractionOf } from './rounded.js';

/** Sums of products of deviations from the means, each multiplied by the count and by `unit` squared. */
export interface ExactSpread {
  readonly count: bigint;
  readonly unit: bigint;
  readonly xx: bigint;
  readonly xy: bigint;
  readonly yy: bigint;
}

interface PairSums {
  count: number;
  finite: boolean;
  /** Of x, y, xx, xy and yy. */
  sums: bigint[];
}

/** Every finite float is a whole number of these. */
const FLOAT_UNIT = 1n << 1074n;

/**
 * Rounds nothing, which the directed rounding modes need. With one argument, y is x. `finish` gets no spread where
 * a value is infinite or NaN.
 */
export function exactSpread(
  types: readonly DataType[],
  finish: (count: number, spread: ExactSpread | undefined) => Value,
): Accumulator<PairSums> {
  const unit = types.some(isFloat) ? FLOAT_UNIT : powerOfTen(scaleOf(types[0]));
  const inUnits = ([numerator, denominator]: Fraction): bigint => numerator * (unit / denominator);
  const merge = (a: PairSums, b: PairSums): PairSums => ({
    count: a.count + b.count,
    finite: a.finite && b.finite,
    sums: a.sums.map((sum, i) => sum + b.sums[i]),
  });
  return {
    create: () => ({ count: 0, finite: true, sums: [0n, 0n, 0n, 0n, 0n] }),
    update(state, args) {
      if (args.includes(null)) return state;
      const finite = args.every((value) => Number.isFinite(Number(value)));
      const [x, y = x] = args.map((value, i) => (finite ? inUnits(fractionOf(value, types[i])) : 0n));
      return merge(state, { count: 1, finite, sums: [x, y, x * x, x * y, y * y] });
    },
    merge,
    finish({ count, finite, sums: [x, y, xx, xy, yy] }) {
      const n = BigInt(count);
      const spread = { count: n, unit, xx: n * xx - x * x, xy: n * xy - x * y, yy: n * yy - y * y };
      return finish(count, finite ? spread : undefined);
    },
  };
}

export interface CoMoments {
  count: number;
  /** The first pair. The means are distances from it, which keeps their digits when the values lie close. */
  originX: number;
  originY: number;
  meanX: number;
  meanY: number;
  xx: number;
  xy: number;
  yy: number;
}

/** The means of some pairs, and the sums of the products of their deviations from those. */
export type PairSpread<Float = number> = Readonly<Record<'count' | 'meanX' | 'meanY' | 'xx' | 'xy' | 'yy', Float>>;

/** Pearson's coefficient. The options may make it null where a side is constant, or only one has a NaN. */
export function correlation({ meanX, meanY, xx, xy, yy }: PairSpread, options: FunctionOptions): number | null {
  if (options.on_constant && (xx === 0 || yy === 0)) return null;
  if (options.on_nan && Number.isNaN(meanX) !== Number.isNaN(meanY)) return null;
  const product = xx * yy;
  const isNormal = Number.isFinite(product) && product > 1e-300;
  const norm = isNormal ? Math.sqrt(product) : Math.sqrt(xx) * Math.sqrt(yy);
  return Math.max(-1, Math.min(1, xy / norm));
}

/** A statistic of the pairs without a null. It is null without any. */
export function coMoments(
  statistic: (spread: PairSpread) => number | null,
  convert: (x: number) => Value,
): Accumulator<CoMoments> {
  const create = (): CoMoments => ({ count: 0, originX: 0, originY: 0, meanX: 0, meanY: 0, xx: 0, xy: 0, yy: 0 });
  const merge = (a: CoMoments, b: CoMoments): CoMoments => {
    if (b.count === 0) return a;
    if (a.count === 0) return { ...b };
    const stepX = b.originX - a.originX + (b.meanX - a.meanX);
    const stepY = b.originY - a.originY + (b.meanY - a.meanY);
    const share = b.count / (a.count + b.count);
    const weight = a.count * share;
    a.xx += b.xx + stepX * stepX * weight;
    a.xy += b.xy + stepX * stepY * weight;
    a.yy += b.yy + stepY * stepY * weight;
    a.meanX += stepX * share;
    a.meanY += stepY * share;
    a.count += b.count;
    return a;
  };
  return {
    create,
    update: (state, [x, y]) =>
      x === null || y === null
        ? state
        : merge(state, { ...create(), count: 1, originX: x as number, originY: y as number }),
    merge,
    finish({ count, originX, originY, meanX, meanY, xx, xy, yy }) {
      if (count === 0) return null;
      // These are NaN where the first pair is not finite, which no step shows if it is the only one.
      const [x, y] = [originX - originX, originY - originY];
      const result = statistic({
        count,
        meanX: originX + meanX,
        meanY: originY + meanY,
        xx: xx + x,
        xy: xy + x + y,
        yy: yy + y,
      });
      return result === null ? null : convert(result);
    },
  };
}
