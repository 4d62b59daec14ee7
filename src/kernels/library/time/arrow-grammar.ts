// Dates, times and intervals as Arrow's Rust library reads them: RFC 3339 and a few more forms, with no space around.
// Each function gives picoseconds, or undefined for other text.
import { DAY, daysFromCivil, isCivilDate, SECOND } from '../../../values/calendar.js';
import { floorModulo } from '../../../values/exact.js';
import { findTimeZone, occurrences, type TimeZone, UTC } from '../../../values/time-zone.js';
import { LENGTHS, MONTHS } from './units.js';

const TIMESTAMP =
  /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ](?:(\d\d):(\d\d):(\d\d)(?:\.(\d+))?|(\d\d)(\d\d)(\d\d)(?!.?\d))(.*))?$/s;
const ZONE = /^(?:[Zz]|\s*(?:[+-]\d\d(?::?\d\d)?|[A-Z][\w/+-]+))$/;
const SIGNED_DATE = /^([+-]\d{4,9})-(\d+)-(\d+)$/;
const SHORT_DATE = /^(\d{4})(?:-(\d\d?)-(\d\d?)\D*|(\d\d)(\d\d))$/;
const TIME = /^(\d\d?):(\d\d)(?::(\d\d)(?:\.(\d+))?)?(?: ([ap])m)?$/i;

/** Text that names no zone is on the clock of `zone`, which must show that time just once. */
export function readTimestamp(text: string, zone: TimeZone): bigint | undefined {
  const match = TIMESTAMP.exec(text);
  if (!match) return undefined;
  const [day, time] = [midnight(match.slice(1, 4)), timeOfDay(match[8] ? match.slice(8, 11) : match.slice(4, 8))];
  const named = match[11];
  const clock = named ? ZONE.test(named) && findTimeZone(named.trimStart()) : zone;
  const instants = day === undefined || time === undefined || !clock ? [] : occurrences(day + time, clock);
  return instants.length === 1 ? instants[0] : undefined;
}

/** A timestamp gives its date in UTC. */
export function readDate(text: string): bigint | undefined {
  const match = SIGNED_DATE.exec(text) ?? (text.length <= 10 ? SHORT_DATE.exec(text) : null);
  if (match) return midnight(match.slice(1).filter((part) => part !== undefined));
  // A leap second belongs to the day that it ends.
  const instant = readTimestamp(text.replace(/(?<=^.{11}\d\d:?\d\d:?)60/, '59'), UTC);
  return instant === undefined ? undefined : instant - floorModulo(instant, DAY);
}

/** A bare number counts ticks. */
export function readTime(text: string, tick: bigint): bigint | undefined {
  if (/^\+?\d{1,18}$/.test(text)) return BigInt(text) * tick < DAY ? BigInt(text) * tick : undefined;
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [hour, half] = [Number(match[1]), match[5]?.toLowerCase()];
  if (half && (hour < 1 || hour > 12)) return undefined;
  return timeOfDay([String(half ? (hour % 12) + (half === 'p' ? 12 : 0) : hour), ...match.slice(2, 5)]);
}

function midnight(parts: readonly string[]): bigint | undefined {
  const [year, month, day] = parts.map(Number);
  return isCivilDate(year, month, day) ? BigInt(daysFromCivil(year, month, day)) * DAY : undefined;
}

/** A leap second is the first of the next minute. */
function timeOfDay([hours = '0', minutes = '0', seconds = '0', fraction = '']: readonly string[]): bigint | undefined {
  const [hour, minute, second] = [hours, minutes, seconds].map(Number);
  if (hour > 23 || minute > 59 || second > 60) return undefined;
  return BigInt(hour * 3600 + minute * 60 + second) * SECOND + BigInt(fraction.slice(0, 9).padEnd(12, '0'));
}

export interface IntervalFields {
  months: bigint;
  days: bigint;
  picoseconds: bigint;
}

/** The words for each unit. */
export const UNIT_WORDS: Readonly<Record<string, string>> = {
  DAY: 'days day d',
  HOUR: 'hours hour h hr hrs',
  MINUTE: 'minutes minute m min mins',
  SECOND: 'seconds second s sec secs',
  MONTH: 'months month mon mons',
  WEEK: 'weeks week w',
  YEAR: 'years year y yr yrs',
  MILLISECOND: 'milliseconds millisecond ms msec msecs msecond mseconds',
  MICROSECOND: 'microseconds microsecond us usec usecs usecond useconds',
  NANOSECOND: 'nanoseconds nanosecond',
  DECADE: 'decades decade dec decs',
  CENTURY: 'centuries century c cent cents',
};

const UNITS = new Map(Object.entries(UNIT_WORDS).flatMap(([unit, all]) => all.split(' ').map((word) => [word, unit])));
const TERM = /(-?)(?=\.?\d)(\d{0,19})(?:\.(\d{1,15}))?(?:\s?([a-z]+)(?:\s(?=.)|$)|$)/giy;
const ONE = 10n ** 15n;

/** Amounts with their units, each unit once. A last amount with none is of months. */
export function readInterval(text: string): IntervalFields | undefined {
  const terms = [...text.matchAll(TERM)];
  const units = terms.map((term) => UNITS.get(term[4]?.toLowerCase() ?? 'month'));
  const isWhole = text !== '' && terms.map(([term]) => term).join('') === text;
  if (!isWhole || units.includes(undefined) || new Set(units).size < units.length) return undefined;
  const sum = { months: 0n, days: 0n, picoseconds: 0n };
  terms.forEach(([, sign, whole, fraction = ''], i) =>
    addTerm(sum, BigInt(sign + whole + fraction.padEnd(15, '0')), units[i]!),
  );
  return sum;
}

/** `amount` has 15 decimal places. A fraction of a month becomes whole days, and one of a day or a week, time. */
function addTerm(sum: IntervalFields, amount: bigint, unit: string): void {
  const [whole, fraction] = [amount / ONE, amount % ONE];
  if (unit in MONTHS) {
    sum.months += (amount * MONTHS[unit]) / ONE;
    if (unit === 'MONTH') sum.days += (fraction * 30n) / ONE;
    return;
  }
  const [length, { NANOSECOND }] = [LENGTHS[unit], LENGTHS];
  if (length >= DAY) sum.days += (whole * length) / DAY;
  sum.picoseconds += (((length >= DAY ? fraction : amount) * length) / ONE / NANOSECOND) * NANOSECOND;
}
