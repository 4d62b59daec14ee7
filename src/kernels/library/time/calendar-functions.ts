import { MillraceError } from '../../../ir/errors.js';
import type { Signature } from '../../../ir/functions.js';
import { simpleType } from '../../../ir/types.js';
import { toInteger } from '../../../ir/values.js';
import { civilFromDays, DAY, dayOfWeek, daysFromCivil, daysInMonth, SUNDAY, tickOf } from '../../../values/calendar.js';
import { isInstant } from '../../../values/common-type.js';
import { intervalParts } from '../../../values/conversion.js';
import { floorModulo } from '../../../values/exact.js';
import { type Body, daysOf, fromPicoseconds, picosecondsOf, shiftMonths } from '../../../values/picoseconds.js';
import { DAY_NAMES, MONTH_NAMES } from '../../../values/time-pattern.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { integer, type Parameter, STRING } from '../../parameters.js';
import { instant, interval } from '../../scalar/datetime-parameters.js';

const DATE = simpleType('date');

/** A timestamp is cast to its date, on the clock of its zone. */
const asDate: Parameter = { label: 'date or timestamp', admit: (type) => (isInstant(type) ? DATE : undefined) };

/** Buckets of days and less start on a Monday, and those of months with a year. Both are in January. */
export const FIRST_BUCKET_DAY = BigInt(daysFromCivil(2000, 1, 3));

export const calendarFunctions: readonly ScalarOverload[] = [
  total('dayname', [asDate], STRING, (days: number) => DAY_NAMES[dayOfWeek(days, SUNDAY)], {
    summary: 'The English name of the day of the week.',
  }),
  total('monthname', [asDate], STRING, (days: number) => MONTH_NAMES[civilFromDays(days).month - 1], {
    summary: 'The English name of the month.',
  }),
  scalar({
    name: 'last_day',
    summary: 'The last day of the month that a date lies in.',
    takes: [asDate],
    returns: DATE,
    canFail: true,
    implement: (signature) =>
      fromPicoseconds('last_day', signature, ([days]) => {
        const { year, month } = civilFromDays(days as number);
        return BigInt(daysFromCivil(year, month, daysInMonth(year, month))) * DAY;
      }),
  }),
  scalar({
    name: 'add_months',
    summary: 'The same day so many months later, or the last day of that month if it is shorter.',
    takes: [asDate, integer],
    returns: DATE,
    canFail: true,
    implement: (signature) =>
      fromPicoseconds('add_months', signature, ([days, months]) =>
        shiftMonths(toInteger(days) * DAY, toInteger(months)),
      ),
  }),
  scalar({
    name: 'time_bucket',
    summary: "The start of the bucket of a given width that a time lies in, counted on UTC's clock from an origin.",
    takes: [interval, instant, instant],
    optional: 1,
    constantArguments: [0],
    returns: ({ args }) => args[1],
    canFail: true,
    implement: (signature) => fromPicoseconds('time_bucket', signature, bucketStart(signature)),
  }),
];

/** Months since January of the year 0. */
export function monthOf(time: bigint): bigint {
  const { year, month } = civilFromDays(daysOf(time));
  return BigInt(year * 12 + month - 1);
}

/** Buckets of months start on the first, whatever the origin's day. */
function bucketStart({ args: [widthType, ...types] }: Signature): Body<bigint> {
  const [read, readOrigin] = types.map(picosecondsOf);
  return ([width, x, origin]) => {
    const [months, units] = intervalParts(width, widthType);
    if (!(months === 0 ? units > 0n : months > 0 && units === 0n)) {
      throw new MillraceError('execution', 'the width of a time bucket must be positive, and either months or less');
    }
    const [at, start] = [read(x), origin === undefined ? FIRST_BUCKET_DAY * DAY : readOrigin(origin)];
    if (months === 0) return at - floorModulo(at - start, units * tickOf(widthType));
    const first = monthOf(at) - floorModulo(monthOf(at) - monthOf(start), BigInt(months));
    return shiftMonths(0n, first - monthOf(0n));
  };
}
