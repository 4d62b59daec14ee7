import type { Signature } from '../../../ir/functions.js';
import { type DataType, contains, powerOfTen, type Range, rangeOf } from '../../../ir/types.js';
import { DAY, DAYS_IN_400_YEARS, SECOND, tickOf } from '../../../values/calendar.js';
import { isInterval, secondDigits } from '../../../values/common-type.js';
import { CLOCK, type ClockField } from '../../../values/date-fields.js';
import type { F64, I64 } from '../../../wasm/operands.js';
import { bool, type Datum, type Exact, exactConstant, float, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { fit, narrow } from '../exact.js';
import { changeTick, cyclePosition } from '../time-units.js';
import { bounded, calendarDay, isLeapYear } from './civil.js';
import { Clock, constantZone } from './clock.js';
import { ORDINALS, YEARS } from './date-fields.js';
import { lookUpField } from './field-table.js';

const EXACT_IN_F64: Range = { min: -(1n << 53n), max: 1n << 53n };

interface Reading {
  readonly instant: Exact;
  readonly tick: bigint;
  readonly clock: Clock;
}

export const EXTRACT_EMITTERS: Emitters = {
  extract: inZone((context, reading, { result, options: { component, indexing } }) =>
    fit(context, numberField(context, reading, component, indexing === 'ZERO' ? 0n : 1n), rangeOf(result)!),
  ),
  extract_boolean: inZone((context, { instant, tick, clock }, { options: { component } }) => {
    if (component === 'IS_DST') return bool(clock.isDaylightTime(instant));
    const days = calendarDay(context, changeTick(context, clock.localTime(instant), tick, DAY));
    return bool(isLeapYear(YEARS.YEAR(context.fn, days)));
  }),
  epoch: (context, [value], { args: [type] }) =>
    isInterval(type) ? undefined : float(epoch(context, value as Exact, type)),
};

function inZone(emit: (context: EmitContext, reading: Reading, signature: Signature) => Datum): Emitter {
  return (context, args, signature) => {
    const [instant, tick, zone] = [args[0] as Exact, tickOf(signature.args[0]), constantZone(args.at(1))];
    return zone && emit(context, { instant, tick, clock: new Clock(context, zone, tick, instant.range) }, signature);
  };
}

function numberField(context: EmitContext, { instant, tick, clock }: Reading, component: string, first: bigint): Exact {
  if (component === 'UNIX_TIME') return changeTick(context, instant, tick, SECOND);
  if (component === 'TIMEZONE_OFFSET') return clock.offsetAt(instant);
  const local = clock.localTime(instant);
  if (component in CLOCK) return readClock(context, local, tick, CLOCK[component]);
  const date = changeTick(context, local, tick, DAY);
  const field = (of: typeof YEARS.YEAR): I64 =>
    lookUpField(context, date, component) ?? of(context.fn, calendarDay(context, date)).toI64();
  if (component in YEARS) return int(field(YEARS[component as keyof typeof YEARS]), yearsOf(date.range));
  const { last, of } = ORDINALS[component as keyof typeof ORDINALS];
  return int(field(of).add(first - 1n), { min: first, max: last + first - 1n });
}

export function readClock(context: EmitContext, local: Exact, tick: bigint, { unit, count }: ClockField): Exact {
  if (unit * count <= tick) return exactConstant(0n);
  return changeTick(context, cyclePosition(context, local, (unit * count) / tick), tick, unit);
}

function yearsOf({ min, max }: Range): Range {
  const nearYear = (days: bigint): bigint => 1970n + (days * 400n) / BigInt(DAYS_IN_400_YEARS);
  return { min: nearYear(min) - 2n, max: nearYear(max) + 2n };
}

/** One division of two exact doubles is correctly rounded. */
function epoch(context: EmitContext, value: Exact, type: DataType): F64 {
  if (type.kind === 'date') return narrow(context, changeTick(context, value, DAY, SECOND)).value.toF64();
  const digits = secondDigits(type);
  const perSecond = powerOfTen(digits);
  const quotient = (ticks: F64): F64 => ticks.div(Number(perSecond));
  if (digits < 4 || digits > 9 || contains(EXACT_IN_F64, value.range)) {
    return quotient(bounded(context, value, EXACT_IN_F64).toF64());
  }
  // A larger count has so many whole seconds that the error in its fraction cannot change how their sum rounds.
  const ticks = narrow(context, value).value;
  const seconds = context.fn.let(ticks.div(perSecond));
  const sum = seconds.toF64().add(quotient(ticks.sub(seconds.mul(perSecond)).toF64()));
  const isExact = ticks.add(EXACT_IN_F64.max).leU(2n * EXACT_IN_F64.max);
  return isExact.select(quotient(ticks.toF64()), sum);
}
