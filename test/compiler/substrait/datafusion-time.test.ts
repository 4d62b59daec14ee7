import { expect, it } from 'vitest';
import '../../../src/kernels/library/library.js';
import * as p from '../../support/plans.js';
import { bare, onOneRow, run } from './harness.js';

const { field, fn, lit, str } = p;
const written = (rel: p.Json): p.Json => p.producedBy('datafusion', 85, bare(rel));
const asText = (value: p.Json): p.Json => p.cast(value, 'string');
const at = (iso: string): p.Json => lit({ precisionTimestamp: { precision: 3, value: String(Date.parse(`${iso}Z`)) } });
const interval = (days: number, hours: number): p.Json =>
  lit({ intervalCompound: { intervalDayToSecond: { days, seconds: 3600 * hours, precision: 9 } } });

const date = lit({ date: 19_791 });
const early = at('1969-12-31T23:59:58.500');
const duration = fn('subtract', at('1970-01-03T00:00:00'), early);
const beforeSpring = fn('from_unixtime', p.i64(1_710_003_600), str('America/New_York'));

it.each<[string, p.Json, string]>([
  ['a timestamp as text', early, '1969-12-31T23:59:58.500'],
  ['a date moves by whole days', fn('subtract', date, interval(0, 36)), '2024-03-08'],
  ['a day in a zone is one of the calendar', fn('add', beforeSpring, interval(1, 0)), '2024-03-10T12:00:00-04:00'],
  ['24 hours are elapsed time', fn('add', beforeSpring, interval(0, 24)), '2024-03-10T13:00:00-04:00'],
  ['a duration as text', duration, '2 days 0 hours 0 mins 1.500 secs'],
  ['the hours of a duration are all of it', fn('date_part', str('hour'), duration), '48'],
  ['a duration is less than any day', fn('lt', duration, interval(1, 0)), 'true'],
  ['digits are dropped toward 1970', fn('to_timestamp_seconds', early), '1969-12-31T23:59:59'],
  ['a timestamp as a number counts its ticks', p.cast(early, 'i64'), '-1500'],
  ['bins start in 1970', fn('date_bin', interval(7, 0), date), '2024-03-07T00:00:00'],
  ['the first pattern that fits', fn('to_date', str('9/3/2024'), str('%d/%m/%Y %R'), str('%d/%m/%Y')), '2024-03-09'],
])('follows DataFusion: %s', (_, expression, expected) => {
  expect(run(written(onOneRow(asText(expression))))).toEqual([[expected]]);
});

it('keeps the days of a constant interval in a column, and refuses to guess those of any other', () => {
  const moved = (rel: p.Json): unknown =>
    run(written(p.project(rel, asText(fn('add', beforeSpring, field(0))))))[0]![1];
  expect(moved(onOneRow(interval(1, 0)))).toBe('2024-03-10T12:00:00-04:00');
  const parsed = p.cast(field(0), 'interval_compound<9>');
  expect(() => moved(p.emit(p.project(onOneRow(str('1 day')), parsed), 1))).toThrow('a column of intervals');
});
