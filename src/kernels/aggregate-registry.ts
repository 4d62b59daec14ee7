import type { AggregateFunction } from '../ir/functions.js';
import { approximateAggregates } from './aggregate/approximate.js';
import { booleanAggregates } from './aggregate/boolean.js';
import { collectAggregates } from './aggregate/collect.js';
import { countAggregates } from './aggregate/count.js';
import { narrowProducts } from './aggregate/narrow-product.js';
import { orderStatistics } from './aggregate/order-statistics.js';
import { partialAverages } from './aggregate/partial-average.js';
import { pickAggregates } from './aggregate/pick.js';
import { positionAggregates } from './aggregate/position.js';
import { productAggregates } from './aggregate/product.js';
import { spreadAggregates } from './aggregate/spread.js';
import { statisticsAggregates } from './aggregate/statistics.js';
import { stringAggregates } from './aggregate/string-agg.js';
import { sumAggregates } from './aggregate/sum.js';
import { type AggregateOverload, byName } from './define.js';

// One line for each family. Overloads of one name are tried in this order.
export const AGGREGATE_OVERLOADS: readonly AggregateOverload[] = [
  ...approximateAggregates,
  ...booleanAggregates,
  ...collectAggregates,
  ...countAggregates,
  ...narrowProducts,
  ...orderStatistics,
  ...partialAverages,
  ...pickAggregates,
  ...positionAggregates,
  ...productAggregates,
  ...spreadAggregates,
  ...statisticsAggregates,
  ...stringAggregates,
  ...sumAggregates,
];

export function aggregateById(id: string): AggregateFunction | undefined {
  return AGGREGATE_OVERLOADS.find((fn) => fn.id === id);
}

const AGGREGATES_BY_NAME = byName(AGGREGATE_OVERLOADS);

export function aggregatesNamed(name: string): readonly AggregateOverload[] {
  return AGGREGATES_BY_NAME.get(name) ?? [];
}
