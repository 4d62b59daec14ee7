import { attempt, conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isFloat, isInteger, isNumeric, isText, powerOfTen, simpleType } from '../../../../ir/types.js';
import { localZoneOf, withZone } from '../../../../ir/zones.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64, I64, STRING } from '../../../../kernels/parameters.js';
import { temporal } from '../../../../kernels/scalar/datetime-parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meanings, MeaningSite } from '../../dialect/profile.js';
import { unsupported } from '../../plan-errors.js';
import { asWritten, formatted } from './time-casts.js';
import { i64 } from './time-intervals.js';
import { dateBin, datePart, dateTrunc } from './time-parts.js';
import { DATE, fromTicks, isTimestamp, ticksOf, TIME, TIMESTAMP, truncated } from './time-ticks.js';

const I32 = simpleType('i32');
const USUAL_TIME_PATTERNS = ['%H:%M:%S%.f', '%H:%M'].map((pattern) => literal(pattern, STRING));

/** The meaning of a function that needs an argument. Without one, the call of our function fails. */
const ofInput =
  (meaning: (input: Expression, invocation: Invocation, site: MeaningSite) => Expression): Adapt =>
  (invocation, site) =>
    invocation.args.length === 0 ? undefined : meaning(invocation.args[0], invocation, site);

/** The first pattern that reads the text decides. */
function byPatterns(
  name: string,
  unit: string,
  [input, ...patterns]: readonly Expression[],
  place: string,
): Expression {
  const given = patterns.filter((pattern) => constantValue(pattern) !== null);
  const readings = (given.length > 0 ? given : [literal(null, STRING)]).map((pattern) =>
    call(name, [cast(input, STRING), cast(pattern, STRING)], { enums: [unit], place }),
  );
  return call('coalesce', [...readings.slice(0, -1).map(attempt), readings.at(-1)!], { place });
}

function timestampOf({ args, place }: Invocation, precision: number, site: MeaningSite): Expression {
  if (!isText(args[0].type)) return site.cast(args[0], temporal('timestamp', precision), place);
  const read =
    args.length > 1 ? byPatterns('parse_timestamp', 'NANOSECOND', args, place) : site.cast(args[0], TIMESTAMP, place);
  return truncated(read, precision, place);
}

/** A number counts ticks. */
const inUnit = (precision: number): Meanings[string] => ({
  name: 'parse_timestamp',
  adapt: ofInput((_, invocation, site) => timestampOf(invocation, precision, site)),
});

/** A number counts seconds, and may have a fraction. */
const toTimestamp = ofInput((input, invocation, site) => {
  const { place } = invocation;
  if (!isNumeric(input.type)) return timestampOf(invocation, 9, site);
  if (isInteger(input.type)) return cast(fromTicks(input, temporal('timestamp', 0), place), TIMESTAMP, place);
  if (!isFloat(input.type))
    return site.cast(call('multiply', [input, cast(i64(powerOfTen(9)), I32)], { place }), TIMESTAMP, place);
  // Rust's conversion gives 0 for NaN, and the nearest integer for a float beyond them all.
  const scaled = call('multiply', [cast(input, FP64), literal(1e9, FP64)], { place });
  const beyond = [
    { when: call('is_nan', [scaled]), then: i64(0n) },
    { when: call('gte', [scaled, literal(2 ** 63, FP64)]), then: i64(2n ** 63n - 1n) },
    { when: call('lte', [scaled, literal(-(2 ** 63), FP64)]), then: i64(-(2n ** 63n)) },
  ];
  return fromTicks(conditional(beyond, site.cast(scaled, I64, place)), TIMESTAMP, place);
});

const toDate = ofInput((input, { args, place }, site) => {
  if (isText(input.type) && args.length > 1)
    return cast(byPatterns('parse_timestamp', 'SECOND', args, place), DATE, place);
  return site.cast(isNumeric(input.type) ? site.cast(input, I64, place) : input, DATE, place);
});

const toTime = ofInput((input, { args, place }, site) => {
  if (!isText(input.type)) return constantValue(input) === null ? literal(null, TIME) : site.cast(input, TIME, place);
  return byPatterns('parse_time', 'NANOSECOND', args.length > 1 ? args : [input, ...USUAL_TIME_PATTERNS], place);
});

const toUnixtime = ofInput((input, invocation, site) => {
  const { place } = invocation;
  if (isNumeric(input.type)) return site.cast(input, I64, place);
  return ticksOf(isText(input.type) ? timestampOf(invocation, 0, site) : input, place, 0);
});

const fromUnixtime = ofInput((input, { args, place, limits }, site) => {
  const zone = args.length > 1 ? constantValue(args[1], limits) : 'UTC';
  if (typeof zone !== 'string') throw unsupported('from_unixtime with a zone that is not constant text', place);
  const type = args.length > 1 ? withZone(temporal('timestamp_tz', 0), zone) : temporal('timestamp', 0);
  return fromTicks(site.cast(input, I64, place), type, place);
});

const toLocalTime = ofInput((input, { place }) => {
  if (input.type.kind === 'timestamp') return input;
  if (!isTimestamp(input.type) && constantValue(input) === null) return literal(null, TIMESTAMP);
  return call('local_timestamp', [input, literal(localZoneOf(asWritten(input).type) ?? 'UTC', STRING)], { place });
});

/** A duration has no pattern, but one of two styles. Text is first a timestamp. */
const toChar: Adapt = ({ args, place }, site) => {
  if (args.length !== 2) return undefined;
  if (args.some((arg) => constantValue(arg) === null)) return literal(null, STRING);
  const [input, pattern] = args;
  if (input.type.kind !== 'interval_day')
    return formatted(isText(input.type) ? site.cast(input, TIMESTAMP, place) : input, pattern, place);
  const isIso = call('equal', [call('lower', [pattern]), literal('iso8601', STRING)]);
  const inStyle = (style: string): Expression =>
    call('format_duration', [input], { options: { style: [style] }, place });
  const branches = [
    { when: isIso, then: inStyle('ISO_SECONDS') },
    { when: call('not', [isIso]), then: inStyle('WORDS') },
  ];
  return conditional(branches, literal(null, STRING));
};

const ofIntegers =
  (declared: DataType): Adapt =>
  ({ args, place }, site) => ({
    args: args.map((arg) => (isInteger(arg.type) ? arg : site.cast(arg, I32, place))),
    declared,
  });

/** Unless it is configured otherwise, its clock is UTC's and its timestamp has no zone. */
const clock = (type: DataType): Meanings[string] => ({
  name: 'cast',
  adapt: ({ resolve, place }) =>
    cast(resolve({ kind: 'current_timestamp', type: temporal('timestamp_tz', 9), place }), type, place),
});

export const TIME_FUNCTIONS: Meanings = {
  'now current_timestamp': clock(TIMESTAMP),
  'current_date today': clock(DATE),
  current_time: clock(TIME),
  date_bin: { name: 'round_temporal', adapt: dateBin },
  'date_part datepart': { name: 'extract', adapt: datePart },
  'date_trunc datetrunc': { name: 'round_calendar', adapt: dateTrunc },
  from_unixtime: { name: 'add', adapt: fromUnixtime },
  make_date: { name: 'make_date', adapt: ofIntegers(DATE) },
  make_time: { name: 'make_time', adapt: ofIntegers(temporal('time', 0)) },
  'to_char date_format': { name: 'to_char', adapt: toChar },
  to_date: { name: 'parse_date', adapt: toDate },
  to_local_time: { name: 'local_timestamp', adapt: toLocalTime },
  to_time: { name: 'parse_time', adapt: toTime },
  to_timestamp: { name: 'parse_timestamp', adapt: toTimestamp },
  to_timestamp_seconds: inUnit(0),
  to_timestamp_millis: inUnit(3),
  to_timestamp_micros: inUnit(6),
  to_timestamp_nanos: inUnit(9),
  to_unixtime: { name: 'epoch_seconds', adapt: toUnixtime },
};
