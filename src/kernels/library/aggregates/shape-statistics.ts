import type { Accumulator } from '../../../ir/functions.js';
import type { Value } from '../../../ir/values.js';
import { converter } from '../../../values/conversion.js';
import { declaredNumberOr } from '../../aggregate/fold.js';
import { aggregate, type AggregateOverload, type OptionTable } from '../../define.js';
import { asFloat, FP64 } from '../../parameters.js';

/** `m2` to `m4` are the sums of those powers of the deviations. The mean is a distance from the first value. */
export type CentralMoments<Float = number> = Record<'count' | 'origin' | 'mean' | 'm2' | 'm3' | 'm4', Float>;

type Statistic = (moments: CentralMoments, isSample: boolean) => number | null;

const DISTRIBUTION = { distribution: ['SAMPLE', 'POPULATION'] };

export const shapeStatistics: readonly AggregateOverload[] = [
  ofMoments('skewness', 'The skewness of numbers, or null if they are all equal.', skewness, DISTRIBUTION),
  ofMoments('kurtosis', 'The excess kurtosis of numbers, or null if they are all equal.', kurtosis, DISTRIBUTION),
  ofMoments(
    'sem',
    'The standard deviation of a population, over the root of its size.',
    ({ count, m2 }) => Math.sqrt(m2) / count,
  ),
];

function skewness({ count: n, m2, m3 }: CentralMoments, isSample: boolean): number | null {
  if (m2 === 0 || (isSample && n < 3)) return null;
  const plain = (m3 / m2) * Math.sqrt(n / m2);
  return isSample ? (plain * Math.sqrt(n * (n - 1))) / (n - 2) : plain;
}

function kurtosis({ count: n, m2, m4 }: CentralMoments, isSample: boolean): number | null {
  if (m2 === 0 || (isSample && n < 4)) return null;
  const plain = (m4 / m2) * (n / m2) - 3;
  return isSample ? ((plain * (n + 1) + 6) * (n - 1)) / ((n - 2) * (n - 3)) : plain;
}

function ofMoments(name: string, summary: string, statistic: Statistic, options?: OptionTable): AggregateOverload {
  return aggregate({
    name,
    summary,
    takes: [asFloat],
    returns: ({ declared }) => declaredNumberOr(FP64, declared),
    options,
    compact: true,
    flatType: () => FP64,
    implement({ options, result }) {
      const convert = converter(FP64, result);
      return centralMoments((moments) => {
        const value = moments.count === 0 ? null : statistic(moments, !options.distribution);
        return value === null ? null : convert(value);
      });
    },
  });
}

function centralMoments(finish: (moments: CentralMoments) => Value): Accumulator<CentralMoments> {
  const create = (): CentralMoments => ({ count: 0, origin: 0, mean: 0, m2: 0, m3: 0, m4: 0 });
  return {
    create,
    update: (moments, [x]) => (x === null ? moments : merge(moments, { ...create(), count: 1, origin: x as number })),
    merge,
    finish,
  };
}

/** Pébay's pairwise update, in the shares `p` and `q` that the two parts have of the rows. */
function merge(a: CentralMoments, b: CentralMoments): CentralMoments {
  if (b.count === 0) return a;
  if (a.count === 0) return { ...b };
  const count = a.count + b.count;
  const step = b.origin - a.origin + (b.mean - a.mean);
  const q = b.count / count;
  const p = 1 - q;
  const square = step * step;
  const spread = square * a.count * q;
  return {
    count,
    origin: a.origin,
    mean: a.mean + step * q,
    m2: a.m2 + b.m2 + spread,
    m3: a.m3 + b.m3 + step * (spread * (p - q) + (p * b.m2 - q * a.m2) * 3),
    m4:
      a.m4 +
      b.m4 +
      square * (spread * (p * p - p * q + q * q) + (p * p * b.m2 + q * q * a.m2) * 6) +
      step * (p * b.m3 - q * a.m3) * 4,
  };
}
