import type { Bounds } from '../../ir/guarantee.js';
import type { ColumnStatistics } from '../../ir/table.js';
import { rangeOf } from '../../ir/types.js';
import { compareValues, toInteger } from '../../ir/values.js';
import { chunkBounds } from './chunk-bounds.js';
import type { ChunkMetadata } from './metadata.js';
import type { FileColumn, FileGroup } from './read-footer.js';

/** The number of distinct values in one column chunk. */
export interface DistinctSample {
  readonly distinct: number;
  readonly chunk: ChunkMetadata;
}

/** Estimates for one flat column in some row groups. */
export function footerStatistics(
  { shape: { type, format }, firstLeaf, trust }: FileColumn,
  groups: readonly FileGroup[],
  sample?: DistinctSample,
): ColumnStatistics | undefined {
  const chunks = groups.map((group) => group.chunks[firstLeaf]);
  if (!format || !trust || !chunks.every((chunk) => chunk !== undefined)) return undefined;
  const bounds = chunks.filter((chunk) => presentCount(chunk) > 0).map((chunk) => chunkBounds(chunk, format, trust));
  const nullCount = type.nullable ? sum(chunks.map((chunk) => chunk.statistics.nullCount ?? NaN)) : 0;
  const present = sum(chunks.map(presentCount));
  const isKnown = bounds.length > 0 && bounds.every(({ min, max }) => min !== undefined && max !== undefined);
  const known = isKnown ? bounds : undefined;
  const min = known?.map((entry) => entry.min!).reduce((a, b) => (compareValues(a, b) <= 0 ? a : b));
  const max = known?.map((entry) => entry.max!).reduce((a, b) => (compareValues(a, b) >= 0 ? a : b));
  const ascending = known?.every((entry, i) => i === 0 || startsAfter(entry, known[i - 1])) ?? false;
  const span = known && rangeOf(type) ? Number(toInteger(max!) - toInteger(min!)) + 1 : undefined;
  const counted = sample && extrapolate(sample.distinct, presentCount(sample.chunk), present, ascending);
  const distinct = counted ?? span;
  return {
    min,
    max,
    nullCount: Number.isNaN(nullCount) ? undefined : nullCount,
    distinctCount: distinct && Math.max(1, Math.round(Math.min(distinct, span ?? Infinity, present))),
  };
}

export function presentCount({ valueCount, statistics }: ChunkMetadata): number {
  return valueCount - (statistics.nullCount ?? 0);
}

function startsAfter(bounds: Bounds, previous: Bounds): boolean {
  return compareValues(bounds.min!, previous.max!) >= 0 && compareValues(bounds.max!, previous.max!) > 0;
}

/** The distinct values among `total`, given that `sampled` of them hold `distinct`. */
function extrapolate(distinct: number, sampled: number, total: number, ascending: boolean): number {
  const proportional = (distinct * total) / sampled;
  if (ascending || sampled === total) return proportional;
  // Otherwise the sample is taken to be random. Find the number of values that it would be expected from.
  let [low, high] = [distinct, proportional];
  for (let step = 0; step < 40; step++) {
    const guess = (low + high) / 2;
    if (guess * (1 - (1 - sampled / total) ** (total / guess)) < distinct) low = guess;
    else high = guess;
  }
  return high;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
