import { expect, it } from 'vitest';
import '../../../src/kernels/library/library.js';
import { compute, type Settings } from '../support.js';

const day = (text: string): string => `${text}::date`;
const at = (text: string): string => `${text}::timestamp<6>`;
const inNewYork = (text: string): string => `${text}::timestamp_tz<6,America/New_York>`;
const integers = (...values: number[]): string[] => values.map((value) => `${value}::i32`);
const texts = (...values: string[]): string[] => values.map((value) => `${value}::string`);
const CHRONO = { syntax: 'CHRONO' };

it.each<[string, string[], string, Settings?]>([
  ['dayname', [inNewYork('2024-03-10 23:30')], 'Sunday::string'],
  ['monthname', [day('1969-12-31')], 'December::string'],
  ['last_day', [at('2024-02-10 10:00')], day('2024-02-29')],
  ['add_months', [day('2024-03-31'), '-13::i32'], day('2023-02-28')],
  ['time_bucket', ['PT5H::interval_day<0>', day('2024-02-10')], day('2024-02-09')],
  ['time_bucket', ['P1M::interval_year', at('2024-02-10'), at('2020-01-15 10:00')], at('2024-02-01 00:00:00')],
  ['make_date', integers(1900, 2, 28), day('1900-02-28')],
  ['make_time', [...integers(1, 2), '3.9999996::fp64'], '01:02:04::time<6>'],
  ['make_timestamp', [...integers(2024, 1, 2, 3, 4), '5.5::decimal<2,1>'], at('2024-01-02 03:04:05.5')],
  ['date_diff', [at('1969-12-31 23:30'), at('1970-01-01 00:10')], '1::i64', { unit: 'HOUR' }],
  ['date_diff', [day('2024-01-07'), day('2024-01-08')], '0::i64', { unit: 'WEEK' }],
  ['date_diff', [day('2024-03-10'), inNewYork('2024-03-10 23:30')], '0::i64', { unit: 'DAY' }],
  ['date_sub', [day('2024-02-29'), day('2024-01-31')], '-1::i64', { unit: 'MONTH' }],
  ['date_sub', [at('2024-01-31 10:00'), at('2024-02-29 09:00')], '0::i64', { unit: 'MONTH' }],
  ['months_between', [day('2024-02-29'), day('2023-11-30')], '3.0::fp64'],
  ['months_between', [at('2024-03-16 12:00'), day('2024-01-01')], '2.5::fp64'],
  ['age', [at('2023-01-31 02:00'), at('2024-03-01 01:00')], 'P-1Y-1MT-23H::interval_compound<6>'],
  ['epoch', ['P1Y1M::interval_year'], '34149600.0::fp64'],
  ['epoch_ms', [at('1969-12-31 23:59:59.9984')], '-2::i64'],
  ['epoch_ms', [at('1969-12-31 23:59:59.9984')], '-1::i64', { rounding: 'TRUNCATE' }],
  ['epoch_ms', integers(5), at('1970-01-01 00:00:00.005')],
  ['to_timestamp', ['0.0000025::fp64'], '1970-01-01 00:00:00.000002+00::timestamp_tz<6>'],
  ['to_seconds', ['1.5::fp64'], 'PT1.5S::interval_day<6>'],
  ['interval_part', ['-P1Y2M::interval_year'], '-2::i64', { component: 'MONTH' }],
  [
    'to_char',
    [at('2024-03-01 01:02:03.456789'), '%c %g %n %z::string'],
    '2024-03-01 01:02:03 456 456789000 +00::string',
  ],
  [
    'to_char',
    [inNewYork('2024-03-01 01:02:03.5'), '%+ %f::string'],
    '2024-03-01T01:02:03.500-05:00 500000000::string',
    CHRONO,
  ],
  ['to_char', [day('12345-01-03'), '%F::string'], '+12345-01-03::string', CHRONO],
  ['format_duration', ['-P1DT0.5S::interval_day<3>'], '-1 days 0 hours 0 mins -0.500 secs::string'],
  ['format_interval', ['P1M3DT12H::interval_compound<9>', '2::i32'], '1 mons 2 days 36 hours::string'],
  ['parse_date', texts('2024-03-09 23:30:15-05:00'), day('2024-03-10')],
  ['parse_time', texts('12:15 am'), '00:15:00::time<6>'],
  ['parse_timestamp', texts('69-01-02 10', '%y-%m-%d %H'), at('2069-01-02 00:00:00')],
  ['parse_interval', texts('1.5 months -2h'), 'P1M14DT22H::interval_compound<9>'],
])('%s of %j', (name, args, expected, settings) => {
  expect(compute(name, args, settings)).toBe(expected);
});

it.each<[string, string[], string]>([
  ['make_date', integers(1900, 2, 29), 'there is no date 1900-2-29'],
  ['make_time', integers(1, 60, 0), 'there is no time 1:60:0'],
  ['time_bucket', ['P1M1D::interval_compound<0>', day('2024-01-01')], 'the width of a time bucket'],
  ['parse_timestamp', texts('2024-01-05 10:00'), 'cannot read "2024-01-05 10:00"'],
  ['parse_timestamp', texts('2024-01', '%Y-%m'), 'cannot read "2024-01" with "%Y-%m"'],
  ['parse_timestamp_tz', texts('2021-11-07 01:30:00', 'America/New_York'), 'cannot read'],
])('%s fails for %j', (name, args, message) => {
  expect(() => compute(name, args)).toThrow(message);
});
