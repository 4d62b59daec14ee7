import type { Signature } from '../../../ir/functions.js';
import { DAY, SUNDAY, tickOf } from '../../../values/calendar.js';
import { DAY_NAMES, MONTH_NAMES } from '../../../values/time-pattern.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { FIRST_BUCKET_DAY } from '../../library/time/calendar-functions.js';
import {
  addMonths,
  bounded,
  CALENDAR_MONTHS,
  calendarDay,
  civilFromDays,
  dayOfWeek,
  daysInMonth,
  firstOfMonth,
  monthNumber,
} from '../datetime/civil.js';
import { partsOfInterval } from '../datetime/interval-parts.js';
import { finest, onlyValue } from '../datetime/ticks.js';
import { bytes, type Datum, type Exact, exactConstant } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { subtract } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { NAME_BYTES, nameTable } from '../time-text/pattern.js';
import { changeTick, cyclePosition } from '../time-units.js';
import { dateResult, resultIn, signed } from './results.js';

export const CALENDAR_EMITTERS: Emitters = {
  dayname: naming(DAY_NAMES, (fn, days) => dayOfWeek(fn, days, SUNDAY)),
  monthname: naming(MONTH_NAMES, (fn, days) => civilFromDays(fn, days).month.sub(1)),
  last_day(context, [date], { result }) {
    const days = calendarDay(context, date as Exact);
    const { year, month, day } = civilFromDays(context.fn, days);
    return dateResult(context, days.sub(day).add(daysInMonth(year, month)), result);
  },
  add_months(context, [date, months], { result }) {
    const { fn } = context;
    const count = bounded(context, months as Exact, CALENDAR_MONTHS).toI32();
    return dateResult(context, addMonths(fn, civilFromDays(fn, calendarDay(context, date as Exact)), count), result);
  },
  time_bucket: timeBucket,
};

function naming(names: readonly string[], index: (fn: FunctionBuilder, days: I32) => I32): Emitter {
  return (context, [date]) => {
    const { fn, data } = context;
    const position = index(fn, calendarDay(context, date as Exact));
    const entry = fn.let(position.mul(NAME_BYTES).add(data.add(nameTable(names))));
    return bytes(entry, fn.let(entry.loadByte(NAME_BYTES - 1)));
  };
}

/** For a constant width. */
function timeBucket(
  context: EmitContext,
  args: readonly Datum[],
  { args: types, result }: Signature,
): Datum | undefined {
  const { fn } = context;
  const width = partsOfInterval(context, args[0], types[0]);
  const [months, units] = [onlyValue(width.months.range), onlyValue(width.units.range)];
  const origin = (args.at(2) as Exact | undefined) ?? exactConstant(FIRST_BUCKET_DAY);
  const [x, ownTick, originTick] = [args[1] as Exact, tickOf(types[1]), args.length > 2 ? tickOf(types[2]) : DAY];
  if (units === 0n && months && months > 0n && months <= CALENDAR_MONTHS.max) {
    const monthOf = (time: Exact, tick: bigint): I32 =>
      fn.let(monthNumber(civilFromDays(fn, calendarDay(context, changeTick(context, time, tick, DAY)))));
    const [month, first] = [monthOf(x, ownTick), args.length > 2 ? monthOf(origin, originTick) : i32(2000 * 12)];
    const passed = cyclePosition(context, signed(context, month.sub(first)), months);
    return dateResult(context, firstOfMonth(fn, month.sub(passed.value.toI32())), result);
  }
  if (months !== 0n || !units || units < 0n) return undefined;
  const length = units * tickOf(types[0]);
  const coarsest = finest(ownTick, originTick);
  const tick = length % coarsest === 0n ? coarsest : finest(coarsest, tickOf(types[0]));
  if (length / tick > I64_RANGE.max) return undefined;
  const at = changeTick(context, x, ownTick, tick);
  const elapsed = subtract(context, at, changeTick(context, origin, originTick, tick));
  return resultIn(context, subtract(context, at, cyclePosition(context, elapsed, length / tick)), tick, result);
}
