import type { Signature } from '../../../ir/functions.js';
import { isInteger, type Range, rangeOf } from '../../../ir/types.js';
import { DAY, tickOf } from '../../../values/calendar.js';
import { isInstant, isInterval } from '../../../values/common-type.js';
import type { TimeZone } from '../../../values/time-zone.js';
import { shiftOperands } from '../../scalar/datetime-arithmetic.js';
import { type Datum, type Exact, exactConstant, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { add, fit, multiply, select, subtract } from '../exact.js';
import { hull, rangeOfSum, spanning } from '../ranges.js';
import { changeTick, rangeInTicks } from '../time-units.js';
import { addMonths, bounded, CALENDAR_MONTHS, calendarDay, civilFromDays } from './civil.js';
import { Clock, constantZone } from './clock.js';
import { intervalOf, type IntervalParts, partsOfInterval } from './interval-parts.js';
import { finest, fromTicks, onlyValue } from './ticks.js';

const ZERO = exactConstant(0n);

export const SHIFT_EMITTERS: Emitters = {
  add: (context, args, signature) => shift(context, args, signature, 1),
  subtract: (context, args, signature) => difference(context, args, signature) ?? shift(context, args, signature, -1),
};

export const INTERVAL_EMITTERS: Emitters = {
  add_intervals: partwise(add),
  add: partwise(add),
  subtract: partwise(subtract),
  multiply: partwise(multiply),
  negate: partwise(negate),
};

function shift(context: EmitContext, args: readonly Datum[], signature: Signature, sign: 1 | -1): Datum | undefined {
  const { args: types, result } = signature;
  const zone = constantZone(args.at(2));
  if (!zone || !(isInstant(result) || result.kind === 'time')) return undefined;
  const [start, step] = shiftOperands(types);
  const [startTick, stepTick] = [tickOf(types[start]), isInteger(types[step]) ? DAY : tickOf(types[step])];
  const { months, units } = isInteger(types[step])
    ? { months: ZERO, units: args[step] as Exact }
    : partsOfInterval(context, args[step], types[step]);
  const signed = (amount: Exact): Exact => (sign === 1 ? amount : negate(context, amount));
  const moved = shiftMonths(context, args[start] as Exact, startTick, signed(months), zone);
  if (onlyValue(units.range) === 0n) return fromTicks(context, moved, startTick, result);
  // The start is exact in this tick, so only the step is rounded before the sum.
  const tick = finest(startTick, tickOf(result));
  const elapsed = changeTick(context, signed(units), stepTick, tick);
  return fromTicks(context, add(context, changeTick(context, moved, startTick, tick), elapsed), tick, result);
}

function shiftMonths(context: EmitContext, start: Exact, tick: bigint, months: Exact, zone: TimeZone): Exact {
  if (onlyValue(months.range) === 0n) return start;
  const { fn } = context;
  const reach = daysInMonths(months.range);
  const clock = new Clock(context, zone, tick, rangeOfSum(start.range, rangeInTicks(reach, DAY, tick)));
  const local = clock.localTime(start);
  const days = calendarDay(context, changeTick(context, local, tick, DAY));
  const count = bounded(context, months, CALENDAR_MONTHS);
  const distance = int(fn.let(addMonths(fn, civilFromDays(fn, days), count.toI32()).sub(days).toI64()), reach);
  const moved = clock.instantOf(add(context, local, changeTick(context, distance, DAY, tick)));
  // The later of two equal local times would come back as the earlier.
  return zone.askPlatform ? select(fn, count.isZero(), start, moved) : moved;
}

function daysInMonths({ min, max }: Range): Range {
  return hull(ZERO.range, spanning(31n * min, 31n * max));
}

function difference(
  context: EmitContext,
  args: readonly Datum[],
  { args: types, result }: Signature,
): Datum | undefined {
  if (!types.every((type) => isInstant(type) || type.kind === 'time')) return undefined;
  const tick = isInteger(result) ? DAY : tickOf(result);
  const [x, y] = args.map((arg, i) => changeTick(context, arg as Exact, tickOf(types[i]), tick));
  return fit(context, subtract(context, x, y), rangeOf(result)!);
}

/** Applies to the months, and separately to the rest. A factor counts for both. */
function partwise(operation: (context: EmitContext, x: Exact, y: Exact) => Exact): Emitter {
  return (context, args, { args: types, result }) => {
    if (!isInterval(result) || !types.every((type) => isInterval(type) || isInteger(type))) return undefined;
    const [x, y = x] = args.map((arg, i): IntervalParts => {
      if (isInteger(types[i])) return { months: arg as Exact, units: arg as Exact };
      const { months, units } = partsOfInterval(context, arg, types[i]);
      return { months, units: changeTick(context, units, tickOf(types[i]), tickOf(result)) };
    });
    const parts = { months: operation(context, x.months, y.months), units: operation(context, x.units, y.units) };
    return intervalOf(context, parts, result);
  };
}

function negate(context: EmitContext, value: Exact): Exact {
  return subtract(context, ZERO, value);
}
