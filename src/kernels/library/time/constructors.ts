import { MillraceError } from '../../../ir/errors.js';
import { type DataType, isInteger, isNumeric, simpleType } from '../../../ir/types.js';
import { toInteger, type Value } from '../../../ir/values.js';
import { DAY, daysFromCivil, isCivilDate } from '../../../values/calendar.js';
import { type Body, fromPicoseconds } from '../../../values/picoseconds.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { FP64, integer, type Parameter } from '../../parameters.js';
import { temporal } from '../../scalar/datetime-parameters.js';
import { LENGTHS, MICROSECOND } from './units.js';

export const MICROSECONDS_PER_MINUTE = 60_000_000;
/** Beyond every type's range, and well within exact arithmetic on numbers. */
const MOST_YEARS = 1e9;

/** An integer, or any other number as a float. */
export const amount: Parameter = {
  label: 'number',
  admit: (type) => (isInteger(type) ? type : isNumeric(type) ? FP64 : undefined),
};

const ofDate = [integer, integer, integer];
const ofTime = [integer, integer, amount];

export const constructors: readonly ScalarOverload[] = [
  making('make_date', 'The date with this year, month and day.', ofDate, simpleType('date'), midnight),
  making('make_time', 'The time with this hour, minute and second.', ofTime, temporal('time', 6), timeOfDay),
  making(
    'make_timestamp',
    'The timestamp with this year, month, day, hour, minute and second.',
    [...ofDate, ...ofTime],
    temporal('timestamp', 6),
    (args) => midnight(args.slice(0, 3)) + timeOfDay(args.slice(3)),
  ),
];

function making(
  name: string,
  summary: string,
  takes: readonly Parameter[],
  returns: DataType,
  body: Body<bigint>,
): ScalarOverload {
  return scalar({
    name,
    summary,
    takes,
    returns,
    canFail: true,
    implement: (signature) => fromPicoseconds(name, signature, body),
  });
}

function midnight(parts: readonly Value[]): bigint {
  const [year, month, day] = parts.map(Number);
  if (Math.abs(year) <= MOST_YEARS && isCivilDate(year, month, day))
    return BigInt(daysFromCivil(year, month, day)) * DAY;
  throw new MillraceError('execution', `there is no date ${[year, month, day].join('-')}`);
}

/** Seconds are rounded to microseconds, and 60 of them are the next minute. */
function timeOfDay(parts: readonly Value[]): bigint {
  const [hour, minute, second] = parts.map(Number);
  const microseconds = Math.floor(second * 1e6 + 0.5);
  if (hour >= 0 && minute >= 0 && minute < 60 && microseconds >= 0 && microseconds <= MICROSECONDS_PER_MINUTE) {
    const time =
      toInteger(hour) * LENGTHS.HOUR + toInteger(minute) * LENGTHS.MINUTE + BigInt(microseconds) * MICROSECOND;
    if (time < DAY) return time;
  }
  throw new MillraceError('execution', `there is no time ${[hour, minute, second].join(':')}`);
}
