import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { isText, powerOfTen, simpleType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64, I64, STRING } from '../../../../kernels/parameters.js';
import { temporal } from '../../../../kernels/scalar/datetime-parameters.js';
import { isInterval, secondDigits } from '../../../../values/common-type.js';
import { intervalParts } from '../../../../values/conversion.js';
import { constantValue } from '../../../lower/constant-value.js';
import { tryCast } from '../../../lower/try-cast.js';
import { standardDateCall } from '../../dialect/datetime-calls.js';
import type { Adapt, MeaningSite } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { asWritten } from './time-casts.js';
import { clockPartOf, daysOf, i64 } from './time-intervals.js';
import { DATE, hasTicks, INTERVAL, isTimestamp, ticksOf, TIMESTAMP, truncated } from './time-ticks.js';

const I32 = simpleType('i32');

const ABBREVIATIONS = {
  year: 'y yr yrs',
  quarter: 'qtr',
  month: 'mon mons',
  week: 'w',
  day: 'd',
  hour: 'h hr hrs',
  minute: 'm min mins',
  second: 's sec secs',
  millisecond: 'ms msec msecs msecond mseconds',
  microsecond: 'us usec usecs usecond useconds',
};

const PARTS = new Map(
  Object.entries(ABBREVIATIONS).flatMap(([part, all]) => all.split(' ').map((word) => [word, part])),
);
const SECONDS_IN: Readonly<Record<string, bigint>> = {
  week: 604_800n,
  day: 86_400n,
  hour: 3600n,
  minute: 60n,
  second: 1n,
};
const DIGITS_OF: Readonly<Record<string, number>> = { millisecond: 3, microsecond: 6, nanosecond: 9 };

/** The units of `round_temporal`, in nanoseconds. */
const STRIDE_UNITS = { DAY: 86_400n * 10n ** 9n, SECOND: 10n ** 9n, MILLISECOND: 10n ** 6n, MICROSECOND: 1000n };

export const datePart: Adapt = (invocation, site) => {
  const { args, declared, place, limits } = invocation;
  const text = args.length === 2 ? constantValue(args[0], limits) : undefined;
  if (typeof text !== 'string') throw unsupported('date_part of a part that is not constant text', place);
  const word = text.replace(/^['"](.*)['"]$/, '$1').toLowerCase();
  const part = PARTS.get(word) ?? word.replace(/s$/, '');
  if (isInterval(args[1].type)) return intervalPart(part, args[1], place, site);
  const input = isText(args[1].type) ? site.cast(args[1], TIMESTAMP, place) : asWritten(args[1]);
  const changes = standardDateCall({ ...invocation, name: 'date_part', args: [literal(part, STRING), input] });
  if (!changes) throw unsupported(`date_part of a value of type ${input.type.kind}`, place);
  return { ...changes, declared: declared ?? (part === 'epoch' || part === 'nanosecond' ? undefined : I32) };
};

/** The part of a duration is all of it in that unit. An interval's hours never become days. */
function intervalPart(part: string, input: Expression, place: string, site: MeaningSite): Expression {
  const isDuration = input.type.kind === 'interval_day';
  const field = (component: string, of: Expression): Expression =>
    call('interval_part', [of], { enums: [component], place });
  const quotient = (x: Expression, y: bigint): Expression => call('divide', [x, i64(y)], { place });
  if (!isDuration && part === 'epoch') return call('epoch', [input], { options: { year_length: ['DAYS_360'] }, place });
  if (!isDuration && (part === 'year' || part === 'month')) return cast(field(part.toUpperCase(), input), I32);
  if (!isDuration && (part === 'day' || part === 'week')) {
    const days = quotient(daysOf(input, 'the days of', place), part === 'day' ? 1n : 7n);
    return conditional([{ when: call('is_null', [input]), then: literal(null, I32) }], cast(days, I32, place));
  }
  const elapsed = clockPartOf(input, part === 'hour' ? daysOf(input, 'the hours of', place) : i64(0n), place);
  if (part in SECONDS_IN) {
    const isWhole = isDuration || part === 'hour';
    const count = isWhole ? quotient(ticksOf(elapsed, place, 0), SECONDS_IN[part]) : field(part.toUpperCase(), elapsed);
    return tryCast(site.ids, count, I32, place);
  }
  const seconds = isDuration ? ticksOf(elapsed, place, 0) : field('SECOND', elapsed);
  // Arrow gives the nanoseconds, those of the whole seconds too, only if they fit in 32 bits.
  const all = field('NANOSECOND_OF_MINUTE', elapsed);
  const fits = call('and', [
    call('between', [seconds, i64(-2n), i64(2n)]),
    call('between', [all, i64(-(2n ** 31n)), i64(2n ** 31n - 1n)]),
  ]);
  const nanoseconds = conditional([{ when: fits, then: all }], i64(0n));
  const fraction = call('modulus', [nanoseconds, i64(powerOfTen(9))], { place });
  if (part === 'epoch')
    return call('add', [cast(seconds, FP64), call('divide', [cast(fraction, FP64), literal(1e9, FP64)])]);
  if (!(part in DIGITS_OF)) throw unsupported(`the part "${part}" of an interval or a duration`, place);
  const [digits, type] = [DIGITS_OF[part], part === 'nanosecond' ? I64 : I32];
  const wrapping = { options: { overflow: ['SILENT'] }, place };
  const whole = call('multiply', [tryCast(site.ids, seconds, I32), cast(i64(powerOfTen(digits)), type)], wrapping);
  return call(
    'add',
    [whole, cast(digits === 9 ? nanoseconds : quotient(fraction, powerOfTen(9 - digits)), type)],
    wrapping,
  );
}

/** A date or text is first a timestamp. */
export const dateTrunc: Adapt = (invocation, site) => {
  const { args, place } = invocation;
  if (args.length !== 2) return undefined;
  const isCast = isText(args[1].type) || args[1].type.kind === DATE.kind;
  const input = isCast ? site.cast(args[1], TIMESTAMP, place) : asWritten(args[1]);
  return standardDateCall({ ...invocation, name: 'date_trunc', args: [args[0], input] });
};

/** Bins are counted on UTC's clock, also for a timestamp in another zone. */
export const dateBin: Adapt = ({ args, place, limits }, site) => {
  if (args.length < 2 || args.length > 3) return undefined;
  if (args.some((arg) => constantValue(arg) === null))
    return literal(null, hasTicks(args[1].type) ? args[1].type : TIMESTAMP);
  const stride = site.cast(args[0], INTERVAL, place);
  const value = constantValue(stride, limits);
  if (value === undefined) throw unsupported('date_bin with a stride that is not constant', place);
  const { type: given } = args[1];
  const isTime = given.kind === 'time';
  // Only a call that matches a signature exactly keeps its unit.
  const keepsType =
    isTime || (given.kind === 'timestamp' && args.every(({ type }) => !isText(type) && type.kind !== 'date'));
  const finest = given.kind === 'timestamp_tz' ? { ...given, precision: 9 } : TIMESTAMP;
  const type = keepsType ? given : finest;
  const [months, nanoseconds] = intervalParts(value, stride.type);
  const fitting = Object.entries(STRIDE_UNITS).find(([, length]) => nanoseconds % length === 0n);
  if (!fitting || months < 0 || nanoseconds < 0n || (months === 0) === (nanoseconds === 0n)) {
    throw unsupported('date_bin with a stride other than a positive number of months or of microseconds', place);
  }
  const [unit, multiple] = months > 0 ? ['MONTH', BigInt(months)] : [fitting[0], nanoseconds / fitting[1]];
  const working = isTime ? given : TIMESTAMP;
  const origin = args.length === 3 ? site.cast(args[2], working, place) : literal(0n, working);
  const start = constantValue(origin, limits);
  const source = isTimestamp(given)
    ? cast(args[1], temporal('timestamp', secondDigits(given)))
    : site.cast(args[1], working, place);
  const tick = powerOfTen(9 - secondDigits(source.type));
  const isOnTicks = isTime || (typeof start === 'bigint' && start % tick === 0n && nanoseconds % tick === 0n);
  const exact = isOnTicks ? [source, cast(origin, source.type, place)] : [cast(source, working, place), origin];
  const bin = call('round_temporal', [exact[0], i64(multiple), exact[1]], { enums: ['FLOOR', unit], place });
  if (type.kind !== 'timestamp_tz') return isTime ? bin : truncated(bin, secondDigits(type), place);
  return site.cast(cast(bin, temporal('timestamp_tz', 9), place), type, place);
};
