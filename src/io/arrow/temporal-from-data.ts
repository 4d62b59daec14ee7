import * as arrow from 'apache-arrow';
import type { Vector } from '../../ir/chunk.js';
import type { DataType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { vectorFromValues } from '../../ir/vector-values.js';
import { MILLISECONDS_PER_DAY, NANOSECONDS_PER_DAY } from '../../values/calendar.js';
import { aligned, bytesOf, viewOf } from './buffers/views.js';
import { fixedValuesOf } from './data-buffers.js';
import { dayOfDate64 } from './date64.js';

export function daysFromDate64(data: arrow.Data, type: DataType, validity: Uint8Array | undefined): Uint8Array {
  const view = viewOf(fixedValuesOf(data, 8));
  const days = new Int32Array(data.length);
  for (let row = 0; row < data.length; row++) {
    if (validity?.[row] !== 0) days[row] = dayOfDate64(view.getBigInt64(8 * row, true), type);
  }
  return bytesOf(days);
}

export function intervalsFromData(data: arrow.Data, type: DataType): Vector {
  const { unit } = data.type as arrow.Interval;
  if (unit === arrow.IntervalUnit.YEAR_MONTH) return { values: aligned(fixedValuesOf(data, 4), 4) };
  const width = unit === arrow.IntervalUnit.DAY_TIME ? 8 : 16;
  const view = viewOf(fixedValuesOf(data, width));
  const read = (at: number): Value => {
    const [first, second] = [view.getInt32(at, true), BigInt(view.getInt32(at + 4, true))];
    if (unit === arrow.IntervalUnit.DAY_TIME) return BigInt(first) * MILLISECONDS_PER_DAY + second;
    return [first, second * NANOSECONDS_PER_DAY + view.getBigInt64(at + 8, true)];
  };
  const values = Array.from({ length: data.length }, (_, row) => read(row * width));
  return vectorFromValues(values, type);
}
