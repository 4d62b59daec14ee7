import { MONDAY, SECONDS_PER_DAY, SUNDAY } from '../../../values/calendar.js';
import type { NumberField } from '../../../values/time-reader.js';
import { type I32, i32, type I64 } from '../../../wasm/operands.js';
import { daysFromCivil, daysInMonth, type FirstDay, newYear } from '../datetime/civil.js';
import { inWeek, YEARS } from '../datetime/date-fields.js';
import type { Scanner } from './scanner.js';

/** Every conversion of a pattern must match, so which fields there are is known while compiling. */
export type Fields = Partial<Record<NumberField | 'offset', I32> & Record<'unixTime' | 'fraction', I64>>;

export function fullYear(shortYear: I32): I32 {
  return shortYear.add(shortYear.ltU(69).select(i32(2000), i32(1900)));
}

/** Since 1970. It refuses a day that does not exist. */
export function localSeconds(text: Scanner, fields: Fields): I64 {
  const { hourOfHalfDay, halfDay = i32(0), minute = i32(0), second = i32(0) } = fields;
  const hour = hourOfHalfDay ? hourOfHalfDay.remU(12).add(halfDay.mul(12)) : (fields.hour ?? i32(0));
  const time = hour.mul(60).add(minute).mul(60).add(second);
  return text.fn.let(daysOf(text, fields).toI64().mul(SECONDS_PER_DAY).add(time.toI64U()));
}

function yearOf({ year, century, shortYear, isoYear }: Fields): I32 {
  if (year) return year;
  if (century) return century.mul(100).add(shortYear ?? 0);
  return shortYear ? fullYear(shortYear) : (isoYear ?? i32(1900));
}

/** A day of the month comes first, then a day of the year, then a week. A week alone means its first day. */
function daysOf(text: Scanner, fields: Fields): I32 {
  const { fn } = text;
  const { month = i32(1), day, dayOfYear, weekday, isoWeek, mondayWeek, sundayWeek } = fields;
  const year = fn.let(yearOf(fields));
  const week = mondayWeek ?? sundayWeek;
  if (day) text.failIf(day.gtU(daysInMonth(year, month)));
  if (day || !(dayOfYear ?? isoWeek ?? week)) return daysFromCivil(fn, { year, month, day: day ?? i32(1) });
  const inYear = (wanted: I32, field: typeof YEARS.YEAR, candidate: I32): I32 => {
    const days = fn.let(candidate);
    text.failIf(field(fn, days).ne(wanted));
    return days;
  };
  const intoWeek = (firstDay: FirstDay): I32 => weekday?.add(7 - firstDay).remU(7) ?? i32(0);
  if (dayOfYear) return inYear(year, YEARS.YEAR, newYear(fn, year).add(dayOfYear).sub(1));
  if (isoWeek) {
    const isoYear = fields.isoYear ?? year;
    const inFirstWeek = inWeek(fn, newYear(fn, isoYear).add(3), MONDAY, intoWeek(MONDAY));
    return inYear(isoYear, YEARS.ISO_YEAR, inFirstWeek.add(isoWeek.sub(1).mul(7)));
  }
  const firstDay = mondayWeek ? MONDAY : SUNDAY;
  const first = newYear(fn, year);
  const days = inWeek(fn, first.add(6), firstDay, intoWeek(firstDay)).add(week!.sub(1).mul(7));
  return inYear(year, YEARS.YEAR, weekday ? days : week!.select(days, first));
}
