import { type Range, rangeOf } from '../../../ir/types.js';
import { DAY, SECOND } from '../../../values/calendar.js';
import { type I32, type I64 } from '../../../wasm/operands.js';
import { MICROSECONDS_PER_MINUTE } from '../../library/time/constructors.js';
import { INTERVAL_UNITS } from '../../library/time/intervals.js';
import { LENGTHS, MICROSECOND, MONTHS } from '../../library/time/units.js';
import { daysFromCivil, daysInMonth } from '../datetime/civil.js';
import { fromTicks } from '../datetime/ticks.js';
import { type Datum, type Exact, exactConstant, int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { fit, multiply } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { between, dateResult, resultIn } from './results.js';

/** Their microseconds fit in 64 bits. */
const MOST_YEARS = 200_000;
const MICROSECONDS_PER_DAY = DAY / MICROSECOND;
const IN_DAY: Range = { min: 0n, max: MICROSECONDS_PER_DAY - 1n };

export const CONSTRUCTOR_EMITTERS: Emitters = {
  make_date: (context, args, { result }) => dateResult(context, daysOf(context, args), result),
  make_time: (context, args) => int(microsecondsOf(context, args), IN_DAY),
  make_timestamp(context, args) {
    const midnight = daysOf(context, args.slice(0, 3)).toI64().mul(MICROSECONDS_PER_DAY);
    return int(midnight.add(microsecondsOf(context, args.slice(3))), I64_RANGE);
  },
  to_timestamp: counting(SECOND),
  ...Object.fromEntries(
    Object.entries(INTERVAL_UNITS).map(([name, unit]) => [
      name,
      unit in MONTHS ? inMonths(MONTHS[unit]) : counting(LENGTHS[unit]),
    ]),
  ),
};

function daysOf(context: EmitContext, [years, months, days]: readonly Datum[]): I32 {
  const year = between(context, years as Exact, -MOST_YEARS, MOST_YEARS);
  const [month, day] = [between(context, months as Exact, 1, 12), between(context, days as Exact, 1, 31)];
  context.bailIf(day.gtU(daysInMonth(year, month)));
  return daysFromCivil(context.fn, { year, month, day });
}

function microsecondsOf(context: EmitContext, [hours, minutes, seconds]: readonly Datum[]): I64 {
  const { fn } = context;
  const minute = between(context, hours as Exact, 0, 23)
    .mul(60)
    .add(between(context, minutes as Exact, 0, 59));
  const start = minute.toI64().mul(MICROSECONDS_PER_MINUTE);
  if (seconds.form !== 'float')
    return fn.let(
      start.add(
        between(context, seconds as Exact, 0, 59)
          .mul(1e6)
          .toI64(),
      ),
    );
  const rounded = fn.let(seconds.value.mul(1e6).add(0.5).floor());
  context.bailIf(rounded.ge(0).and(rounded.lt(MICROSECONDS_PER_MINUTE)).not());
  return fn.let(start.add(rounded.toI64()));
}

function inMonths(months: bigint): Emitter {
  return (context, [count], { result }) =>
    fit(context, multiply(context, count as Exact, exactConstant(months)), rangeOf(result)!);
}

export function counting(unit: bigint): Emitter {
  return (context, [count], { result }) => {
    if (count.form !== 'float') return fromTicks(context, count as Exact, unit, result);
    const microseconds = context.fn.let(count.value.mul(Number(unit / MICROSECOND)).nearest());
    // Beyond this, the product of a whole number is not exact.
    context.bailIf(
      microseconds
        .abs()
        .lt(2 ** 53)
        .not(),
    );
    return resultIn(context, int(context.fn.let(microseconds.toI64()), I64_RANGE), MICROSECOND, result);
  };
}
