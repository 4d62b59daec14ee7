import fc from 'fast-check';
import { expect, it } from 'vitest';
import { civilFromDays, daysFromCivil } from '../../../src/values/calendar.js';
import { build, compute, type Settings, valueOf } from '../support.js';

it("has the calendar of JavaScript's Date", () => {
  const anyDay = fc.oneof(fc.integer({ min: -1e8, max: 1e8 }), fc.integer({ min: -50_000, max: 50_000 }));
  const property = fc.property(anyDay, (days) => {
    const date = new Date(days * 86_400_000);
    const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
    expect(civilFromDays(days)).toEqual({ year, month, day });
    expect(daysFromCivil(year, month, day)).toBe(days);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it.each<[string, string[], Settings, string]>([
  ['add', ['1996-01-31::date', 'P1M::interval_year'], {}, '1996-02-29::date'],
  ['subtract', ['1904-02-29::date', 'P4Y::interval_year'], {}, '1900-02-28::date'],
  ['subtract', ['1998-12-01::date', 'P90D::interval_day<6>'], {}, '1998-09-02 00:00:00::timestamp<6>'],
  ['subtract', ['1998-12-01::date', 'P90D::interval_day<6>'], { declared: 'date' }, '1998-09-02::date'],
  ['subtract', ['1970-01-01::date', 'PT1S::interval_day<0>'], { declared: 'date' }, '1969-12-31::date'],
  ['add', ['1969-12-31 23:59:59::timestamp<0>', 'PT0.5S::interval_day<3>'], {}, '1969-12-31 23:59:59.5::timestamp<3>'],
  [
    'add',
    ['1960-01-31 12:00:00::timestamp<6>', 'P1M1D::interval_compound<6>'],
    {},
    '1960-03-01 12:00:00::timestamp<6>',
  ],
  ['add', ['1999-12-31::date', '1::i32'], {}, '2000-01-01::date'],
])('%s%j with %j is %s', (name, args, settings, expected) => {
  expect(compute(name, args, settings)).toBe(expected);
});

it('fails where a moved timestamp leaves its type', () => {
  expect(() => compute('add', ['2262-01-01::timestamp<9>', 'P1Y::interval_year'])).toThrow(
    'overflow in add: 2262-01-01 00:00:00 + P1Y does not fit timestamp<9>',
  );
});

it.each<[string, Record<string, number>]>([
  [
    '1969-12-31 23:58:59.123456789::timestamp<9>',
    { YEAR: 1969, QUARTER: 4, MONTH: 12, DAY: 31, DAY_OF_YEAR: 365, HOUR: 23, MINUTE: 58, SECOND: 59, UNIX_TIME: -61 },
  ],
  [
    '1969-12-31 23:58:59.123456789::timestamp<9>',
    { MILLISECOND: 123, MICROSECOND: 456, NANOSECOND: 789, SUBSECOND: 123456 },
  ],
  ['2021-01-03::date', { ISO_YEAR: 2020, ISO_WEEK: 53, US_YEAR: 2021, US_WEEK: 1, MONDAY_WEEK: 52, SUNDAY_WEEK: 1 }],
  ['2021-01-03::date', { MONDAY_DAY_OF_WEEK: 7, SUNDAY_DAY_OF_WEEK: 1, UNIX_TIME: 1609632000 }],
  ['2024-12-30::date', { ISO_YEAR: 2025, ISO_WEEK: 1 }],
  ['01:02:03::time<6>', { HOUR: 1, MINUTE: 2, SECOND: 3 }],
])('extracts from %s %j', (input, expected) => {
  const actual = Object.keys(expected).map((component) => valueOf(build('extract', [input], { component })));
  expect(actual).toEqual(Object.values(expected).map(BigInt));
});

it('counts from zero where the indexing says so', () => {
  expect(compute('extract', ['2021-01-03::date'], { component: 'MONTH', indexing: 'ZERO' })).toBe('0::i64');
});

it.each<[string, string[], string]>([
  ['add', ['23:30:00::time<0>', 'PT1H0.5S::interval_day<12>'], '00:30:00.5::time<12>'],
  ['add', ['P1M::interval_year', '1900-01-31::date'], '1900-02-28::date'],
  ['add', ['1996-02-29::date', 'P1000000Y::interval_year'], '1001996-02-29::date'],
  ['subtract', ['1969-12-31::date', '1970-03-01::date'], '-60::i64'],
  ['subtract', ['1970-01-02::timestamp<0>', '1969-12-31 23:59:59.5::timestamp<3>'], 'P1DT0.5S::interval_day<3>'],
  ['add_intervals', ['P1D::interval_day<0>', '-PT0.25S::interval_day<3>'], 'PT23H59M59.75S::interval_day<3>'],
  ['add', ['P1Y::interval_year', 'P1D::interval_day<0>'], 'P1Y1D::interval_compound<0>'],
  ['multiply', ['-3::i8', 'P5M::interval_year'], 'P-1Y-3M::interval_year'],
  ['multiply', ['1 day -01:30::interval_day<0>', '2::i64'], 'P1DT21H::interval_day<0>'],
  ['negate', ['2 years 1 month 3.5 seconds::interval_compound<1>'], 'P-2Y-1MT-3.5S::interval_compound<1>'],
  ['lt', ['PT0.999S::interval_day<3>', 'PT1S::interval_day<0>'], 'true::bool'],
  ['epoch', ['1969-12-31 23:59:58.5::timestamp<9>'], '-1.5::fp64'],
  ['equal', ['2021-07-01 12:00 Europe/Paris::timestamp_tz<0>', '2021-07-01T10:00Z::timestamp_tz<0>'], 'true::bool'],
])('%s%j is %s', (name, args, expected) => {
  expect(compute(name, args)).toBe(expected);
});

it('fails where an interval leaves its type', () => {
  expect(() => compute('multiply', ['2147483647::i32', 'P2M::interval_year'])).toThrow('overflow in multiply');
});

it.each([
  ['timestamp<0>', '1969-12-31 23:52:30', 'MINUTE', 15, '1970-01-01', '1969-12-31 23:45:00', '1970-01-01 00:00:00'],
  ['date', '2020-03-15', 'MONTH', 1, '2021-01-31', '2020-02-29', '2020-03-31'],
  ['date', '1955-06-01', 'YEAR', 10, '2000-01-01', '1950-01-01', '1960-01-01'],
  ['date', '2021-01-04', 'WEEK', 2, '2020-12-21', '2021-01-04', '2021-01-04'],
  ['time<12>', '23:59:59.000000000001', 'SECOND', 1, '00:00', '23:59:59', '00:00:00'],
])('finds the multiples around the %s %s', (type, value, unit, multiple, origin, floor, ceiling) => {
  const args = [`${value}::${type}`, `${multiple}::i64`, `${origin}::${type}`];
  expect(compute('round_temporal', args, { rounding: 'FLOOR', unit })).toBe(`${floor}::${type}`);
  expect(compute('round_temporal', args, { rounding: 'CEIL', unit })).toBe(`${ceiling}::${type}`);
});

it.each([
  ['2021-05-16', 'ROUND_TIE_DOWN', 'DAY', 'MONTH', 10, '2021-05-11'],
  ['2021-05-16', 'ROUND_TIE_UP', 'DAY', 'MONTH', 10, '2021-05-21'],
  ['2021-05-15', 'ROUND_TIE_UP', 'DAY', 'MONTH', 10, '2021-05-11'],
  ['1901-05-16', 'FLOOR', 'MONTH', 'YEAR', 3, '1901-04-01'],
  ['2021-01-03', 'FLOOR', 'WEEK', 'ISO_WEEK', 1, '2020-12-28'],
  ['2021-01-03', 'FLOOR', 'WEEK', 'US_WEEK', 1, '2021-01-03'],
])('rounds %s by %s to a %s of its %s', (value, rounding, unit, origin, multiple, expected) => {
  const args = [`${value}::date`, `${multiple}::i64`];
  expect(compute('round_calendar', args, { rounding, unit, origin })).toBe(`${expected}::date`);
});

it('refuses to round to a multiple of 0', () => {
  const settings = { rounding: 'FLOOR', unit: 'DAY', origin: 'YEAR' };
  expect(() => compute('round_calendar', ['2021-01-01::date', '0::i64'], settings)).toThrow('bad multiple');
});
