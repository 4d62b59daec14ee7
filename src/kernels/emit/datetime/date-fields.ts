import { MONDAY, SUNDAY } from '../../../values/calendar.js';
import type * as plain from '../../../values/date-fields.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import type { I32 } from '../../../wasm/operands.js';
import { civilFromDays, dayOfWeek, type FirstDay, newYear } from './civil.js';

type Field = (fn: FunctionBuilder, days: I32) => I32;

export const YEARS: Readonly<Record<keyof typeof plain.YEARS, Field>> = {
  YEAR: (fn, days) => civilFromDays(fn, days).year,
  ISO_YEAR: (fn, days) => civilFromDays(fn, inWeek(fn, days, MONDAY, 3)).year,
  US_YEAR: (fn, days) => civilFromDays(fn, inWeek(fn, days, SUNDAY, 3)).year,
};

/** Each counts from 1 up to `last`. */
export const ORDINALS: Readonly<Record<keyof typeof plain.ORDINALS, { last: bigint; of: Field }>> = {
  QUARTER: { last: 4n, of: (fn, days) => civilFromDays(fn, days).month.add(2).divU(3) },
  MONTH: { last: 12n, of: (fn, days) => civilFromDays(fn, days).month },
  DAY: { last: 31n, of: (fn, days) => civilFromDays(fn, days).day },
  DAY_OF_YEAR: { last: 366n, of: dayOfYear },
  MONDAY_DAY_OF_WEEK: { last: 7n, of: (fn, days) => dayOfWeek(fn, days, MONDAY).add(1) },
  SUNDAY_DAY_OF_WEEK: { last: 7n, of: (fn, days) => dayOfWeek(fn, days, SUNDAY).add(1) },
  MONDAY_WEEK: { last: 53n, of: (fn, days) => weekOf(fn, inWeek(fn, days, MONDAY, 0)) },
  SUNDAY_WEEK: { last: 53n, of: (fn, days) => weekOf(fn, inWeek(fn, days, SUNDAY, 0)) },
  ISO_WEEK: { last: 53n, of: (fn, days) => weekOf(fn, inWeek(fn, days, MONDAY, 3)) },
  US_WEEK: { last: 53n, of: (fn, days) => weekOf(fn, inWeek(fn, days, SUNDAY, 3)) },
};

/** The day at `position` in the same week. */
export function inWeek(fn: FunctionBuilder, days: I32, firstDay: FirstDay, position: I32 | number): I32 {
  return fn.let(days.sub(dayOfWeek(fn, days, firstDay)).add(position));
}

function dayOfYear(fn: FunctionBuilder, days: I32): I32 {
  return days.sub(newYear(fn, civilFromDays(fn, days).year)).add(1);
}

function weekOf(fn: FunctionBuilder, days: I32): I32 {
  return dayOfYear(fn, days).add(6).divU(7);
}
