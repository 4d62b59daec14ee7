import type { AggregateOverload } from '../../define.js';
import { approximateQuantiles } from './approximate-quantiles.js';
import { bitFolds } from './bit-folds.js';
import { counts } from './counts.js';
import { dispersions } from './dispersions.js';
import { intervalSums } from './interval-sums.js';
import { quantiles } from './quantiles.js';
import { regressions } from './regressions.js';
import { rowPicks } from './row-picks.js';
import { shapeStatistics } from './shape-statistics.js';

export const AGGREGATE_FAMILIES: readonly AggregateOverload[] = [
  ...approximateQuantiles,
  ...bitFolds,
  ...counts,
  ...dispersions,
  ...intervalSums,
  ...quantiles,
  ...regressions,
  ...rowPicks,
  ...shapeStatistics,
];
