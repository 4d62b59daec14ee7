import fc from 'fast-check';
import { expect, it } from 'vitest';
import { civilFromDays, daysFromCivil } from '../../../src/kernels/values/calendar.js';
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
