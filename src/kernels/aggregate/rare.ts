import type { AggregateOverload } from '../define.js';
import { approximateAggregates } from './approximate.js';
import { collectAggregates } from './collect.js';
import { narrowProducts } from './narrow-product.js';
import { orderStatistics } from './order-statistics.js';
import { positionAggregates } from './position.js';
import { productAggregates } from './product.js';
import { spreadAggregates } from './spread.js';
import { statisticsAggregates } from './statistics.js';
import { stringAggregates } from './string-agg.js';

/** One line for each family. A browser loads them on demand, by `RARE_NAMES` of the registry. */
export const RARE_AGGREGATES: readonly AggregateOverload[] = [
  ...approximateAggregates,
  ...collectAggregates,
  ...narrowProducts,
  ...orderStatistics,
  ...positionAggregates,
  ...productAggregates,
  ...spreadAggregates,
  ...statisticsAggregates,
  ...stringAggregates,
];
