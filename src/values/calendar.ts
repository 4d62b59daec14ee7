import { type DataType, powerOfTen } from '../ir/types.js';
import { secondDigits } from './common-type.js';

/** A day of the proleptic Gregorian calendar. Months and days count from 1, and there is a year 0. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export const SECONDS_PER_DAY = 86_400n;
export const MILLISECONDS_PER_DAY = SECONDS_PER_DAY * 1000n;
export const NANOSECONDS_PER_DAY = MILLISECONDS_PER_DAY * 1_000_000n;

/** In picoseconds. */
export const SECOND = powerOfTen(12);
export const DAY = SECONDS_PER_DAY * SECOND;
export const DAYS_IN_400_YEARS = 146_097;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const LEAP_YEARS_BEFORE_1970 = 477;

/** Days since 1970-01-01. */
export function daysFromCivil(year: number, month: number, day: number): number {
  const past = year - 1;
  const leapYears = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400) - LEAP_YEARS_BEFORE_1970;
  return (year - 1970) * 365 + leapYears + daysBeforeMonth(year, month) + day - 1;
}

/** Whether the calendar has such a day. */
export function isCivilDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}

/** The year that two digits stand for: one from 1969 to 2068, as in POSIX. */
export function fullYear(shortYear: number): number {
  return shortYear + (shortYear < 69 ? 2000 : 1900);
}

export function civilFromDays(days: number): CivilDate {
  let year = 1970 + Math.floor(days / 365.2425) + 1;
  while (daysFromCivil(year, 1, 1) > days) year--;
  const dayOfYear = days - daysFromCivil(year, 1, 1);
  let month = 12;
  while (daysBeforeMonth(year, month) > dayOfYear) month--;
  return { year, month, day: dayOfYear - daysBeforeMonth(year, month) + 1 };
}

export function daysInMonth(year: number, month: number): number {
  return daysBeforeMonth(year, month + 1) - daysBeforeMonth(year, month);
}

/** The same day in another month, or that month's last day if it is shorter. */
export function addMonths(days: number, months: number): number {
  const from = civilFromDays(days);
  const index = from.year * 12 + from.month - 1 + months;
  const year = Math.floor(index / 12);
  const month = index - year * 12 + 1;
  return daysFromCivil(year, month, Math.min(from.day, daysInMonth(year, month)));
}

export const SUNDAY = 0;
export const MONDAY = 1;

/** Days since the week began, 0 to 6. */
export function dayOfWeek(days: number, firstDay: typeof SUNDAY | typeof MONDAY): number {
  const thursday = 4;
  return (((days + thursday - firstDay) % 7) + 7) % 7;
}

/** How many of a temporal type's units make a day. */
export function unitsPerDay(type: DataType): bigint {
  return type.kind === 'date' ? 1n : SECONDS_PER_DAY * powerOfTen(secondDigits(type));
}

/** The picoseconds in one unit of a temporal type. */
export function tickOf(type: DataType): bigint {
  return DAY / unitsPerDay(type);
}

function daysBeforeMonth(year: number, month: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return DAYS_BEFORE_MONTH[month - 1] + Number(leap && month > 2);
}
