import type { ColumnStatistics } from '../../ir/table.js';
import { type DataType, rangeOf } from '../../ir/types.js';
import { compareValues, toInteger, type Value, valueKey } from '../../ir/values.js';

/** Of a column that has one of these values in each file. */
export function statisticsOfValues(values: readonly Value[]): ColumnStatistics {
  const present = values.filter((value) => value !== null).sort(compareValues);
  return {
    min: present[0],
    max: present.at(-1),
    nullCount: present.length === values.length ? 0 : undefined,
    distinctCount: Math.max(1, new Set(present.map(valueKey)).size),
  };
}

/** Of a column in `fileCount` files, given its statistics in some of them, in order. */
export function combineStatistics(
  parts: readonly ColumnStatistics[],
  fileCount: number,
  type: DataType,
  rowCount: number | undefined,
): ColumnStatistics {
  if (fileCount === 1) return parts[0];
  const scale = fileCount / parts.length;
  const total = (counts: readonly number[]): number => Math.round(counts.reduce((sum, count) => sum + count) * scale);
  const every = <T>(values: readonly (T | undefined)[]): readonly T[] | undefined =>
    values.every((value) => value !== undefined) ? values : undefined;
  const [mins, maxes] = [every(parts.map(({ min }) => min)), every(parts.map(({ max }) => max))];
  const [min, max] = [mins?.toSorted(compareValues)[0], maxes?.toSorted(compareValues).at(-1)];
  const nulls = every(parts.map(({ nullCount }) => nullCount));
  const counts = every(parts.map(({ distinctCount }) => distinctCount));
  const nullCount = nulls && total(nulls);
  if (!counts) return { min, max, nullCount };

  // Files share no values if their ranges follow each other, or if values hardly repeat within a file.
  const ascends =
    parts.length > 1 && mins && maxes && mins.slice(1).every((low, i) => compareValues(low, maxes[i]) > 0);
  const isDisjoint = ascends || (rowCount !== undefined && total(counts) > rowCount / 2);
  const isBounded = scale === 1 && min !== undefined && max !== undefined && rangeOf(type);
  const span = isBounded ? Number(toInteger(max) - toInteger(min)) + 1 : Infinity;
  return { min, max, nullCount, distinctCount: Math.min(isDisjoint ? total(counts) : Math.max(...counts), span) };
}
