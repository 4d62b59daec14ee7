import { type DataType, isExact, powerOfTen, rangeOf, scaleOf } from '../ir/types.js';
import { fromInteger, type Value } from '../ir/values.js';
import { zoneOf } from '../ir/zones.js';
import { DAY, daysFromCivil, isCivilDate, tickOf, unitsPerDay } from './calendar.js';
import { secondDigits } from './common-type.js';
import { floorDivide, rescale, roundToType } from './exact.js';
import { findTimeZone, instantOf } from './time-zone.js';

/** Gives undefined for text that is malformed or names a value outside the type. */
export type TextParser = (text: string) => Value | undefined;

/** How text without surrounding space is read as a value of the type, if it can be. */
export function textParser(type: DataType): TextParser | undefined {
  if (isExact(type)) return (text) => within(parseDecimal(text, scaleOf(type)), type);
  switch (type.kind) {
    case 'bool':
      return (text) => BOOLEANS.get(text.toLowerCase());
    case 'fp32':
    case 'fp64':
      return (text) => parseFloatAs(text, type);
    case 'date':
    case 'timestamp':
    case 'timestamp_tz':
      return (text) => within(parseInstant(text, type), type);
    case 'time':
      return (text) => within(parseTime(text, type.precision), type);
    case 'interval_year':
    case 'interval_day':
    case 'interval_compound':
      return (text) => parseInterval(text, type);
    case 'uuid':
      return parseUuid;
    default:
      return undefined;
  }
}

/** The value of `type` that an integer stands for, if it is in range. */
export function within(integer: bigint | undefined, type: DataType): Value | undefined {
  const { min, max } = rangeOf(type)!;
  return integer !== undefined && integer >= min && integer <= max ? fromInteger(integer, type) : undefined;
}

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** The unscaled value, rounded half away from zero. Undefined also when it is far too large for any type. */
export function parseDecimal(text: string, scale: number): bigint | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+/, '');
  const kept = digits.length - fraction.length + Number(exponent) + scale;
  if (digits === '' || kept < 0) return 0n;
  if (kept > 60) return undefined;
  return rescale(BigInt(sign + digits.slice(0, kept + 1).padEnd(kept + 1, '0')), 1, 0);
}

const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ...['true', 't', 'yes', 'y', '1'].map((text) => [text, true] as const),
  ...['false', 'f', 'no', 'n', '0'].map((text) => [text, false] as const),
]);

function parseFloatAs(text: string, type: DataType): number | undefined {
  if (/^[+-]?nan$/i.test(text)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  const x = NUMBER.test(text) ? roundToType(Number(text), type) : NaN;
  return Number.isFinite(x) ? x : undefined;
}

const INSTANT = /^([+-]?\d{4,12})-(\d\d?)-(\d\d?)(?:[T ]([\d:.]+) ?([a-z+-][\w/:+-]*)?)?$/i;

/** Text with an offset or a zone's name gives the time in UTC. Any other is on the type's own clock. */
function parseInstant(text: string, type: DataType): bigint | undefined {
  const match = INSTANT.exec(text);
  if (!match) return undefined;
  const [year, month, day] = match.slice(1, 4).map(Number);
  const [clock = '00:00', zoneName = zoneOf(type) ?? 'UTC'] = match.slice(4);
  if (!isCivilDate(year, month, day)) return undefined;
  const [time, zone] = [parseTime(clock, 12), findTimeZone(zoneName)];
  if (time === undefined || zone === undefined) return undefined;
  const midnight = BigInt(daysFromCivil(year, month, day)) * DAY;
  const instant = instantOf(midnight + time, zone);
  // Dropping a time of day would change what a comparison with this text means.
  return type.kind === 'date' && instant !== midnight ? undefined : floorDivide(instant, tickOf(type));
}

function parseTime(text: string, precision: number): bigint | undefined {
  const match = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?$/.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = '0', fraction = ''] = match;
  const whole = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return BigInt(whole + fraction.slice(0, precision).padEnd(precision, '0'));
}

const AMOUNT = '(-?\\d{1,20})';
const INTERVAL = new RegExp(
  `^(-?)P(?=.)(?:${AMOUNT}Y)?(?:${AMOUNT}M)?(?:${AMOUNT}D)?` +
    `(?:T(?=.)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:(-?\\d{1,20}(?:\\.\\d+)?)S)?)?$`,
  'i',
);

/** SQL's way to write one, such as `1 year 2 days 03:00:00`. Its groups are those of `INTERVAL`, then the clock. */
const WORDED_INTERVAL = new RegExp(
  `^()(?=.)${['year', 'mon(?:th)?', 'day', 'hour', 'min(?:ute)?'].map((unit) => `(?:${AMOUNT} ?${unit}s? ?)?`).join('')}` +
    `(?:(-?\\d{1,20}(?:\\.\\d+)?) ?sec(?:ond)?s?|(-?)(\\d{1,20}):([0-5]\\d)(?::([0-5]\\d(?:\\.\\d+)?))?)?$`,
  'i',
);

function parseInterval(text: string, type: DataType): Value | undefined {
  const match = INTERVAL.exec(text) ?? WORDED_INTERVAL.exec(text);
  if (!match) return undefined;
  const signOf = (mark: string | undefined): bigint => (mark ? -1n : 1n);
  const precision = secondDigits(type);
  const unitsOf = (hours = '0', minutes = '0', seconds = '0'): bigint =>
    (BigInt(hours) * 60n + BigInt(minutes)) * 60n * powerOfTen(precision) + parseDecimal(seconds, precision)!;
  const [years, months, days] = match.slice(2, 5).map((amount = '0') => BigInt(amount));
  const clock = unitsOf(...match.slice(5, 8)) + signOf(match[8]) * unitsOf(...match.slice(9));
  const sign = signOf(match[1]);
  return intervalOf(sign * (years * 12n + months), sign * (days * unitsPerDay(type) + clock), type);
}

/** The value of an interval type with these months and these units of its precision, if it has one. */
export function intervalOf(months: bigint, units: bigint, type: DataType): Value | undefined {
  const monthPart = within(months, { kind: 'interval_year', nullable: false });
  const dayPart = within(units, { kind: 'interval_day', precision: secondDigits(type), nullable: false });
  if (monthPart === undefined || dayPart === undefined) return undefined;
  if (type.kind === 'interval_year') return units === 0n ? monthPart : undefined;
  if (type.kind === 'interval_day') return months === 0n ? dayPart : undefined;
  return [monthPart, dayPart];
}

function parseUuid(text: string): Uint8Array | undefined {
  if (!/^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(text)) return undefined;
  return Uint8Array.from(text.match(/[\da-f]{2}/gi)!, (pair) => parseInt(pair, 16));
}
