import { fullYear, isCivilDate } from '../../values/calendar.js';
import { MONTH_NAMES } from '../../values/time-pattern.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

const MONTHS = MONTH_NAMES.map((name) => name.toLowerCase());
const CLOCK = String.raw`(\d\d?)(:\d\d(?::\d\d(?:[.,]\d+)?)?)(?:\s?([ap])\.?m\.?)?`;
const TIME = new RegExp(`^${CLOCK}$`, 'i');
const DATE_AND_TIME = new RegExp(String.raw`^(.+?)(?:T|,?\s+)${CLOCK}\s?(Z|UTC|[+-]\d\d(?::?\d\d){0,2})?$`, 'i');
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[ /-]?([a-z]{3,9})\.?,?[ /-]?(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[ /-](\d\d?)(?:st|nd|rd|th)?,?[ /-](\d{4}|\d\d)$/i;

export interface Instant {
  /** As a cast reads it. */
  readonly iso: string;
  readonly kind: 'date' | 'timestamp' | 'timestamp_tz';
}

/**
 * Reads a date, with or without a time. 01/02/03 could be in any order, so it is read only when `isOrderGiven`.
 */
export function readInstant(text: string, order: DateOrder, isOrderGiven: boolean): Instant | undefined {
  const [, dateText = text, hours, rest, half, zone] = DATE_AND_TIME.exec(text) ?? [];
  const date = isoDate(dateText, order, isOrderGiven);
  if (date === undefined) return undefined;
  if (hours === undefined) return { iso: date, kind: 'date' };
  const time = isoClock(hours, rest, half);
  return time ? { iso: `${date} ${time}${zone ?? ''}`, kind: zone ? 'timestamp_tz' : 'timestamp' } : undefined;
}

export function isoTime(text: string): string | undefined {
  const match = TIME.exec(text);
  return match ? isoClock(match[1], match[2], match[3]) : undefined;
}

export function hasShortYear(text: string): boolean {
  return /^\d\d?([-/.])\d\d?\1\d\d(?!\d)/.test(text);
}

/** The digits of a second in an ISO time, without zeros at the end. */
export function secondDigitsOf(iso: string): number {
  return /\.(\d*[1-9])/.exec(iso)?.[1].length ?? 0;
}

function isoClock(hours: string, rest: string, half: string | undefined): string | undefined {
  if (Number(hours) > (half ? 12 : 23) || /:[6-9]/.test(rest)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return `${hour}${rest.replace(',', '.')}`;
}

function isoDate(text: string, order: DateOrder, isOrderGiven: boolean): string | undefined {
  let match: RegExpExecArray | null;
  if ((match = YEAR_FIRST.exec(text))) return join(match[1], match[3], match[4]);
  if ((match = YEAR_LAST.exec(text))) {
    const [, a, , b, c] = match;
    if (c.length === 2 ? !isOrderGiven : order === 'ymd') return undefined;
    return order === 'dmy' ? join(c, b, a) : order === 'mdy' ? join(c, a, b) : join(a, b, c);
  }
  if ((match = DAY_THEN_NAME.exec(text))) return join(match[3], monthNamed(match[2]), match[1]);
  if ((match = NAME_THEN_DAY.exec(text))) return join(match[3], monthNamed(match[1]), match[2]);
  return undefined;
}

function monthNamed(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

function join(yearText: string, month: string | number, day: string): string | undefined {
  const year = yearText.length > 2 ? Number(yearText) : fullYear(Number(yearText));
  if (!isCivilDate(year, Number(month), Number(day))) return undefined;
  return `${String(year).padStart(4, '0')}-${Number(month)}-${Number(day)}`;
}
