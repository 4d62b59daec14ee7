import { type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, isNumeric, isText } from '../../../../ir/types.js';
import { localZoneOf, zoneOf } from '../../../../ir/zones.js';
import { call } from '../../../../kernels/calls.js';
import { cast, statedCast } from '../../../../kernels/coerce.js';
import { I64, STRING } from '../../../../kernels/parameters.js';
import { temporal } from '../../../../kernels/scalar/datetime-parameters.js';
import { isInterval, isTemporal, secondDigits } from '../../../../values/common-type.js';
import { constantValue } from '../../../lower/constant-value.js';
import { withDays } from '../../dialect/interval-days.js';
import type { CastMeaning } from '../../dialect/profile.js';
import { daysOf, folded, withKnownDays } from './time-intervals.js';
import { fromTicks, hasTicks, isTimestamp, ticksOf, truncated, unitOf } from './time-ticks.js';

/** Arrow writes 0, 3, 6 or 9 digits of a second. */
const PATTERNS: Partial<Record<DataType['kind'], string>> = {
  date: '%F',
  time: '%T%.f',
  timestamp: '%FT%T%.f',
  timestamp_tz: '%FT%T%.f%#z',
};

/** Text that our own cast reads as Arrow does, so that a plan with such constants needs no library. */
const USUAL_TEXT: Partial<Record<DataType['kind'], RegExp>> = {
  date: /^\d{4}-\d\d-\d\d$/,
  time: /^\d\d:\d\d(:[0-5]\d(\.\d+)?)?$/,
  timestamp: /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d:[0-5]\d(\.\d+)?)?$/,
};

/** The casts of a timestamp in a zone to a zone that the plan omits. They keep the first, as the analyzer's casts do. */
const castsToSomeZone = new WeakSet<Expression>();

/** For an operand that the analyzer never casts. Such a cast is then an AT TIME ZONE, and the plan means UTC. */
export function asWritten(operand: Expression): Expression {
  if (!castsToSomeZone.has(operand)) return operand;
  const precision = secondDigits(operand.type);
  // By way of a timestamp with no zone, as a plan's cast cannot name another.
  return cast(cast(operand, temporal('timestamp', precision)), temporal('timestamp_tz', precision));
}

export const temporalCast: CastMeaning = (given, to, place, site) => {
  const input = to.kind === 'timestamp_tz' ? given : asWritten(given);
  const from = input.type;
  if (isText(from) && isTemporal(to)) return parsed(input, to, place);
  if (isTemporal(from) && isText(to)) return cast(printed(input, place), to, place);
  if (hasTicks(from) && isNumeric(to)) return site.cast(ticksOf(input, place), to, place);
  if (isNumeric(from) && hasTicks(to)) return fromTicks(site.cast(input, I64, place), to, place);
  if (isTimestamp(from) && isTimestamp(to)) return betweenTimestamps(input, to, place);
  if (input !== given) return statedCast(input, to, place);
  return isInterval(from) && to.kind === 'interval_compound' ? withKnownDays(cast(input, to, place)) : undefined;
};

export function formatted(input: Expression, pattern: Expression, place: string): Expression {
  return call('to_char', [input, pattern], { options: { syntax: ['CHRONO'] }, place });
}

function betweenTimestamps(input: Expression, to: DataType, place: string): Expression {
  const result = statedCast(truncated(input, secondDigits(to), place), to, place);
  if (zoneOf(to) !== undefined || localZoneOf(result.type) === undefined) return result;
  // It may be the input itself, which is no such cast.
  const marked = { ...result };
  castsToSomeZone.add(marked);
  return marked;
}

function printed(input: Expression, place: string): Expression {
  const pattern = PATTERNS[input.type.kind];
  if (pattern) return formatted(input, literal(pattern, STRING), place);
  if (input.type.kind === 'interval_day') return call('format_duration', [input], { place });
  return call('format_interval', [input, daysOf(input, 'the text of', place)], { place });
}

function parsed(input: Expression, to: DataType, place: string): Expression {
  const text = constantValue(input);
  const usual = USUAL_TEXT[isTimestamp(to) ? 'timestamp' : to.kind];
  if (text === null || (typeof text === 'string' && usual?.test(text))) return statedCast(input, to, place);
  if (to.kind === 'date') return call('parse_date', [input], { place });
  if (isInterval(to)) {
    const onlyDays = call('parse_interval', [input], { options: { fields: ['DAYS'] }, place });
    const days = call('interval_part', [onlyDays], { enums: ['DAY'], place });
    return withDays(cast(call('parse_interval', [input], { place }), to, place), folded(days));
  }
  const details = { enums: [unitOf(to)], place };
  if (to.kind !== 'timestamp_tz') return cast(call(`parse_${to.kind}`, [input], details), to, place);
  return statedCast(call('parse_timestamp_tz', [input, literal(localZoneOf(to) ?? 'UTC', STRING)], details), to, place);
}
