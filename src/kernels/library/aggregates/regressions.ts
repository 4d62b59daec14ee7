import type { Accumulator, FunctionOptions } from '../../../ir/functions.js';
import { converter } from '../../../values/conversion.js';
import { type CoMoments, coMoments, type PairSpread } from '../../aggregate/correlation.js';
import { declaredNumberOr } from '../../aggregate/fold.js';
import { aggregate, type AggregateOverload, type OptionTable } from '../../define.js';
import { asFloat, FP64 } from '../../parameters.js';

type Statistic = (spread: PairSpread, options: FunctionOptions) => number | null;

/** Each takes the dependent value y first, and then x. */
export const regressions: readonly AggregateOverload[] = [
  ofPairs('covar_pop', 'The covariance of a population.', ({ xy, count }) => xy / count),
  ofPairs('covar_samp', 'The covariance of a sample.', ({ xy, count }) => (count === 1 ? null : xy / (count - 1))),
  ofPairs('regr_avgx', 'The mean of x, over the pairs (y, x) without a null.', ({ meanX }) => meanX),
  ofPairs('regr_avgy', 'The mean of y, over the pairs (y, x) without a null.', ({ meanY }) => meanY),
  ofPairs('regr_sxx', 'The sum of the squared deviations of x, over pairs (y, x).', ({ xx }) => xx),
  ofPairs('regr_syy', 'The sum of the squared deviations of y, over pairs (y, x).', ({ yy }) => yy),
  ofPairs('regr_sxy', 'The sum of the products of the deviations of pairs (y, x).', ({ xy }) => xy),
  ofPairs(
    'regr_slope',
    'The slope of the least-squares line through pairs (y, x).',
    (spread, options) => (options.on_constant_x && hasNoLine(spread) ? null : spread.xy / spread.xx),
    { on_constant_x: ['NAN', 'NULL'] },
  ),
  ofPairs('regr_intercept', 'Where the least-squares line through pairs (y, x) meets x = 0.', (spread) =>
    hasNoLine(spread) ? null : spread.meanY - (spread.xy / spread.xx) * spread.meanX,
  ),
  ofPairs(
    'regr_r2',
    'The share of the variance of y that the least-squares line through pairs (y, x) explains.',
    (spread, options) => {
      const { xx, xy, yy } = spread;
      if (hasNoLine(spread) || (yy === 0 && options.on_constant_y)) return null;
      return yy === 0 ? 1 : (xy / xx) * (xy / yy);
    },
    { on_constant_y: ['ONE', 'NULL'] },
  ),
];

function hasNoLine({ count, xx }: PairSpread): boolean {
  return count === 1 || xx === 0;
}

function ofPairs(name: string, summary: string, statistic: Statistic, options?: OptionTable): AggregateOverload {
  return aggregate({
    name,
    summary,
    takes: [asFloat, asFloat],
    returns: ({ declared }) => declaredNumberOr(FP64, declared),
    options,
    compact: true,
    flatType: () => FP64,
    implement({ options, result }): Accumulator<CoMoments> {
      const pairs = coMoments((spread) => statistic(spread, options), converter(FP64, result));
      return { ...pairs, update: (state, [y, x]) => pairs.update(state, [x, y]) };
    },
  });
}
