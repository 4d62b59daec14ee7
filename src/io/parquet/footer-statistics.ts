import type { ColumnMetaData, Statistics } from 'hyparquet';
import type { ColumnStatistics } from '../../ir/table.js';
import { isFloat, isInteger, isText, rangeOf } from '../../ir/types.js';
import { decodeText } from '../../ir/value-bytes.js';
import { compareValues, fromInteger, toInteger, type Value } from '../../ir/values.js';
import type { FileColumn } from './read-footer.js';

/** The number of distinct values in one column chunk. */
export interface DistinctSample {
  readonly distinct: number;
  readonly chunk: ColumnMetaData;
}

interface Bounds {
  readonly min: Value;
  readonly max: Value;
}

/**
 * Statistics of one column, given as it is in each file. They are estimates: writers shorten text bounds and leave
 * NaN out, and hyparquet passes decimal bounds through a double.
 */
export function footerStatistics(columns: readonly FileColumn[], sample?: DistinctSample): ColumnStatistics {
  const chunks: ColumnMetaData[] = [];
  const bounds: (Bounds | undefined)[] = [];
  for (const column of columns) {
    for (const chunk of column.chunks) {
      if (!chunk) return {};
      chunks.push(chunk);
      if (presentCount(chunk) > 0) bounds.push(boundsOf(chunk.statistics, column));
    }
  }
  const optional = columns.filter(({ type }) => type.nullable).flatMap((column) => column.chunks);
  const nullCount = sum(optional.map((chunk) => Number(chunk!.statistics?.null_count)));
  const present = sum(chunks.map(presentCount));
  const known = bounds.length > 0 && bounds.every((entry) => entry !== undefined) ? bounds : undefined;
  const min = known?.map((entry) => entry.min).reduce((a, b) => (compareValues(a, b) <= 0 ? a : b));
  const max = known?.map((entry) => entry.max).reduce((a, b) => (compareValues(a, b) >= 0 ? a : b));
  const ascending = known?.every((entry, i) => i === 0 || startsAfter(entry, known[i - 1])) ?? false;
  const span = known && rangeOf(columns[0].type) ? Number(toInteger(max!) - toInteger(min!)) + 1 : undefined;
  const counted = sample && extrapolate(sample.distinct, presentCount(sample.chunk), present, ascending);
  const distinct = counted ?? span;
  return {
    min,
    max,
    nullCount: Number.isNaN(nullCount) ? undefined : nullCount,
    distinctCount: distinct && Math.max(1, Math.round(Math.min(distinct, span ?? Infinity, present))),
  };
}

export function presentCount({ num_values: count, statistics }: ColumnMetaData): number {
  return Number(count) - Number(statistics?.null_count ?? 0);
}

function startsAfter(bounds: Bounds, previous: Bounds): boolean {
  return compareValues(bounds.min, previous.max) >= 0 && compareValues(bounds.max, previous.max) > 0;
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

function boundsOf(statistics: Statistics | undefined, column: FileColumn): Bounds | undefined {
  const { type, element } = column;
  // The deprecated pair was compared as signed, whatever the type.
  const signed = !element.type!.endsWith('BYTE_ARRAY') && !(isInteger(type) && type.kind.startsWith('u'));
  const min = boundValue(statistics?.min_value ?? (signed ? statistics?.min : undefined), column);
  const max = boundValue(statistics?.max_value ?? (signed ? statistics?.max : undefined), column);
  return min !== undefined && max !== undefined && compareValues(min, max) <= 0 ? { min, max } : undefined;
}

function boundValue(stored: unknown, { type, element }: FileColumn): Value | undefined {
  if (element.type === 'INT96' || Number.isNaN(stored)) return undefined;
  if (type.kind === 'bool') return typeof stored === 'boolean' ? stored : undefined;
  if (isFloat(type)) return typeof stored === 'number' ? stored : undefined;
  if (isText(type)) return stored instanceof Uint8Array ? decodeText(stored, 0, stored.length) : undefined;
  const range = rangeOf(type);
  let integer: bigint | undefined;
  if (typeof stored === 'bigint') {
    integer = stored;
  } else if (typeof stored === 'number' && Number.isFinite(stored)) {
    integer = BigInt(Math.round(element.converted_type === 'DECIMAL' ? stored * 10 ** (element.scale ?? 0) : stored));
  } else if (stored instanceof Uint8Array && type.kind === 'decimal') {
    const unsigned = stored.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
    integer = BigInt.asIntN(8 * stored.length, unsigned);
  }
  if (!range || integer === undefined || integer < range.min || integer > range.max) return undefined;
  return fromInteger(integer, type);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
