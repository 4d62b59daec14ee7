import type { Signature } from '../../ir/functions.js';
import { toInteger } from '../../ir/values.js';
import { DAY, daysInMonth, SECOND, tickOf } from '../../values/calendar.js';
import { CLOCK, ORDINALS, readClock, YEARS } from '../../values/date-fields.js';
import { floorDivide, floorModulo, formatDecimal } from '../../values/exact.js';
import { type Body, daysOf, picosecondsOf } from '../../values/picoseconds.js';
import { isDaylightTime, localTime, timeZone, type TimeZone } from '../../values/time-zone.js';
import { scalar, type ScalarOverload } from '../define.js';
import { BOOL, FP64, I64, text } from '../parameters.js';
import { dateOrTime, instant, time, zoned } from './datetime-parameters.js';

type Field<Result> = (instant: bigint, zone: TimeZone) => Result;

const DATE_FIELDS: Readonly<Record<string, (days: number) => number>> = { ...YEARS, ...ORDINALS };

const TESTS: Readonly<Record<string, Field<boolean>>> = {
  IS_LEAP_YEAR: (at, zone) => daysInMonth(YEARS.YEAR(daysOf(localTime(at, zone))), 2) === 29,
  IS_DST: isDaylightTime,
};

const ofClock = {
  name: 'extract',
  returns: I64,
  enums: ['component'],
  required: ['component'],
  options: { component: Object.keys(CLOCK) },
  implement: (signature: Signature): Body => inZone(signature, numberField(signature)),
};

const ofInstant = {
  ...ofClock,
  enums: ['component', 'indexing'],
  options: {
    component: [...Object.keys({ ...DATE_FIELDS, ...CLOCK }), 'UNIX_TIME', 'TIMEZONE_OFFSET'],
    indexing: ['ONE', 'ZERO'],
  },
};

const test = {
  name: 'extract_boolean',
  returns: BOOL,
  enums: ['component'],
  required: ['component'],
  options: { component: Object.keys(TESTS) },
  implement: (signature: Signature): Body => inZone(signature, TESTS[signature.options.component]),
};

/** Where no zone is given, it is UTC. */
export const extractFunctions: readonly ScalarOverload[] = [
  scalar({ ...ofInstant, variant: 'instant', takes: [instant], canFail: false }),
  scalar({ ...ofInstant, variant: 'zoned', takes: [zoned, text], constantArguments: [1], canFail: true }),
  scalar({ ...ofClock, variant: 'time', takes: [time], canFail: false }),
  scalar({ ...test, variant: 'instant', takes: [instant], canFail: false }),
  scalar({ ...test, variant: 'zoned', takes: [zoned, text], constantArguments: [1], canFail: true }),
  // SQL's EXTRACT(EPOCH ...), which keeps the fraction that UNIX_TIME drops.
  scalar({
    name: 'epoch',
    takes: [dateOrTime],
    returns: FP64,
    canFail: false,
    implement: ({ args: [type] }) => {
      const tick = tickOf(type);
      return ([x]) => Number(formatDecimal(toInteger(x) * tick, 12));
    },
  }),
];

function inZone({ args: [type] }: Signature, field: Field<bigint | boolean>): Body {
  const read = picosecondsOf(type);
  return ([x, zone]) => field(read(x), timeZone(zone as string | undefined));
}

function numberField({ options: { component, indexing } }: Signature): Field<bigint> {
  if (component === 'UNIX_TIME') return (at) => floorDivide(at, SECOND);
  if (component === 'TIMEZONE_OFFSET') return (at, zone) => zone.offsetAt(at) / SECOND;
  if (component in CLOCK) return (at, zone) => readClock(floorModulo(localTime(at, zone), DAY), CLOCK[component]);
  const shift = indexing === 'ZERO' && component in ORDINALS ? 1 : 0;
  return (at, zone) => BigInt(DATE_FIELDS[component](daysOf(localTime(at, zone))) - shift);
}
