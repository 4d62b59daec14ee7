import type { Signature } from '../../../ir/functions.js';
import { isText, type Range } from '../../../ir/types.js';
import { DAY, MONDAY, SUNDAY, tickOf } from '../../../values/calendar.js';
import { CLOCK } from '../../../values/date-fields.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';
import { lengthOf, MONTHS_IN } from '../../scalar/datetime-rounding.js';
import { less } from '../compare.js';
import { type Datum, type Exact, exactConstant, type Int, int } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { add, narrow, select, subtract } from '../exact.js';
import { I64_RANGE, rangeOfSum } from '../ranges.js';
import { changeTick, cyclePosition } from '../time-units.js';
import {
  addMonths,
  bounded,
  CALENDAR_MONTHS,
  calendarDay,
  civilFromDays,
  firstOfMonth,
  monthNumber,
  newYear,
} from './civil.js';
import { Clock, constantZone } from './clock.js';
import { inWeek } from './date-fields.js';
import { finest, fromTicks, onlyValue } from './ticks.js';

/** A local time, and how it is counted. */
interface Local {
  readonly time: Exact;
  readonly tick: bigint;
}

/** The last multiple that is not after a time, and the next, which is emitted only if it is asked for. */
type Multiples = readonly [below: Exact, above: () => Exact];

/** The name of the period whose start multiples are counted from, or a local time. */
type Origin = string | Exact;

/** The first day of the period that a day lies in. */
const PERIODS: Readonly<Record<string, (fn: FunctionBuilder, days: I32) => I32>> = {
  YEAR: (fn, days) => newYear(fn, civilFromDays(fn, days).year),
  MONTH: (fn, days) => days.sub(civilFromDays(fn, days).day).add(1),
  MONDAY_WEEK: (fn, days) => inWeek(fn, days, MONDAY, 0),
  SUNDAY_WEEK: (fn, days) => inWeek(fn, days, SUNDAY, 0),
  ISO_WEEK: (fn, days) => inWeek(fn, days, MONDAY, 0),
  US_WEEK: (fn, days) => inWeek(fn, days, SUNDAY, 0),
};

export const ROUNDING_EMITTERS: Emitters = { round_temporal: round, round_calendar: round };

function round(
  context: EmitContext,
  args: readonly Datum[],
  { args: types, result, options }: Signature,
): Datum | undefined {
  const { rounding, unit, origin: period } = options;
  const multiple = args[1] as Exact;
  const zone = constantZone(types.some(isText) ? args[2] : undefined);
  if (!zone || multiple.range.max <= 0n) return undefined;
  const { fn } = context;
  const last = args.length - 1;
  const tick = finest(tickOf(types[0]), unit in CLOCK ? lengthOf(unit) : DAY, period ? DAY : tickOf(types[last]));
  const inTicks = (i: number): Exact => changeTick(context, args[i] as Exact, tickOf(types[i]), tick);
  const at = inTicks(0);
  const length = unit in MONTHS_IN ? MONTHS_IN[unit] * 31n * DAY : lengthOf(unit);
  const clock = new Clock(context, zone, tick, rangeOfSum(at.range, within((multiple.range.max * length) / tick)));
  const local = { time: clock.localTime(at), tick };
  const localOrigin = (start: Exact): Exact => new Clock(context, zone, tick, start.range).localTime(start);
  const origin = period ?? localOrigin(inTicks(last));
  const [below, above] =
    unit in MONTHS_IN
      ? monthsAround(context, local, origin, stepOf(context, multiple, MONTHS_IN[unit], CALENDAR_MONTHS))
      : ticksAround(context, local, origin, stepOf(context, multiple, length / tick, I64_RANGE));

  const isBefore = (a: Exact, b: Exact): I32 => less(fn, a, b, 'total');
  // A repeated hour is two hours, but a day whose midnight repeats is still one day.
  const [first, second] = clock.occurrences(below);
  const floor = unit in CLOCK && first !== second ? select(fn, isBefore(at, second), first, second) : first;
  if (first !== second) context.bailIf(isBefore(at, floor));
  if (rounding === 'FLOOR') return fromTicks(context, floor, tick, result);
  const [earlier, later] = clock.occurrences(above());
  const ceiling = earlier === later ? earlier : select(fn, isBefore(earlier, at), later, earlier);
  if (earlier !== later) context.bailIf(isBefore(ceiling, at));
  const [down, up] = [subtract(context, at, floor), subtract(context, ceiling, at)];
  const leansUp =
    rounding === 'CEIL' ? i32(1) : rounding === 'ROUND_TIE_UP' ? isBefore(down, up).not() : isBefore(up, down);
  return fromTicks(context, select(fn, isBefore(floor, at).and(leansUp), ceiling, floor), tick, result);
}

function within(distance: bigint): Range {
  return { min: -distance, max: distance };
}

/** Bails out of a multiple that is not positive, or that gives a step beyond `bounds`. */
function stepOf(context: EmitContext, multiple: Exact, length: bigint, bounds: Range): Int {
  const count = bounded(context, multiple, { min: 1n, max: bounds.max / length });
  const { min, max } = multiple.range;
  const range = { min: (min < 1n ? 1n : min) * length, max: max * length };
  return int(min === max && range.max <= bounds.max ? i64(range.max) : context.fn.let(count.mul(length)), range);
}

function ticksAround(context: EmitContext, local: Local, origin: Origin, step: Int): Multiples {
  const size = onlyValue(step.range);
  // Where whole steps fill every period, it does not matter which period the time lies in.
  const fills =
    typeof origin === 'string' && size && (origin in CLOCK ? lengthOf(origin) : DAY) % (size * local.tick) === 0n;
  const elapsed = fills ? local.time : subtract(context, local.time, startOf(context, local, origin));
  const below = subtract(context, local.time, remainder(context, elapsed, step));
  return [below, () => add(context, below, step)];
}

function monthsAround(context: EmitContext, local: Local, origin: Origin, step: Int): Multiples {
  const { fn } = context;
  const days = daysOf(context, local);
  const today = civilFromDays(fn, days);
  const stepMonths = fn.let(step.value.toI32());
  const midnight = startOf(context, local, 'DAY');
  const midnightOf = (day: I32): Exact => {
    const distance = int(fn.let(day.sub(days).toI64()), within(31n * (step.range.max + 1n)));
    return add(context, midnight, changeTick(context, distance, DAY, local.tick));
  };
  if (origin === 'YEAR' || origin === 'MONTH') {
    const month = fn.let(monthNumber(today).sub(origin === 'YEAR' ? today.month.sub(1).remU(stepMonths) : 0));
    return [midnightOf(firstOfMonth(fn, month)), () => midnightOf(firstOfMonth(fn, month.add(stepMonths)))];
  }
  const start = { time: startOf(context, local, origin), tick: local.tick };
  const from = civilFromDays(fn, daysOf(context, start));
  const timeOfDay = cyclePosition(context, start.time, DAY / local.tick);
  const after = (months: I32): Exact => add(context, midnightOf(addMonths(fn, from, months)), timeOfDay);
  const elapsed = fn.let(monthNumber(today).sub(monthNumber(from)));
  const passed = fn.let(elapsed.sub(less(fn, local.time, after(elapsed), 'total')));
  const months = fn.let(passed.sub(remainder(context, int(passed.toI64(), I64_RANGE), step).value.toI32()));
  return [after(months), () => after(months.add(stepMonths))];
}

function startOf(context: EmitContext, local: Local, origin: Origin): Exact {
  if (typeof origin !== 'string') return origin;
  const { time, tick } = local;
  if (!(origin in PERIODS)) {
    return lengthOf(origin) <= tick
      ? time
      : subtract(context, time, cyclePosition(context, time, lengthOf(origin) / tick));
  }
  const days = daysOf(context, local);
  const passed = int(context.fn.let(days.sub(PERIODS[origin](context.fn, days)).toI64()), { min: 0n, max: 365n });
  return subtract(context, startOf(context, local, 'DAY'), changeTick(context, passed, DAY, tick));
}

function daysOf(context: EmitContext, { time, tick }: Local): I32 {
  return calendarDay(context, changeTick(context, time, tick, DAY));
}

/** From 0 up to the step. */
function remainder(context: EmitContext, value: Exact, step: Int): Int {
  const size = onlyValue(step.range);
  if (size === 1n) return exactConstant(0n) as Int;
  if (size && size <= I64_RANGE.max) return cyclePosition(context, value, size);
  const rest = context.fn.let(narrow(context, value).value.rem(step.value));
  return int(context.fn.let(rest.add(rest.shr(63).and(step.value))), { min: 0n, max: step.range.max - 1n });
}
