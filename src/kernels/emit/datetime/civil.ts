// The proleptic Gregorian calendar in 32 bits, without branches. Years are counted from March, which puts the leap day
// last, and from long ago, which makes every division unsigned. It is written inline so that unused fields cost nothing.
import type { Range } from '../../../ir/types.js';
import { DAYS_IN_400_YEARS, type MONDAY, type SUNDAY } from '../../../values/calendar.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64 } from '../../../wasm/operands.js';
import type { Exact } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { fit, narrow } from '../exact.js';

/** Months and days count from 1. */
export interface Civil {
  readonly year: I32;
  readonly month: I32;
  readonly day: I32;
}

export type FirstDay = typeof SUNDAY | typeof MONDAY;

/** Any of these days can be moved by any of these months, and stay within the years that 32 bits serve. */
export const CALENDAR_DAYS: Range = { min: -(1n << 28n), max: 1n << 28n };
export const CALENDAR_MONTHS: Range = { min: -(1n << 22n), max: 1n << 22n };

const CYCLES_BEFORE_YEAR_0 = 3670;
const YEARS_BEFORE_0 = 400 * CYCLES_BEFORE_YEAR_0;
const MARCH_OF_YEAR_0_TO_1970 = 719_468;
const DAYS_BEFORE_1970 = CYCLES_BEFORE_YEAR_0 * DAYS_IN_400_YEARS + MARCH_OF_YEAR_0_TO_1970;
const THURSDAY = 4;

/** Bails out of the rows outside `bounds`. It gives no range, since a result's must still allow for those rows. */
export function bounded(context: EmitContext, value: Exact, bounds: Range): I64 {
  return context.fn.let(narrow(context, fit(context, value, bounds)).value);
}

export function calendarDay(context: EmitContext, days: Exact): I32 {
  return context.fn.let(bounded(context, days, CALENDAR_DAYS).toI32());
}

export function civilFromDays(fn: FunctionBuilder, days: I32): Civil {
  const quarters = fn.let(days.add(DAYS_BEFORE_1970).shl(2).or(3));
  const century = fn.let(quarters.divU(DAYS_IN_400_YEARS));
  const inCentury = fn.let(quarters.sub(century.mul(DAYS_IN_400_YEARS)).or(3));
  const yearOfCentury = fn.let(inCentury.divU(1461));
  const dayOfYear = fn.let(inCentury.sub(yearOfCentury.mul(1461)).shrU(2));
  const monthFromMarch = fn.let(dayOfYear.mul(5).add(2).divU(153));
  const isNextYear = fn.let(monthFromMarch.geU(10));
  return {
    year: fn.let(century.mul(100).add(yearOfCentury).add(isNextYear).sub(YEARS_BEFORE_0)),
    month: fn.let(monthFromMarch.add(3).sub(isNextYear.mul(12))),
    day: fn.let(dayOfYear.sub(daysFromMarch(monthFromMarch)).add(1)),
  };
}

export function daysFromCivil(fn: FunctionBuilder, { year, month, day }: Civil): I32 {
  const isEarly = fn.let(month.leU(2));
  const first = daysBefore(fn, year.add(YEARS_BEFORE_0).sub(isEarly), month.sub(3).add(isEarly.mul(12)));
  return fn.let(first.add(day).sub(1));
}

/** Months since January of the year 0. */
export function monthNumber({ year, month }: Civil): I32 {
  return year.mul(12).add(month).sub(1);
}

export function firstOfMonth(fn: FunctionBuilder, number: I32): I32 {
  const months = fn.let(number.add(12 * YEARS_BEFORE_0 - 2));
  const years = fn.let(months.divU(12));
  return daysBefore(fn, years, months.sub(years.mul(12)));
}

export function newYear(fn: FunctionBuilder, year: I32): I32 {
  return daysBefore(fn, year.add(YEARS_BEFORE_0 - 1), i32(10));
}

/** The same day in another month, or that month's last day if it is shorter. */
export function addMonths(fn: FunctionBuilder, from: Civil, months: I32): I32 {
  const number = fn.let(monthNumber(from).add(months));
  const same = fn.let(firstOfMonth(fn, number).add(from.day));
  const next = firstOfMonth(fn, number.add(1));
  return fn.let(same.lt(next).select(same, next).sub(1));
}

export function isLeapYear(year: I32): I32 {
  return year.and(year.rem(25).select(i32(3), i32(15))).isZero();
}

/** For a month from 1 to 12. */
export function daysInMonth(year: I32, month: I32): I32 {
  return month.eq(2).select(isLeapYear(year).add(28), month.xor(month.shrU(3)).or(30));
}

/** Days since the week began, 0 to 6. The calendar's cycle is a whole number of weeks. */
export function dayOfWeek(fn: FunctionBuilder, days: I32, firstDay: FirstDay): I32 {
  return fn.let(days.add(CYCLES_BEFORE_YEAR_0 * DAYS_IN_400_YEARS + THURSDAY - firstDay).remU(7));
}

function daysFromMarch(months: I32): I32 {
  return months.mul(979).add(15).shrU(5);
}

function daysBefore(fn: FunctionBuilder, yearFromMarch: I32, monthFromMarch: I32): I32 {
  const years = fn.let(yearFromMarch);
  const centuries = fn.let(years.divU(100));
  const leapDays = years.shrU(2).sub(centuries).add(centuries.shrU(2));
  return fn.let(years.mul(365).add(leapDays).add(daysFromMarch(monthFromMarch)).sub(DAYS_BEFORE_1970));
}
