import type { Signature } from '../../../ir/functions.js';
import { DAY, SECOND, tickOf } from '../../../values/calendar.js';
import { type I32, i32, type I64 } from '../../../wasm/operands.js';
import { isElapsed, MONTH_OF_FRACTIONS } from '../../library/time/differences.js';
import { LENGTHS, MONTHS } from '../../library/time/units.js';
import { less } from '../compare.js';
import { calendarDay, type Civil, civilFromDays, daysInMonth, monthNumber } from '../datetime/civil.js';
import { Clock, constantZone } from '../datetime/clock.js';
import { intervalOf } from '../datetime/interval-parts.js';
import { type Datum, type Exact, float, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { fit, select, subtract } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { changeTick, cyclePosition } from '../time-units.js';
import { inUnit } from './epochs.js';
import { signed } from './results.js';

/** A local time by its month, and the ticks since that month began. */
interface InMonth extends Civil {
  readonly number: I32;
  readonly length: I32;
  readonly ticks: I64;
}

type Difference = (context: EmitContext, times: readonly Exact[], tick: bigint, signature: Signature) => Datum;

export const DIFFERENCE_EMITTERS: Emitters = {
  date_diff: onClock((context, times, tick, { options: { unit } }) => {
    if (unit in LENGTHS) {
      const [start, end] = times.map((time) => changeTick(context, time, tick, unit === 'WEEK' ? DAY : LENGTHS[unit]));
      return fit(
        context,
        inUnit(context, subtract(context, end, start), 1n, unit === 'WEEK' ? 7n : 1n, 'truncate'),
        I64_RANGE,
      );
    }
    const months = Number(MONTHS[unit]);
    const [start, end] = times.map((time) => {
      const { year, month } = inMonth(context, time, tick);
      return months >= 12 ? year.div(months / 12) : year.mul(12 / months).add(month.sub(1).divU(months));
    });
    return int(end.sub(start).toI64(), I64_RANGE);
  }),
  date_sub: onClock((context, times, tick, { options: { unit } }) => {
    if (unit in LENGTHS)
      return fit(
        context,
        inUnit(context, subtract(context, times[1], times[0]), tick, LENGTHS[unit], 'truncate'),
        I64_RANGE,
      );
    const { early, late, sign } = inOrder(context, times, tick);
    const excess = early.day.sub(late.length);
    const clamped = early.ticks.sub(
      excess
        .gt(0)
        .select(excess, i32(0))
        .toI64()
        .mul(DAY / tick),
    );
    const months = late.number.sub(early.number).sub(clamped.gt(late.ticks));
    return int(months.divU(Number(MONTHS[unit])).mul(sign).toI64(), I64_RANGE);
  }),
  months_between: onClock((context, times, tick) => {
    const [end, start] = times.map((time) => inMonth(context, changeTick(context, time, tick, SECOND), SECOND));
    const months = context.fn.let(end.number.sub(start.number).toF64());
    const isWhole = end.day.eq(start.day).or(end.day.eq(end.length).and(start.day.eq(start.length)));
    return float(
      isWhole.select(
        months,
        months.add(
          end.ticks
            .sub(start.ticks)
            .toF64()
            .div(Number(MONTH_OF_FRACTIONS / SECOND)),
        ),
      ),
    );
  }),
  age: onClock((context, times, tick, { result }) => {
    const { fn } = context;
    const { early, late, sign } = inOrder(context, times.toReversed(), tick);
    const borrows = fn.let(late.ticks.lt(early.ticks));
    const months = late.number.sub(early.number).sub(borrows);
    const rest = late.ticks.sub(early.ticks).add(
      borrows
        .mul(early.length)
        .toI64()
        .mul(DAY / tick),
    );
    const most = (31n * DAY) / tick;
    const units = changeTick(
      context,
      int(fn.let(rest.mul(sign.toI64())), { min: -most, max: most }),
      tick,
      tickOf(result),
    );
    return intervalOf(context, { months: signed(context, months.mul(sign)), units }, result);
  }),
};

function onClock(emit: Difference): Emitter {
  return (context, args, signature) => {
    const zone = constantZone(args.at(2));
    if (!zone) return undefined;
    const tick = tickOf(signature.args[0]);
    const local = (time: Exact): Exact => new Clock(context, zone, tick, time.range).localTime(time);
    const times = args.slice(0, 2) as Exact[];
    return emit(context, isElapsed(signature.options.unit) ? times : times.map(local), tick, signature);
  };
}

function inMonth(context: EmitContext, time: Exact, tick: bigint): InMonth {
  const { fn } = context;
  const civil = civilFromDays(fn, calendarDay(context, changeTick(context, time, tick, DAY)));
  const midnight = civil.day
    .sub(1)
    .toI64()
    .mul(DAY / tick);
  const ticks = tick === DAY ? midnight : midnight.add(cyclePosition(context, time, DAY / tick).value);
  return { ...civil, number: monthNumber(civil), length: daysInMonth(civil.year, civil.month), ticks };
}

/** `sign` is -1 where the second time is the earlier. */
function inOrder(
  context: EmitContext,
  [first, second]: readonly Exact[],
  tick: bigint,
): { early: InMonth; late: InMonth; sign: I32 } {
  const { fn } = context;
  const isBackward = fn.let(less(fn, second, first, 'total'));
  const [early, late] = [select(fn, isBackward, second, first), select(fn, isBackward, first, second)].map((time) =>
    inMonth(context, time, tick),
  );
  return { early, late, sign: fn.let(i32(1).sub(isBackward.shl(1))) };
}
