import { DAY, dayOfWeek, daysFromCivil, daysInMonth, fullYear, MONDAY, SECOND, SUNDAY } from './calendar.js';
import { YEARS } from './date-fields.js';
import { DAY_NAMES, MONTH_NAMES, splitPattern } from './time-pattern.js';
import { findTimeZone, type TimeZone, UTC } from './time-zone.js';

/** A local time in picoseconds since 1970, with its zone if the text has one. */
export interface ParsedTime {
  readonly local: bigint;
  readonly zone?: TimeZone;
}

type DateField = 'century' | 'shortYear' | 'year' | 'isoYear' | 'month' | 'day' | 'dayOfYear' | 'weekday';
type WeekField = 'sundayWeek' | 'mondayWeek' | 'isoWeek';
export type NumberField =
  DateField | WeekField | 'hour' | 'hourOfHalfDay' | 'halfDay' | 'minute' | 'second' | 'picosecond';
export type Fields = Partial<Record<NumberField, number>> & { unixTime?: bigint; zone?: TimeZone };

export interface Reader {
  /** Sticky. */
  readonly pattern: RegExp;
  /** Undefined where the text is no value of the field. */
  readonly read: (text: string) => Fields | undefined;
}

/**
 * Reads text as C's strptime does in the C locale, but all of it must match and the day must exist. What the format
 * leaves out is that of 1900-01-01 00:00:00. `%f` is a fraction of a second.
 */
export function timeReader(format: string): (text: string) => ParsedTime | undefined {
  const parts = splitPattern(format, ({ letter }) => READERS[letter] as Reader | undefined);
  const readers = parts.map((part, i) => {
    if (typeof part === 'string') return plainText(part);
    // A year has more than four digits only where no other field can be taken for them.
    const next = parts[i + 1] ?? '';
    return part === READERS.Y && typeof next === 'string' && !/^\d/.test(next) ? LONG_YEAR : part;
  });
  return (text) => {
    const fields = readFields(readers, text.trim());
    return fields && assemble(fields);
  };
}

/** The readers in turn must match all of the text. */
export function readFields(readers: readonly Reader[], text: string): Fields | undefined {
  const fields: Fields = {};
  let at = 0;
  for (const { pattern, read } of readers) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    const found = match && read(match[0].trimStart());
    if (!found) return undefined;
    Object.assign(fields, found);
    at += match[0].length;
  }
  return at === text.length ? fields : undefined;
}

const LONG_YEAR = number('year', /\s*[+-]?\d{1,12}/y);
const ONE_DIGIT = /\s*\d/y;
const TWO_DIGITS = /\s*\d\d?/y;
const FOUR_DIGITS = /\s*[+-]?\d{1,4}/y;

export const READERS: Readonly<Record<string, Reader>> = {
  ...each('aA', named('weekday', DAY_NAMES, 0)),
  ...each('bB', named('month', MONTH_NAMES, 1)),
  ...each('de', number('day', TWO_DIGITS, 1, 31)),
  ...each('Hk', number('hour', TWO_DIGITS, 0, 23)),
  ...each('Il', number('hourOfHalfDay', TWO_DIGITS, 1, 12)),
  ...each('pP', named('halfDay', ['AM', 'PM'], 0)),
  C: number('century', TWO_DIGITS),
  f: { pattern: /\d+/y, read: (text) => ({ picosecond: Number(text.slice(0, 12).padEnd(12, '0')) }) },
  g: { pattern: TWO_DIGITS, read: (text) => ({ isoYear: fullYear(Number(text)) }) },
  G: number('isoYear', FOUR_DIGITS),
  j: number('dayOfYear', /\s*\d{1,3}/y, 1, 366),
  m: number('month', TWO_DIGITS, 1, 12),
  M: number('minute', TWO_DIGITS, 0, 59),
  s: { pattern: /\s*-?\d{1,19}/y, read: (text) => ({ unixTime: BigInt(text) }) },
  S: number('second', TWO_DIGITS, 0, 60),
  u: number('weekday', ONE_DIGIT, 1, 7),
  U: number('sundayWeek', TWO_DIGITS, 0, 53),
  V: number('isoWeek', TWO_DIGITS, 1, 53),
  w: number('weekday', ONE_DIGIT, 0, 6),
  W: number('mondayWeek', TWO_DIGITS, 0, 53),
  y: number('shortYear', TWO_DIGITS),
  Y: number('year', FOUR_DIGITS),
  z: { pattern: /\s*(?:Z|[+-]\d\d(?::?\d\d)?)/iy, read: zoneField },
  Z: { pattern: /\s*(?:[a-z][\w/+-]*|[+-]\d+)(?::\d\d)?/iy, read: zoneField },
};

function each(letters: string, reader: Reader): Record<string, Reader> {
  return Object.fromEntries([...letters].map((letter) => [letter, reader]));
}

function number(field: NumberField, pattern: RegExp, min = -Infinity, max = Infinity): Reader {
  return {
    pattern,
    read: (text) => (Number(text) >= min && Number(text) <= max ? { [field]: Number(text) } : undefined),
  };
}

/** A name in any case, whole or by its first three letters. */
function named(field: NumberField, names: readonly string[], first: number): Reader {
  const short = names.map((name) => name.slice(0, 3).toLowerCase());
  return {
    pattern: new RegExp([...names, ...short].join('|'), 'iy'),
    read: (text) => ({ [field]: first + short.indexOf(text.slice(0, 3).toLowerCase()) }),
  };
}

function zoneField(text: string): Fields | undefined {
  const zone = findTimeZone(text);
  return zone && { zone };
}

/** White space matches any amount of it. */
export function plainText(text: string): Reader {
  const source = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s*');
  return { pattern: new RegExp(source, 'y'), read: () => ({}) };
}

export function assemble(fields: Fields): ParsedTime | undefined {
  const { hourOfHalfDay, halfDay = 0, minute = 0, second = 0, picosecond = 0, unixTime, zone } = fields;
  if (unixTime !== undefined) return { local: unixTime * SECOND + BigInt(picosecond), zone: UTC };
  const days = daysOf(fields);
  if (days === undefined) return undefined;
  const hour = hourOfHalfDay === undefined ? (fields.hour ?? 0) : (hourOfHalfDay % 12) + 12 * halfDay;
  return { local: BigInt(days) * DAY + BigInt(hour * 3600 + minute * 60 + second) * SECOND + BigInt(picosecond), zone };
}

function yearOf({ year, century, shortYear, isoYear }: Fields): number {
  if (year !== undefined) return year;
  if (century !== undefined) return century * 100 + (shortYear ?? 0);
  return shortYear === undefined ? (isoYear ?? 1900) : fullYear(shortYear);
}

/** A day of the month comes first, then a day of the year, then a week. A week alone means its first day. */
function daysOf(fields: Fields): number | undefined {
  const { month = 1, day, dayOfYear, weekday, isoWeek, mondayWeek, sundayWeek } = fields;
  const year = yearOf(fields);
  if (day !== undefined) return day <= daysInMonth(year, month) ? daysFromCivil(year, month, day) : undefined;
  const newYear = daysFromCivil(year, 1, 1);
  const ifInYear = (days: number): number | undefined => (YEARS.YEAR(days) === year ? days : undefined);
  const intoWeek = (firstDay: number): number => ((weekday ?? firstDay) + 7 - firstDay) % 7;
  if (dayOfYear !== undefined) return ifInYear(newYear + dayOfYear - 1);
  if (isoWeek !== undefined) {
    const isoYear = fields.isoYear ?? year;
    const inFirstWeek = daysFromCivil(isoYear, 1, 4);
    const days = inFirstWeek - dayOfWeek(inFirstWeek, MONDAY) + 7 * (isoWeek - 1) + intoWeek(MONDAY);
    return YEARS.ISO_YEAR(days) === isoYear ? days : undefined;
  }
  const week = mondayWeek ?? sundayWeek;
  if (week === undefined) return daysFromCivil(year, month, 1);
  const firstDay = mondayWeek === undefined ? SUNDAY : MONDAY;
  const days = newYear + ((7 - dayOfWeek(newYear, firstDay)) % 7) + 7 * (week - 1) + intoWeek(firstDay);
  return ifInYear(weekday === undefined && week === 0 ? newYear : days);
}
