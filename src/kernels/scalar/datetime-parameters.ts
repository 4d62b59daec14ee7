import type { DataType } from '../../ir/types.js';
import { isInstant, isInterval } from '../../values/common-type.js';
import { matching, ofKind } from '../parameters.js';

export const date = ofKind('date');
export const time = ofKind('time');
export const zoned = ofKind('timestamp_tz');
export const instant = matching('date or timestamp', isInstant);
export const interval = matching('interval', isInterval);
export const dateOrTime = matching('date, time or timestamp', (type) => isInstant(type) || type.kind === 'time');

export function temporal(kind: 'time' | 'timestamp' | 'timestamp_tz' | 'interval_day', precision: number): DataType {
  return { kind, precision, nullable: false };
}
