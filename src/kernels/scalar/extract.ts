import type { Signature } from '../../ir/functions.js';
import { powerOfTen } from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { scalar, type ScalarOverload } from '../define.js';
import { I64, ofKind } from '../parameters.js';
import { civilFromDays, dayOfWeek, daysFromCivil, MONDAY, SUNDAY, unitsPerDay } from '../values/calendar.js';
import { floorDivide, floorModulo } from '../values/exact.js';

type Components<Input, Output> = Readonly<Record<string, (input: Input) => Output>>;

/** From days since 1970. A week belongs to the year of its fourth day. */
const YEARS: Components<number, number> = {
  YEAR: (days) => civilFromDays(days).year,
  ISO_YEAR: (days) => civilFromDays(days - dayOfWeek(days, MONDAY) + 3).year,
  US_YEAR: (days) => civilFromDays(days - dayOfWeek(days, SUNDAY) + 3).year,
};

/** From days since 1970, counted from 1 unless `indexing` says otherwise. */
const ORDINALS: Components<number, number> = {
  QUARTER: (days) => Math.ceil(civilFromDays(days).month / 3),
  MONTH: (days) => civilFromDays(days).month,
  DAY: (days) => civilFromDays(days).day,
  DAY_OF_YEAR: dayOfYear,
  MONDAY_DAY_OF_WEEK: (days) => dayOfWeek(days, MONDAY) + 1,
  SUNDAY_DAY_OF_WEEK: (days) => dayOfWeek(days, SUNDAY) + 1,
  MONDAY_WEEK: (days) => weekOf(days - dayOfWeek(days, MONDAY)),
  SUNDAY_WEEK: (days) => weekOf(days - dayOfWeek(days, SUNDAY)),
  ISO_WEEK: (days) => weekOf(days - dayOfWeek(days, MONDAY) + 3),
  US_WEEK: (days) => weekOf(days - dayOfWeek(days, SUNDAY) + 3),
};

const SECOND = powerOfTen(12);

/** From picoseconds since midnight. */
const CLOCK: Components<bigint, bigint> = {
  HOUR: (time) => time / (3600n * SECOND),
  MINUTE: (time) => (time / (60n * SECOND)) % 60n,
  SECOND: (time) => (time / SECOND) % 60n,
  MILLISECOND: (time) => (time / powerOfTen(9)) % 1000n,
  MICROSECOND: (time) => (time / powerOfTen(6)) % 1000n,
  NANOSECOND: (time) => (time / powerOfTen(3)) % 1000n,
  PICOSECOND: (time) => time % 1000n,
  SUBSECOND: (time) => (time % SECOND) / powerOfTen(6),
};

const shared = { name: 'extract', returns: I64, required: ['component'], canFail: false, implement };

/** A timestamp with a zone is taken in UTC. */
export const extractFunctions: readonly ScalarOverload[] = [
  scalar({
    ...shared,
    variant: 'instant',
    takes: [ofKind('date', 'timestamp', 'timestamp_tz')],
    enums: ['component', 'indexing'],
    options: {
      component: [...Object.keys({ ...YEARS, ...ORDINALS, ...CLOCK }), 'UNIX_TIME'],
      indexing: ['ONE', 'ZERO'],
    },
  }),
  scalar({
    ...shared,
    variant: 'time',
    takes: [ofKind('time')],
    enums: ['component'],
    options: { component: Object.keys(CLOCK) },
  }),
];

function implement({ args: [type], options: { component, indexing } }: Signature): (args: readonly Value[]) => Value {
  const day = unitsPerDay(type);
  if (component === 'UNIX_TIME') return ([x]) => floorDivide(toInteger(x) * 86_400n, day);
  if (component in CLOCK) return ([x]) => CLOCK[component]((floorModulo(toInteger(x), day) * 86_400n * SECOND) / day);
  const ofDays = YEARS[component] ?? ORDINALS[component];
  const shift = indexing === 'ZERO' && component in ORDINALS ? 1 : 0;
  return ([x]) => BigInt(ofDays(Number(floorDivide(toInteger(x), day))) - shift);
}

function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
}

/** Which occurrence of its weekday in its year the day is. */
function weekOf(days: number): number {
  return Math.ceil(dayOfYear(days) / 7);
}
