import type { DataType } from '../../ir/types.js';
import { MILLISECONDS_PER_DAY } from '../../values/calendar.js';
import { outsideType } from './buffers/integers.js';

/** A time of day, which the format forbids and Arrow JS lets through, is dropped. */
export function dayOfDate64(instant: bigint, type: DataType): number {
  const day = Number(instant / MILLISECONDS_PER_DAY) - Number(instant % MILLISECONDS_PER_DAY < 0n);
  if (day !== (day | 0)) throw outsideType(type, `${instant} milliseconds`);
  return day;
}
