import type { Expression } from '../../../../ir/expressions.js';
import { isInterval } from '../../../../values/common-type.js';
import type { Meanings } from '../../dialect/profile.js';
import { type CallFormula, formula, type Formula } from '../formula.js';
import { clockOffset, onClock, typedTime } from './clock.js';
import { unitNamed, unitOf } from './time-units.js';

type Part = (f: Formula, local: Expression) => Expression;

const JULIAN_DAY_OF_1970 = 2_440_588;

const component =
  (...enums: readonly string[]): Part =>
  (f, x) =>
    f.part(x, ...enums);

/** The first century is the years 1 to 100, and there is no century 0. */
const ordinal =
  (years: bigint): Part =>
  (f, x) => {
    const year = f.part(x, 'YEAR');
    const later = f.call('divide', f.call('add', year, years - 1n), years);
    return f.choose(f.call('gt', year, 0n), later, f.call('subtract', f.call('divide', year, years), 1n));
  };

const PARTS: Readonly<Record<string, Part>> = {
  era: (f, x) => f.call('sign', f.call('greatest', f.part(x, 'YEAR'), 0n)),
  millennium: ordinal(1000n),
  century: ordinal(100n),
  decade: (f, x) => f.call('divide', f.part(x, 'YEAR'), 10n),
  year: component('YEAR'),
  isoyear: component('ISO_YEAR'),
  quarter: component('QUARTER', 'ONE'),
  month: component('MONTH', 'ONE'),
  week: component('ISO_WEEK', 'ONE'),
  yearweek: (f, x) => f.call('add', f.call('multiply', f.part(x, 'ISO_YEAR'), 100n), f.part(x, 'ISO_WEEK', 'ONE')),
  day: component('DAY', 'ONE'),
  dayofyear: component('DAY_OF_YEAR', 'ONE'),
  dayofweek: component('SUNDAY_DAY_OF_WEEK', 'ZERO'),
  isodow: component('MONDAY_DAY_OF_WEEK', 'ONE'),
  hour: component('HOUR'),
  minute: component('MINUTE'),
  second: component('SECOND'),
  millisecond: component('MILLISECOND_OF_MINUTE'),
  microsecond: component('MICROSECOND_OF_MINUTE'),
  nanosecond: component('NANOSECOND_OF_MINUTE'),
  julian: (f, x) => f.call('add', f.call('divide', f.call('epoch', x), 86_400), JULIAN_DAY_OF_1970),
};

/** These do not depend on what the clock shows. */
const INSTANT_PARTS: Readonly<Record<string, Part>> = {
  epoch: (f, x) => f.call('epoch', x),
  timezone: clockOffset,
  timezone_hour: (f, x) => f.call('divide', clockOffset(f, x), 3600n),
  timezone_minute: (f, x) => f.call('modulus', f.call('divide', clockOffset(f, x), 60n), 60n),
};

function partOf(f: CallFormula, unit: string, x: Expression): Expression {
  if (isInterval(x.type)) return intervalPart(f, unit, x);
  if (Object.hasOwn(INSTANT_PARTS, unit)) return INSTANT_PARTS[unit](f, typedTime(f, x));
  return Object.hasOwn(PARTS, unit) ? PARTS[unit](f, onClock(f, x)) : f.refuse(`with the part "${unit}"`);
}

/** As for a difference of timestamps, whose whole days are apart from its hours. */
function intervalPart(f: CallFormula, unit: string, x: Expression): Expression {
  if (unit === 'epoch') return f.call('epoch', x);
  const component = unit.replace(/^(milli|micro|nano)second$/, '$&_of_minute').toUpperCase();
  return f.callWith('interval_part', { enums: [component] }, x);
}

const OWN_FUNCTIONS = [...Object.keys(PARTS), 'dayofmonth weekday weekofyear epoch timezone_hour timezone_minute'];

export const TIME_PARTS: Meanings = {
  [OWN_FUNCTIONS.join(' ')]: formula('extract', (f, x) => partOf(f, unitNamed(f.invocation.written), x)),
  'date_part datepart': formula('extract', (f, unit, x) => partOf(f, unitOf(f, unit), x)),
  extract: formula('extract', (f, x) => {
    const { enums } = f.invocation;
    const unit = enums.length === 1 ? unitNamed(enums[0]) : '';
    return [PARTS, INSTANT_PARTS].some((parts) => Object.hasOwn(parts, unit)) ? partOf(f, unit, x) : undefined;
  }),
};
