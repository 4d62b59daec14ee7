// Arrow reads an instant on the clock of its column's zone, as Millrace does.
import type { Expression } from '../../../../ir/expressions.js';
import { zoneOf } from '../../../../ir/zones.js';
import { secondDigits } from '../../../../values/common-type.js';
import type { Meaning, Meanings } from '../../dialect/profile.js';
import { formula, type Formula } from '../formula.js';

const PARTS = {
  day_of_week: ['MONDAY_DAY_OF_WEEK', 'ZERO'],
  day_of_year: ['DAY_OF_YEAR', 'ONE'],
  'week iso_week': ['ISO_WEEK', 'ONE'],
  iso_year: ['ISO_YEAR'],
  us_week: ['US_WEEK', 'ONE'],
  us_year: ['US_YEAR'],
  millisecond: ['MILLISECOND'],
  microsecond: ['MICROSECOND'],
  nanosecond: ['NANOSECOND'],
};

const UNITS = 'year quarter day hour minute second millisecond microsecond nanosecond'.split(' ');

function localTime(f: Formula, x: Expression): Expression {
  return x.type.kind === 'timestamp_tz' ? f.call('local_timestamp', x, zoneOf(x.type) ?? 'UTC') : x;
}

/** With as many digits after the seconds as the type has. */
export function timeText(f: Formula, x: Expression, pattern: string, zone = ''): Expression {
  const fraction = secondDigits(x.type) > 0 ? `%.${secondDigits(x.type)}f` : '';
  return f.callWith('to_char', { options: { syntax: ['CHRONO'] } }, x, pattern + fraction + zone);
}

const rounded = (rounding: string): Meaning =>
  formula('round_calendar', (f, x) => f.callWith('round_calendar', { enums: [rounding, 'DAY', 'DAY'] }, x, 1n));

const between = (unit: string, count = (_: Formula, x: Expression): Expression => x): Meaning =>
  formula(
    'date_diff',
    (f, ...ends) => f.callWith('date_diff', { enums: [unit] }, ...ends.map((x) => count(f, localTime(f, x)))),
    2,
  );

const monday = (f: Formula, x: Expression): Expression =>
  f.callWith('round_calendar', { enums: ['FLOOR', 'WEEK', 'MONDAY_WEEK'] }, x, 1n);

export const TIME: Meanings = {
  ...Object.fromEntries(
    Object.entries(PARTS).map(([names, enums]) => [names, { name: 'extract', adapt: () => ({ enums }) }]),
  ),
  subsecond: formula('extract', (f, x) =>
    f.call('divide', f.call('modulus', f.part(x, 'NANOSECOND_OF_MINUTE'), 1_000_000_000n), 1e9),
  ),
  is_leap_year: { name: 'extract_boolean', adapt: () => ({ enums: ['IS_LEAP_YEAR'] }) },
  is_dst: { name: 'extract_boolean', adapt: () => ({ enums: ['IS_DST'] }) },
  local_timestamp: formula('local_timestamp', localTime),
  floor_temporal: rounded('FLOOR'),
  ceil_temporal: rounded('CEIL'),
  round_temporal: rounded('ROUND_TIE_UP'),
  strftime: formula('to_char', (f, x) => timeText(f, x, '%Y-%m-%dT%H:%M:%S')),
  ...Object.fromEntries(UNITS.map((unit) => [`${unit}s_between`, between(unit.toUpperCase())])),
  weeks_between: between('WEEK', monday),
};
