import type { Signature } from '../../../ir/functions.js';
import type { DataType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { civilFromDays, DAY, daysInMonth, SECOND, tickOf } from '../../../values/calendar.js';
import { commonType, secondDigits } from '../../../values/common-type.js';
import { floorDivide, floorModulo } from '../../../values/exact.js';
import { daysOf, overflow, picosecondsOf, shiftMonths } from '../../../values/picoseconds.js';
import { intervalOf, within } from '../../../values/text-parser.js';
import { localTime, timeZone } from '../../../values/time-zone.js';
import { scalar, type ScalarOverload, type Typing } from '../../define.js';
import { FP64, I64, text } from '../../parameters.js';
import { dateOrTime, instant } from '../../scalar/datetime-parameters.js';
import { monthOf } from './calendar-functions.js';
import { LENGTHS, MONTHS } from './units.js';

/** Takes two times in picoseconds. Undefined is an overflow. */
type Difference = (first: bigint, second: bigint, signature: Signature) => Value | undefined;

/** The days of a month, when a part of one is a fraction. */
export const MONTH_OF_FRACTIONS = 31n * DAY;

const inUnits = {
  takes: [dateOrTime, dateOrTime, text],
  returns: I64,
  options: { unit: Object.keys({ ...MONTHS, ...LENGTHS }) },
  enums: ['unit'],
  required: ['unit'],
};

/** A last argument names the zone on whose clock days and months are counted. Default: UTC. */
export const differences: readonly ScalarOverload[] = [
  difference(
    { ...inUnits, name: 'date_diff', summary: 'How many boundaries of a unit lie between a start and an end.' },
    (start, end, { options }) => within(boundaries(start, end, options.unit), I64),
  ),
  difference(
    { ...inUnits, name: 'date_sub', summary: 'How many whole units pass from a start to an end.' },
    (start, end, { options: { unit } }) =>
      within(unit in MONTHS ? wholeMonths(start, end) / MONTHS[unit] : (end - start) / LENGTHS[unit], I64),
  ),
  difference(
    {
      name: 'months_between',
      summary: 'The months from the second time to the first, with a fraction in months of 31 days.',
      takes: [instant, instant, text],
      returns: FP64,
    },
    monthsBetween,
  ),
  difference(
    {
      name: 'age',
      summary: 'The interval from the second time to the first, in months, days and the rest.',
      takes: [instant, instant, text],
      returns: ({ args: [type] }) => ({ kind: 'interval_compound', precision: secondDigits(type), nullable: false }),
    },
    (end, start, { result }) => {
      const sign = end < start ? -1n : 1n;
      const [months, rest] = end < start ? age(end, start) : age(start, end);
      return intervalOf(sign * months, (sign * rest) / tickOf(result), result);
    },
  ),
];

/** Hours and less are elapsed time, whatever the clocks do. */
export function isElapsed(unit: string | undefined): boolean {
  return unit !== undefined && unit in LENGTHS && LENGTHS[unit] < DAY;
}

function difference(typing: Typing, compute: Difference): ScalarOverload {
  return scalar({
    ...typing,
    optional: 1,
    unify: alike,
    constantArguments: [2],
    canFail: true,
    implement: (signature) => {
      const read = picosecondsOf(signature.args[0]);
      return (args) => {
        const zone = timeZone(args[2] as string | undefined);
        const [first, second] = [args[0], args[1]].map((x) =>
          isElapsed(signature.options.unit) ? read(x) : localTime(read(x), zone),
        );
        return compute(first, second, signature) ?? overflow(typing.name, signature, args);
      };
    },
  });
}

function alike([first, second, ...zone]: readonly DataType[]): readonly DataType[] | undefined {
  const type = commonType([first, second]);
  return type && (zone.length === 0 || type.kind === 'timestamp_tz') ? [type, type, ...zone] : undefined;
}

/** Weeks have no boundaries: they are seven days, from wherever the start is. */
function boundaries(start: bigint, end: bigint, unit: string): bigint {
  if (unit === 'WEEK') return boundaries(start, end, 'DAY') / 7n;
  const count = (time: bigint): bigint => {
    if (unit in LENGTHS) return floorDivide(time, LENGTHS[unit]);
    return MONTHS[unit] > 12n
      ? floorDivide(monthOf(time), 12n) / (MONTHS[unit] / 12n)
      : floorDivide(monthOf(time), MONTHS[unit]);
  };
  return count(end) - count(start);
}

function wholeMonths(start: bigint, end: bigint): bigint {
  if (end < start) return -wholeMonths(end, start);
  const months = monthOf(end) - monthOf(start);
  return shiftMonths(start, months) > end ? months - 1n : months;
}

/** The same day of two months, or the last of both, gives whole months at any time of day. */
function monthsBetween(end: bigint, start: bigint): number {
  const [to, from] = [end, start].map((time) => civilFromDays(daysOf(time)));
  const months = Number(monthOf(end) - monthOf(start));
  if (to.day === from.day || [to, from].every(({ year, month, day }) => day === daysInMonth(year, month)))
    return months;
  return months + Number(intoMonth(end) / SECOND - intoMonth(start) / SECOND) / Number(MONTH_OF_FRACTIONS / SECOND);
}

/** A month that is not yet full has the length of the one that the start lies in. */
function age(start: bigint, end: bigint): readonly [months: bigint, rest: bigint] {
  const [months, rest] = [monthOf(end) - monthOf(start), intoMonth(end) - intoMonth(start)];
  const { year, month } = civilFromDays(daysOf(start));
  return rest < 0n ? [months - 1n, rest + BigInt(daysInMonth(year, month)) * DAY] : [months, rest];
}

function intoMonth(time: bigint): bigint {
  return BigInt(civilFromDays(daysOf(time)).day - 1) * DAY + floorModulo(time, DAY);
}
