import type { FunctionOptions } from '../../../ir/functions.js';
import { type F64, f64, type I32 } from '../../../wasm/operands.js';
import type { PairSpread } from '../../aggregate/correlation.js';
import type { AggregateEmitter, AggregateEmitters } from '../aggregate-emitter.js';
import { anyOf, float } from '../datum.js';
import { coMoments } from './moments.js';
import { withAnyRows } from './replay.js';

type Statistic = (spread: PairSpread<F64>, options: FunctionOptions) => [value: F64, isNull?: I32];

export const REGRESSION_EMITTERS: AggregateEmitters = {
  covar_pop: ofPairs(({ xy, count }) => [xy.div(count)]),
  covar_samp: ofPairs(({ xy, count }) => [xy.div(count.sub(1)), count.eq(1)]),
  regr_avgx: ofPairs(({ meanX }) => [meanX]),
  regr_avgy: ofPairs(({ meanY }) => [meanY]),
  regr_sxx: ofPairs(({ xx }) => [xx]),
  regr_syy: ofPairs(({ yy }) => [yy]),
  regr_sxy: ofPairs(({ xy }) => [xy]),
  regr_slope: ofPairs((spread, options) => [
    spread.xy.div(spread.xx),
    options.on_constant_x ? hasNoLine(spread) : undefined,
  ]),
  regr_intercept: ofPairs((spread) => [
    spread.meanY.sub(spread.xy.div(spread.xx).mul(spread.meanX)),
    hasNoLine(spread),
  ]),
  regr_r2: ofPairs((spread, options) => {
    const { xx, xy, yy } = spread;
    const isNull = anyOf([hasNoLine(spread), options.on_constant_y ? yy.eq(0) : undefined]);
    return [yy.eq(0).select(f64(1), xy.div(xx).mul(xy.div(yy))), isNull];
  }),
};

function hasNoLine({ count, xx }: PairSpread<F64>): I32 {
  return count.eq(1).or(xx.eq(0));
}

function ofPairs(statistic: Statistic): AggregateEmitter {
  return (call) => {
    if (call.type.kind !== 'fp64') return undefined;
    return withAnyRows(call, (layout) => {
      const pairs = coMoments(layout, (_, spread) => {
        const [value, isNull] = statistic(spread, call.options);
        return { ...float(value), isNull };
      });
      return { ...pairs, update: (site, [y, x], context) => pairs.update(site, [x, y], context) };
    });
  };
}
