// Arithmetic and comparison with a temporal operand, and the casts that DataFusion's analyzer adds for them.
import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isInteger, isText } from '../../../../ir/types.js';
import { localZoneOf, withZone, zoneOf } from '../../../../ir/zones.js';
import { call } from '../../../../kernels/calls.js';
import { cast, commonType } from '../../../../kernels/coerce.js';
import { STRING } from '../../../../kernels/parameters.js';
import { temporal } from '../../../../kernels/scalar/datetime-parameters.js';
import { unitsPerDay } from '../../../../values/calendar.js';
import { isInstant, isInterval, secondDigits, isTemporal } from '../../../../values/common-type.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, MeaningSite } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { asWritten } from './time-casts.js';
import {
  asDuration,
  clockPartOf,
  daysOf,
  elapsedIn,
  folded,
  i64,
  intervalComparison,
  isZero,
  knownDays,
  monthsOf,
  withKnownDays,
} from './time-intervals.js';
import { DATE, INTERVAL, isTimestamp, TIMESTAMP, truncated } from './time-ticks.js';

/** Calls `add` or `subtract`, and keeps the type of the first operand. */
type Shift = (start: Expression, step: Expression) => Expression;

export const temporalArithmetic: Adapt = ({ name, args, place }) => {
  if ((name !== 'add' && name !== 'subtract') || args.length !== 2) return undefined;
  const isReversed =
    name === 'add' && (isInterval(args[0].type) || args[0].type.kind === 'time') && !isInterval(args[1].type);
  const [start, step] = isReversed ? args.toReversed() : args;
  const [from, by] = [start.type, step.type];
  const shift: Shift = (x, y) => (isZero(y) ? x : call(name, [x, y], { declared: x.type, place }));
  if (isInterval(from) && isInterval(by)) {
    const isDuration = args.every(({ type }) => type.kind === 'interval_day' && type.precision === secondDigits(from));
    return withKnownDays(call(name, isDuration ? args : args.map((arg) => cast(arg, INTERVAL, place)), { place }));
  }
  if (isInterval(by)) {
    if (from.kind === 'date') return shift(shift(start, monthsOf(step, place)), wholeDays(step, place));
    if (from.kind === 'time') return shift(start, elapsedIn(step, place));
    if (by.kind === 'interval_day') return shift(start, cast(step, temporal(by.kind, secondDigits(from)), place));
    return isTimestamp(from) ? movedOnItsClock(asWritten(start), step, shift, place) : undefined;
  }
  if (from.kind === 'date' && by.kind === 'time')
    return shift(cast(start, TIMESTAMP, place), cast(step, temporal('interval_day', 9)));
  if (from.kind === 'time' && by.kind === 'time')
    return withKnownDays(cast(call(name, args, { place }), INTERVAL, place));
  if (!isInstant(from) || !isInstant(by) || ![from, by].some(isTimestamp)) return undefined;
  // Timestamps of one unit are subtracted as they are, even where only one has a zone.
  const isAlike = [from, by].every(isTimestamp) && secondDigits(from) === secondDigits(by);
  const type = temporalCommonType([from, by])!;
  return call(name, isAlike ? args : args.map((arg) => cast(arg, type, place)), { place });
};

/** A date moves by an interval's days, and by the whole days among its nanoseconds. */
function wholeDays(interval: Expression, place: string): Expression {
  const days = knownDays(interval) ?? i64(0n);
  const clockPart = clockPartOf(interval, days, place);
  const ticks = constantValue(clockPart);
  const more =
    typeof ticks === 'bigint'
      ? i64(ticks / unitsPerDay(clockPart.type))
      : call('interval_part', [clockPart], { enums: ['DAY'], place });
  return isZero(days) ? more : call('add', [days, more], { place });
}

/** In a zone, days are those of the calendar, and so may have 23 or 25 hours. */
function movedOnItsClock(start: Expression, interval: Expression, shift: Shift, place: string): Expression {
  const name = localZoneOf(start.type);
  if (name === undefined) return shift(start, interval);
  const [zone, days] = [literal(name, STRING), daysOf(interval, 'moving a timestamp in a zone by', place)];
  const inMonth = shift(start, monthsOf(interval, place));
  const local = shift(call('local_timestamp', [inMonth, zone], { place }), asDuration(days, place));
  const moved = cast(local, start.type, place);
  // With no days, the later of two equal local times would come back as the earlier.
  const stays = { when: call('equal', [days, i64(0n)]), then: inMonth };
  const onDay = isZero(days) ? inMonth : constantValue(days) === undefined ? conditional([stays], moved) : moved;
  return shift(onDay, clockPartOf(interval, days, place));
}

/** The type in which values meet, where temporal ones are among them. A date meets a timestamp at midnight in UTC. */
export function temporalCommonType(types: readonly DataType[]): DataType | undefined {
  const own = types.filter((type) => !isText(type));
  if (own.length === 0 || !own.every(isTemporal)) return undefined;
  const nullable = types.some((type) => type.nullable);
  if (own.every(isInterval))
    return own.every(({ kind }) => kind === 'interval_day') ? commonType(own) : { ...INTERVAL, nullable };
  if (own.some(isTimestamp) && own.some(({ kind }) => kind === 'date')) return { ...TIMESTAMP, nullable };
  return commonType(types);
}

export const temporalComparison: Adapt = (invocation, site) => {
  const { args, place } = invocation;
  const types = args.map(({ type }) => type);
  if (args.length !== 2 || !types.some(isTemporal)) return undefined;
  if (types.every(isInterval))
    return types.every(({ kind }) => kind === 'interval_day') ? undefined : intervalComparison(invocation);
  if (types.some(isText)) return { args: withTextRead(invocation, site) };
  if (types.every(isTimestamp)) return { args: args.map((arg, i) => besideTimestamp(arg, args[1 - i], place)) };
  if (!types.some(({ kind }) => kind === 'date')) return undefined;
  if (types.some(isInteger)) return { args: args.map((arg) => cast(arg, DATE, place)) };
  if (!types.some(localZoneOf)) return undefined;
  return {
    args: args.map((arg) =>
      isTimestamp(arg.type) ? cast(arg, temporal('timestamp', secondDigits(arg.type)), place) : arg,
    ),
  };
};

/** Its optimizer cuts a constant to the unit of what it is compared with. */
function besideTimestamp(operand: Expression, other: Expression, place: string): Expression {
  const [zone, precision] = [localZoneOf(other.type), secondDigits(other.type)];
  const restored = zone === undefined ? operand : withZoneRestored(operand, zone, place);
  const isCut =
    precision < secondDigits(operand.type) &&
    constantValue(other) === undefined &&
    constantValue(restored) !== undefined;
  return isCut ? folded(truncated(restored, precision, place)) : restored;
}

/** `greatest` and `least` of intervals, in the order of their comparisons. */
export const intervalExtreme: Adapt = (invocation) => {
  const { name, args, place } = invocation;
  const types = args.map(({ type }) => type);
  const areIntervals = types.every(isInterval) && types.some(({ kind }) => kind === INTERVAL.kind);
  if (name === 'coalesce' || args.length === 1 || !areIntervals) return undefined;
  if (args.length > 2) throw unsupported(`${invocation.written} of more than two intervals`, place);
  const [first, second] = args.map((arg) => cast(arg, INTERVAL, place));
  const wins = intervalComparison({ ...invocation, name: name.startsWith('greatest') ? 'gte' : 'lte' });
  return conditional([{ when: call('or', [call('is_null', [second]), wins]), then: first }], second);
};

/** A constant is cut to the other side's unit. A column is read to the nanosecond. */
function withTextRead({ args, place }: Invocation, site: MeaningSite): readonly Expression[] {
  const { type } = args.find((arg) => !isText(arg.type))!;
  const finest = isTimestamp(type) ? ({ ...type, precision: 9 } as DataType) : type;
  return args.map((arg) =>
    isText(arg.type) ? site.cast(arg, constantValue(arg) === undefined ? finest : type, place) : arg,
  );
}

/** The analyzer casts an operand to the other's zone, which the plan then omits. */
function withZoneRestored(operand: Expression, zone: string, place: string): Expression {
  const { type } = operand;
  if (operand.kind !== 'call' || type.kind !== 'timestamp_tz' || zoneOf(type) !== undefined) return operand;
  const { fn, args } = operand;
  if (fn.name === 'parse_timestamp_tz') return { ...operand, args: [args[0], literal(zone, STRING)] };
  return fn.name === 'cast' && args[0].type.kind === 'timestamp' ? cast(args[0], withZone(type, zone), place) : operand;
}
