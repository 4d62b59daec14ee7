import { MillraceError } from '../../ir/errors.js';
import type { Signature } from '../../ir/functions.js';
import { isText } from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { civilFromDays, DAY, dayOfWeek, daysFromCivil, MONDAY, SUNDAY } from '../../values/calendar.js';
import { CLOCK } from '../../values/date-fields.js';
import { floorDivide, floorModulo } from '../../values/exact.js';
import { type Body, daysOf, fromPicoseconds, picosecondsOf, shiftMonths } from '../../values/picoseconds.js';
import { endOfGap, localTime, occurrences, timeZone, type TimeZone } from '../../values/time-zone.js';
import { type OptionTable, positionsOf, scalar, type ScalarOverload } from '../define.js';
import { integer, type Parameter, text } from '../parameters.js';
import { date, instant, time, zoned } from './datetime-parameters.js';

const ROUNDINGS = ['FLOOR', 'CEIL', 'ROUND_TIE_DOWN', 'ROUND_TIE_UP'];
const CLOCK_UNITS = ['HOUR', 'MINUTE', 'SECOND', 'MILLISECOND', 'MICROSECOND'];
export const MONTHS_IN: Readonly<Record<string, bigint>> = { YEAR: 12n, MONTH: 1n };

/** The first day of the period that a day lies in. */
const PERIODS: Readonly<Record<string, (days: number) => number>> = {
  YEAR: (days) => daysFromCivil(civilFromDays(days).year, 1, 1),
  MONTH: (days) => days - civilFromDays(days).day + 1,
  MONDAY_WEEK: (days) => days - dayOfWeek(days, MONDAY),
  SUNDAY_WEEK: (days) => days - dayOfWeek(days, SUNDAY),
  ISO_WEEK: (days) => days - dayOfWeek(days, MONDAY),
  US_WEEK: (days) => days - dayOfWeek(days, SUNDAY),
};

const OF_INSTANT = { rounding: ROUNDINGS, unit: ['YEAR', 'MONTH', 'WEEK', 'DAY', ...CLOCK_UNITS] };
const OF_TIME = { rounding: ROUNDINGS, unit: ['DAY', ...CLOCK_UNITS] };
const IN_CALENDAR = { ...OF_INSTANT, origin: [...Object.keys(PERIODS), ...OF_TIME.unit] };
const IN_DAY = { ...OF_TIME, origin: OF_TIME.unit };

/**
 * Multiples are counted on the zone's wall clock: by `round_temporal` from its last argument, by `round_calendar`
 * from the start of the `origin` period that the value lies in. Older catalogues give the latter a last date or time
 * with no meaning.
 */
export const datetimeRounding: readonly ScalarOverload[] = [
  rounding('round_temporal', 'instant', [instant, integer, instant], OF_INSTANT),
  rounding('round_temporal', 'zoned', [zoned, integer, text, zoned], OF_INSTANT),
  rounding('round_temporal', 'time', [time, integer, time], OF_TIME),
  rounding('round_calendar', 'instant', [instant, integer], IN_CALENDAR),
  rounding('round_calendar', 'zoned', [zoned, integer, text], IN_CALENDAR),
  rounding('round_calendar', 'time', [time, integer], IN_DAY),
  rounding('round_calendar', 'old_date', [date, integer, date], IN_CALENDAR),
  rounding('round_calendar', 'old_time', [time, integer, time], IN_DAY),
];

function rounding(name: string, variant: string, takes: readonly Parameter[], options: OptionTable): ScalarOverload {
  return scalar({
    name,
    variant,
    takes,
    constantArguments: positionsOf(text, takes),
    returns: ({ args: [type] }) => type,
    options,
    enums: Object.keys(options),
    required: Object.keys(options),
    canFail: true,
    implement: (signature) => fromPicoseconds(name, signature, rounder(name, signature)),
  });
}

function rounder(name: string, { args: types, options: { rounding, unit, origin } }: Signature): Body<bigint> {
  const read = picosecondsOf(types[0]);
  const readOrigin = picosecondsOf(types.at(-1)!);
  const hasZone = types.some(isText);
  return (args) => {
    const multiple = toInteger(args[1]);
    if (multiple <= 0n) {
      throw new MillraceError('execution', `bad multiple for ${name}`, { found: `${multiple}`, expected: '1 or more' });
    }
    const zone = timeZone(hasZone ? (args[2] as string) : undefined);
    const at = read(args[0]);
    const local = localTime(at, zone);
    const start = origin ? startOf(origin, local) : localTime(readOrigin(args.at(-1)!), zone);
    const [below, above] = multiplesAround(local, start, unit, multiple);
    // A repeated hour is two hours, but a day whose midnight repeats is still one day.
    const earlier = instantsOf(below, zone);
    const floor = unit in CLOCK ? earlier.findLast((candidate) => candidate <= at)! : earlier[0];
    if (rounding === 'FLOOR' || floor === at) return floor;
    const ceiling = instantsOf(above, zone).find((candidate) => candidate >= at)!;
    const lean = at - floor - (ceiling - at);
    return rounding === 'CEIL' || lean > 0n || (lean === 0n && rounding === 'ROUND_TIE_UP') ? ceiling : floor;
  };
}

export function lengthOf(unit: string): bigint {
  return unit === 'WEEK' ? 7n * DAY : unit === 'DAY' ? DAY : CLOCK[unit].unit;
}

function startOf(period: string, local: bigint): bigint {
  if (period in PERIODS) return BigInt(PERIODS[period](daysOf(local))) * DAY;
  return local - floorModulo(local, lengthOf(period));
}

/** The last multiple that is not after `local`, and the next. */
function multiplesAround(local: bigint, start: bigint, unit: string, multiple: bigint): readonly [bigint, bigint] {
  if (!(unit in MONTHS_IN)) {
    const step = multiple * lengthOf(unit);
    const below = local - floorModulo(local - start, step);
    return [below, below + step];
  }
  const step = multiple * MONTHS_IN[unit];
  let months = step * floorDivide(monthNumber(local) - monthNumber(start), step);
  if (shiftMonths(start, months) > local) months -= step;
  return [shiftMonths(start, months), shiftMonths(start, months + step)];
}

function monthNumber(local: bigint): bigint {
  const { year, month } = civilFromDays(daysOf(local));
  return BigInt(year * 12 + month);
}

/** A multiple that the clocks skip is reached when they jump. */
function instantsOf(local: bigint, zone: TimeZone): readonly bigint[] {
  const instants = occurrences(local, zone);
  return instants.length > 0 ? instants : [endOfGap(local, zone)];
}
