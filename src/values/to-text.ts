import { type DataType, powerOfTen, scaleOf, type TemporalType } from '../ir/types.js';
import { toInteger, type Value } from '../ir/values.js';
import { civilFromDays, SECOND, tickOf, unitsPerDay } from './calendar.js';
import { floorDivide, floorModulo, formatDecimal } from './exact.js';
import { findTimeZone } from './time-zone.js';

const MINUTE = 60n * SECOND;

/** The text of a non-null flat value, which `textParser` reads back. Bytes are written in hexadecimal. */
export function toText(value: Value, type: DataType): string {
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  if (value instanceof Uint8Array) {
    const hex = Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return type.kind === 'uuid' ? hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-') : `0x${hex}`;
  }
  switch (type.kind) {
    case 'fp32':
    case 'fp64':
      return formatFloat(value as number, type);
    case 'date':
      return formatDate(value as number);
    case 'time':
      return formatTime(value as bigint, type.precision);
    case 'timestamp':
      return formatTimestamp(value as bigint, type);
    case 'timestamp_tz':
      return formatInstant(value as bigint, type);
    case 'interval_year':
      return formatInterval(value as number, 0n, 0);
    case 'interval_day':
      return formatInterval(0, value as bigint, type.precision);
    case 'interval_compound':
      return formatInterval(...(value as [number, bigint]), type.precision);
    default:
      return formatDecimal(toInteger(value), scaleOf(type));
  }
}

/** The fewest digits that read back as the same value of the type. */
function formatFloat(x: number, type: DataType): string {
  if (Object.is(x, -0)) return '-0.0';
  let shortest = x;
  if (type.kind === 'fp32') {
    for (let digits = 9; digits >= 1; digits--) {
      const candidate = Number(x.toPrecision(digits));
      if (Math.fround(candidate) === x) shortest = candidate;
    }
  }
  return String(shortest).replace(/^-?\d+$/, '$&.0');
}

function formatTimestamp(units: bigint, type: TemporalType): string {
  const date = formatDate(Number(floorDivide(units, unitsPerDay(type))));
  return `${date} ${formatTime(floorModulo(units, unitsPerDay(type)), type.precision)}`;
}

/** In UTC where the zone is unknown, or its offset has seconds, which few readers take. */
function formatInstant(units: bigint, type: TemporalType): string {
  const offset = (type.zone && findTimeZone(type.zone)?.offsetAt(units * tickOf(type))) || 0n;
  const minutes = offset % MINUTE === 0n ? offset / MINUTE : 0n;
  const size = minutes < 0n ? -minutes : minutes;
  const suffix = `${minutes < 0n ? '-' : '+'}${pad(size / 60n, 2)}${size % 60n ? `:${pad(size % 60n, 2)}` : ''}`;
  return formatTimestamp(units + (minutes * MINUTE) / tickOf(type), type) + suffix;
}

function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  return `${year < 0 ? '-' : ''}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

function formatTime(units: bigint, precision: number): string {
  if (units < 0n) return `-${formatTime(-units, precision)}`;
  const minute = 60n * powerOfTen(precision);
  const seconds = formatSeconds(units % minute, precision).replace(/^\d(?!\d)/, '0$&');
  return `${pad(units / minute / 60n, 2)}:${pad((units / minute) % 60n, 2)}:${seconds}`;
}

/** ISO 8601, with a sign on each negative part. */
function formatInterval(months: number, units: bigint, precision: number): string {
  const part = (amount: number | bigint | string, unit: string): string => (Number(amount) ? `${amount}${unit}` : '');
  const minute = 60n * powerOfTen(precision);
  const minutes = units / minute;
  const date = part(Math.trunc(months / 12), 'Y') + part(months % 12, 'M') + part(minutes / 1440n, 'D');
  const seconds = formatSeconds(units % minute, precision);
  const time = part((minutes / 60n) % 24n, 'H') + part(minutes % 60n, 'M') + part(seconds, 'S');
  return date || time ? `P${date}${time && `T${time}`}` : 'P0D';
}

function formatSeconds(units: bigint, precision: number): string {
  const text = formatDecimal(units, precision);
  return precision === 0 ? text : text.replace(/\.?0*$/, '');
}

export function pad(x: number | bigint, width: number): string {
  return String(x).padStart(width, '0');
}
