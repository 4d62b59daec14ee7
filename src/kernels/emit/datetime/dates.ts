import { INTEGER_RANGES, isInteger, type Range, rangeOf } from '../../../ir/types.js';
import { DAY, DAYS_IN_400_YEARS, SECOND, tickOf } from '../../../values/calendar.js';
import { isInstant } from '../../../values/common-type.js';
import { CLOCK, ORDINALS } from '../../../values/date-fields.js';
import type { I64 } from '../../../wasm/operands.js';
import { shiftOperands } from '../../scalar/datetime-arithmetic.js';
import { type Exact, exactConstant, type Int, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { add, fit, narrow, subtract } from '../exact.js';
import { changeTick, cyclePosition } from '../time-units.js';

/** Enough whole cycles of the calendar to make every 32-bit day number positive. */
const CYCLES_BEFORE_YEAR_0 = 14_700;
const MARCH_OF_YEAR_0_TO_1970 = 719_468;
const ONE = exactConstant(1n);

export const DATE_EMITTERS: Emitters = {
  add: shift(1),
  subtract(context, args, signature) {
    const { args: types, result } = signature;
    if (!types.every(({ kind }) => kind === 'date') || !isInteger(result)) return shift(-1)(context, args, signature);
    return fit(context, subtract(context, args[0] as Exact, args[1] as Exact), rangeOf(result)!);
  },
  extract(context, args, { args: [type], result, options: { component, indexing } }) {
    const field = args.length === 1 ? fieldOf(context, args[0] as Exact, tickOf(type), component) : undefined;
    if (!field) return undefined;
    const fromZero = indexing === 'ZERO' && component in ORDINALS;
    return fit(context, fromZero ? subtract(context, field, ONE) : field, rangeOf(result)!);
  },
};

/** A date or a timestamp moved by days or by elapsed time. */
function shift(sign: 1 | -1): Emitter {
  return (context, args, { args: types, result }) => {
    if (args.length !== 2 || !isInstant(result)) return undefined;
    const [start, step] = shiftOperands(types);
    if (types[step].kind !== 'interval_day' && !isInteger(types[step])) return undefined;
    const [startTick, resultTick] = [types[start], result].map(tickOf);
    const stepTick = isInteger(types[step]) ? DAY : tickOf(types[step]);
    // The start is exact in this tick, so only the step is rounded before the sum.
    const tick = startTick < resultTick ? startTick : resultTick;
    const by = sign === 1 ? (args[step] as Exact) : subtract(context, exactConstant(0n), args[step] as Exact);
    const from = changeTick(context, args[start] as Exact, startTick, tick);
    const sum = add(context, from, changeTick(context, by, stepTick, tick));
    return fit(context, changeTick(context, sum, tick, resultTick), rangeOf(result)!);
  };
}

function fieldOf(context: EmitContext, value: Exact, tick: bigint, component: string): Exact | undefined {
  if (component in CLOCK) {
    const { unit, count } = CLOCK[component];
    if (unit * count <= tick) return exactConstant(0n);
    return changeTick(context, cyclePosition(context, value, (unit * count) / tick), tick, unit);
  }
  const days = (): Exact => changeTick(context, value, tick, DAY);
  const weekday = (ofFirstDay: bigint): Exact =>
    add(context, cyclePosition(context, add(context, days(), exactConstant(ofFirstDay)), 7n), ONE);
  switch (component) {
    case 'UNIX_TIME':
      return changeTick(context, value, tick, SECOND);
    case 'MONDAY_DAY_OF_WEEK':
      return weekday(3n);
    case 'SUNDAY_DAY_OF_WEEK':
      return weekday(4n);
    case 'YEAR':
    case 'QUARTER':
    case 'MONTH':
    case 'DAY':
      return civilDate(context, days())[component];
    default:
      return undefined;
  }
}

/** Counts years from March, which puts the leap day last. */
function civilDate(context: EmitContext, date: Exact): Record<'YEAR' | 'QUARTER' | 'MONTH' | 'DAY', Int> {
  const { fn } = context;
  const { value } = narrow(context, fit(context, date, INTEGER_RANGES.i32));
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
    YEAR: int(year, yearsOf(date.range)),
    QUARTER: int(month.add(2).divU(3).toI64U(), { min: 1n, max: 4n }),
    MONTH: int(month.toI64U(), { min: 1n, max: 12n }),
    DAY: int(day.toI64U(), { min: 1n, max: 31n }),
  };
}

function yearsOf({ min, max }: Range): Range {
  const nearYear = (days: bigint): bigint => 1970n + (days * 400n) / BigInt(DAYS_IN_400_YEARS);
  return { min: nearYear(min) - 2n, max: nearYear(max) + 2n };
}
