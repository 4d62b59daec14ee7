// Arrow holds a time, a timestamp or a duration as a count of ticks, which its casts and several functions lay bare.
import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, simpleType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { temporal } from '../../../../kernels/scalar/datetime-parameters.js';
import { secondDigits } from '../../../../values/common-type.js';

export const DATE = simpleType('date');
export const TIMESTAMP = temporal('timestamp', 9);
export const TIME = temporal('time', 9);
export const INTERVAL: DataType = { kind: 'interval_compound', precision: 9, nullable: false };

const COUNTERS = ['epoch_seconds', 'epoch_ms', 'epoch_us', 'epoch_ns'];
const UNITS = ['SECOND', 'MILLISECOND', 'MICROSECOND', 'NANOSECOND'];

export function isTimestamp({ kind }: DataType): boolean {
  return kind === 'timestamp' || kind === 'timestamp_tz';
}

export function hasTicks(type: DataType): boolean {
  return isTimestamp(type) || type.kind === 'time' || type.kind === 'interval_day';
}

/** Arrow's unit that is fine enough for the type, as an enum argument. */
export function unitOf(type: DataType): string {
  return UNITS[unitIndex(secondDigits(type))];
}

/** As an i64, toward zero. */
export function ticksOf(input: Expression, place: string, precision = secondDigits(input.type)): Expression {
  return call(COUNTERS[unitIndex(precision)], [input], { options: { rounding: ['TRUNCATE'] }, place });
}

/** The time, the timestamp in UTC or the duration that an integer counts. */
export function fromTicks(count: Expression, type: DataType, place: string): Expression {
  const tick = literal(1n, temporal('interval_day', secondDigits(type)));
  return sinceEpoch(call('multiply', [count, tick], { place }), type, place);
}

/** A timestamp with fewer digits. They are dropped toward 1970, so an earlier one moves up. */
export function truncated(input: Expression, precision: number, place: string): Expression {
  const type = { ...input.type, precision } as DataType;
  if (precision >= secondDigits(input.type)) return cast(input, type, place);
  const elapsed = call('subtract', [input, literal(0n, input.type)], { place });
  return sinceEpoch(cast(elapsed, temporal('interval_day', precision), place), type, place);
}

function sinceEpoch(elapsed: Expression, type: DataType, place: string): Expression {
  return type.kind === 'interval_day'
    ? elapsed
    : call('add', [literal(0n, { ...type, nullable: false }), elapsed], { place });
}

function unitIndex(precision: number): number {
  return Math.min(Math.ceil(precision / 3), UNITS.length - 1);
}
