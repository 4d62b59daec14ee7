import { expect, it, vi } from 'vitest';
import { DAY, SECOND } from '../../../src/values/calendar.js';
import { timeZone } from '../../../src/values/time-zone.js';
import { build, compute, valueOf } from '../support.js';

const NEW_YORK = 'America/New_York::string';
const utc = (text: string, precision = 0) => `${text}+00::timestamp_tz<${precision}>`;

it.each([
  ['2021-07-01 12:00:00', 'America/New_York', '2021-07-01 16:00:00'],
  ['1969-12-31 23:59:59', 'Asia/Kolkata', '1969-12-31 18:29:59'],
  ['1500-06-01 00:00:00', 'America/New_York', '1500-06-01 04:56:02'],
  ['9999-07-01 00:00:00', 'Europe/Berlin', '9999-06-30 22:00:00'],
  ['1000000-07-01 00:00:00', 'Europe/Berlin', '1000000-06-30 22:00:00'],
  ['2021-01-01 00:00:00', 'Etc/GMT+1', '2021-01-01 01:00:00'],
  ['2021-01-01 00:00:00', '-09:30', '2021-01-01 09:30:00'],
  ['2021-11-07 01:30:00', 'America/New_York', '2021-11-07 05:30:00'],
  ['2021-03-14 01:59:59', 'America/New_York', '2021-03-14 06:59:59'],
  ['2021-03-14 03:00:00', 'America/New_York', '2021-03-14 07:00:00'],
])('%s in %s is %s in UTC, and back', (local, zone, instant) => {
  expect(compute('assume_timezone', [`${local}::timestamp<0>`, `${zone}::string`])).toBe(utc(instant));
  expect(compute('local_timestamp', [utc(instant), `${zone}::string`])).toBe(`${local}::timestamp<0>`);
});

it.each([
  ['2021-03-14 02:30:00', 'America/New_York', '2021-03-14 07:30:00'],
  ['2011-12-30 12:00:00', 'Pacific/Apia', '2011-12-30 22:00:00'],
])('moves the skipped %s in %s on by the gap', (local, zone, instant) => {
  expect(compute('assume_timezone', [`${local}::timestamp<0>`, `${zone}::string`])).toBe(utc(instant));
});

it('refuses an unknown zone by name', () => {
  expect(() => compute('local_timestamp', [utc('2021-01-01 00:00:00'), 'Mars/Olympus::string'])).toThrow(
    'unknown time zone: found "Mars/Olympus"',
  );
});

it('asks the platform for days and not for rows', () => {
  const asked = vi.spyOn(Intl.DateTimeFormat.prototype as { readonly format: unknown }, 'format', 'get');
  for (let i = 0n; i < 1000n; i++) timeZone('Asia/Tokyo').offsetAt(19_000n * DAY + i * SECOND);
  expect(asked).toHaveBeenCalledTimes(2);
  asked.mockRestore();
});

it('extracts the fields of the local time', () => {
  const expected = { YEAR: 2020, DAY: 31, HOUR: 21, TIMEZONE_OFFSET: -18_000, UNIX_TIME: 1_609_466_400 };
  const fields = Object.keys(expected).map((component) =>
    valueOf(build('extract', [utc('2021-01-01 02:00:00', 6), NEW_YORK], { component })),
  );
  expect(fields).toEqual(Object.values(expected).map(BigInt));
});

it.each([
  ['IS_LEAP_YEAR', '2021-01-01 02:00:00', 'America/New_York', true],
  ['IS_LEAP_YEAR', '1900-06-01 00:00:00', 'UTC', false],
  ['IS_DST', '2021-03-14 06:59:59', 'America/New_York', false],
  ['IS_DST', '2021-03-14 07:00:00', 'America/New_York', true],
  ['IS_DST', '2021-01-01 00:00:00', 'Australia/Sydney', true],
  ['IS_DST', '2011-07-01 00:00:00', 'Europe/Moscow', false],
])('%s at %s in %s is %s', (component, instant, zone, expected) => {
  expect(valueOf(build('extract_boolean', [utc(instant), `${zone}::string`], { component }))).toBe(expected);
});

it('adds months on the local calendar, and days as elapsed time', () => {
  const start = utc('2021-03-01 02:00:00');
  expect(compute('add', [start, 'P1M::interval_year', NEW_YORK])).toBe(utc('2021-03-29 01:00:00'));
  expect(compute('add', [start, 'P1M::interval_year'])).toBe(utc('2021-04-01 02:00:00'));
  expect(compute('add', [start, 'P28D::interval_day<0>', NEW_YORK])).toBe(utc('2021-03-29 02:00:00'));
});

it.each([
  ['2021-11-07 06:30:00', 'FLOOR', 'HOUR', 1, '2021-11-07 06:00:00'],
  ['2021-11-07 05:30:00', 'FLOOR', 'HOUR', 1, '2021-11-07 05:00:00'],
  ['2021-11-07 20:00:00', 'FLOOR', 'DAY', 1, '2021-11-07 04:00:00'],
  ['2021-11-07 20:00:00', 'CEIL', 'DAY', 1, '2021-11-08 05:00:00'],
  ['2021-03-14 07:10:00', 'FLOOR', 'MINUTE', 150, '2021-03-14 07:00:00'],
])('rounds %s by %s to %s times %i on the wall clock', (instant, rounding, unit, multiple, expected) => {
  const args = [utc(instant), `${multiple}::i64`, NEW_YORK];
  expect(compute('round_calendar', args, { rounding, unit, origin: 'DAY' })).toBe(utc(expected));
});
