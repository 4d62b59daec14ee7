import type { AggregateFunction } from '../ir/functions.js';
import { type Steps, wait } from '../ir/steps.js';
import { booleanAggregates } from './aggregate/boolean.js';
import { countAggregates } from './aggregate/count.js';
import { partialAverages } from './aggregate/partial-average.js';
import { pickAggregates } from './aggregate/pick.js';
import { PRELOADED } from './aggregate/preloaded.js';
import { sumAggregates } from './aggregate/sum.js';
import { type AggregateOverload, byName } from './define.js';

// One line for each family that most plans, or the compiler itself, call. Overloads of one name are tried in this order.
const USUAL: readonly AggregateOverload[] = [
  ...booleanAggregates,
  ...countAggregates,
  ...partialAverages,
  ...pickAggregates,
  ...sumAggregates,
];

/** The names in `aggregate/rare.ts`, which must be known before it is loaded. */
export const RARE_NAMES: ReadonlySet<string> = new Set([
  'approx_count_distinct',
  'approximate_median',
  'corr',
  'distinct_sketch',
  'distinct_sketch_count',
  'distinct_sketch_union',
  'index_of_true',
  'list',
  'median',
  'mode',
  'modes',
  'product',
  'quantile',
  'quantiles',
  'std_dev',
  'stddev_ddof',
  'string_agg',
  'tdigest',
  'variance',
  'variance_ddof',
  'wide_product',
]);

/** Those that are loaded, which outside a browser is all. */
export let AGGREGATE_OVERLOADS: readonly AggregateOverload[] = [...USUAL, ...PRELOADED];
let library: readonly AggregateOverload[] = [];
let overloadsByName = byName(AGGREGATE_OVERLOADS);

export function aggregateById(id: string): AggregateFunction | undefined {
  const hasId = (fn: AggregateFunction): boolean => fn.id === id;
  return AGGREGATE_OVERLOADS.find(hasId) ?? library.find(hasId);
}

export function aggregatesNamed(name: string): readonly AggregateOverload[] {
  return overloadsByName.get(name) ?? [];
}

/** It must come before a call of this name is resolved. */
export function* loadAggregate(name: string): Steps<void> {
  if (RARE_NAMES.has(name) && !overloadsByName.has(name)) yield* wait(loadRareAggregates());
}

export async function loadRareAggregates(): Promise<void> {
  addRareAggregates((await import('./aggregate/rare.js')).RARE_AGGREGATES);
}

/** For a caller that cannot wait, and has imported them itself. */
export function addRareAggregates(rare: readonly AggregateOverload[]): void {
  AGGREGATE_OVERLOADS = [...USUAL, ...rare];
  overloadsByName = byName([...AGGREGATE_OVERLOADS, ...library]);
}

/** The library's overloads are tried after those of the core, so it brings the rare ones of those along. */
export function addLibraryAggregates(rare: readonly AggregateOverload[], own: readonly AggregateOverload[]): void {
  library = own;
  addRareAggregates(rare);
}
