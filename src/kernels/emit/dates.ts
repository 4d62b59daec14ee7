import { isInteger, type Range, rangeOf } from '../../ir/types.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import type { I64 } from '../../wasm/operands.js';
import { type Int, int } from './datum.js';
import type { Emitters } from './emitter.js';
import { fit } from './exact.js';

const DAYS_IN_400_YEARS = 146_097;
/** Enough whole cycles of the calendar to make every 32-bit day number positive. */
const CYCLES_BEFORE_YEAR_0 = 14_700;
const MARCH_OF_YEAR_0_TO_1970 = 719_468;

export const DATE_EMITTERS: Emitters = {
  extract(context, [date], { args: [type], result, options: { component, ...others } }) {
    if (type.kind !== 'date' || date.form !== 'int' || !isInteger(result)) return undefined;
    if (!['YEAR', 'MONTH', 'DAY'].includes(component) || Object.keys(others).length > 0) return undefined;
    const { year, month, day } = civilDate(context.fn, date);
    return fit(context, component === 'YEAR' ? year : component === 'MONTH' ? month : day, rangeOf(result)!);
  },
};

/** Counts years from March, which puts the leap day last. */
function civilDate(fn: FunctionBuilder, { value, range }: Int): Record<'year' | 'month' | 'day', Int> {
  const days = value.add(MARCH_OF_YEAR_0_TO_1970 + CYCLES_BEFORE_YEAR_0 * DAYS_IN_400_YEARS);
  const quarters = fn.let(days.mul(4).add(3));
  const century = fn.let(quarters.divU(DAYS_IN_400_YEARS));
  const inCentury = fn.let(quarters.sub(century.mul(DAYS_IN_400_YEARS)).or(3).toI32());
  const yearOfCentury = fn.let(inCentury.divU(1461));
  const dayOfYear = fn.let(inCentury.sub(yearOfCentury.mul(1461)).shrU(2));
  const monthFromMarch = fn.let(dayOfYear.mul(5).add(2).divU(153));
  const isNextYear = monthFromMarch.geU(10);
  const year: I64 = century
    .mul(100)
    .add(yearOfCentury.add(isNextYear).toI64U())
    .sub(400 * CYCLES_BEFORE_YEAR_0);
  const month = monthFromMarch.add(3).sub(isNextYear.mul(12));
  const day = dayOfYear.sub(monthFromMarch.mul(153).add(2).divU(5)).add(1);
  return {
    year: int(year, yearsOf(range)),
    month: int(month.toI64U(), { min: 1n, max: 12n }),
    day: int(day.toI64U(), { min: 1n, max: 31n }),
  };
}

function yearsOf({ min, max }: Range): Range {
  const nearYear = (days: bigint): bigint => 1970n + (days * 400n) / BigInt(DAYS_IN_400_YEARS);
  return { min: nearYear(min) - 2n, max: nearYear(max) + 2n };
}
