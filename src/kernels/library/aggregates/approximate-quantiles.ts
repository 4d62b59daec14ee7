import { MillraceError } from '../../../ir/errors.js';
import { compareValues } from '../../../ir/values.js';
import { converter } from '../../../values/conversion.js';
import { declaredNumberOr } from '../../aggregate/fold.js';
import { aggregate, type AggregateOverload } from '../../define.js';
import { asFloat, FP64, integer, type Parameter } from '../../parameters.js';
import { asDouble } from './quantiles.js';
import { areDigestSettings, DEFAULT_CENTROIDS } from './settings.js';
import { withSettings } from './with-settings.js';

/** A value or a mean, and its weight. */
type Point = readonly [number, number];

/**
 * The arguments end in a constant fraction and, optionally, the most centroids. All values are kept and summarised once,
 * so the estimate does not depend on how the rows are split.
 */
export const approximateQuantiles: readonly AggregateOverload[] = [
  digesting('approx_quantile', 'The quantile at a constant fraction, as a t-digest estimates it.', [asFloat]),
  digesting(
    'approx_weighted_quantile',
    'The quantile of values with weights at a constant fraction, as a t-digest estimates it.',
    [asFloat, asDouble],
  ),
];

function digesting(name: string, summary: string, values: readonly Parameter[]): AggregateOverload {
  return aggregate({
    name,
    summary,
    takes: [...values, asDouble, integer],
    optional: 1,
    returns: ({ args: [type], declared }) => declaredNumberOr(type, declared),
    // Of equal values, the weights come in their rows' order.
    ordered: values.length > 1,
    implement: ({ result }) =>
      withSettings(name, values.length, (rows, [fraction, size = DEFAULT_CENTROIDS]) => {
        const points = rows
          .map(([value, weight = 1]) => [value, weight])
          .filter(([value, weight]) => value !== null && (weight as number) > 0)
          .map(([value, weight]): Point => [(value as number) + 0, weight as number])
          .sort(([a], [b]) => compareValues(a, b));
        if (points.length === 0) return null;
        if (!areDigestSettings(fraction, size)) {
          throw new MillraceError('execution', `${name} needs a fraction from 0 to 1, and at least 1 centroid`);
        }
        return converter(FP64, result)(estimate(points, fraction as number, Number(size)));
      }),
  });
}

/** Follows the slope that the neighbouring centroids give, from the centroid that holds the rank. */
function estimate(points: readonly Point[], fraction: number, size: number): number {
  const [least, greatest] = [points[0][0], points.at(-1)![0]];
  if (fraction === 0 || fraction === 1) return fraction === 0 ? least : greatest;
  const total = points.reduce((sum, [, weight]) => sum + weight, 0);
  const centroids = summarise(points, total, size);
  const [rank, last] = [fraction * total, centroids.length - 1];
  let [at, before] = [0, 0];
  while (at < last && rank >= before + centroids[at][1]) before += centroids[at++][1];
  const [mean, weight] = centroids[at];
  const [previous, next] = [centroids[Math.max(at - 1, 0)][0], centroids[Math.min(at + 1, last)][0]];
  const slope = last === 0 ? 0 : (next - previous) / (at === 0 || at === last ? 1 : 2);
  const value = mean + ((rank - before) / weight - 0.5) * slope;
  const [low, high] = [at === 0 ? least : previous, at === last ? greatest : next];
  return !(low <= high) ? value : value < low ? low : value > high ? high : value;
}

/** The kth centroid takes points up to a share of the weight that grows quadratically from both ends. */
function summarise(points: readonly Point[], total: number, size: number): Point[] {
  const centroids: Point[] = [];
  let passed = 0;
  for (let i = 0; i < points.length;) {
    const k = (centroids.length + 1) / size;
    const limit = k >= 1 ? Infinity : (k < 0.5 ? 2 * k * k : 1 - 2 * (1 - k) * (1 - k)) * total;
    let [sum, weight] = [0, 0];
    do {
      sum += points[i][0] * points[i][1];
      weight += points[i][1];
      passed += points[i++][1];
    } while (i < points.length && passed + points[i][1] <= limit);
    centroids.push([sum / weight, weight]);
  }
  return centroids;
}
