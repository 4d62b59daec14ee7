import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SECOND } from '../../../src/values/calendar.js';
import { timeReader } from '../../../src/values/time-reader.js';
import { timeWriter } from '../../../src/values/time-writer.js';
import { UTC } from '../../../src/values/time-zone.js';
import { build, compute, valueOf } from '../support.js';

const texts = (...values: string[]) => values.map((value) => `${value}::string`);

it.each([
  ['%F %T.%f', '1967-01-01 00:04:05.678900'],
  ['%a %A %b %B %h', 'Sun Sunday Jan January Jan'],
  ['%C|%y|%G|%g|%V|%U|%W|%u|%w|%j', '19|67|1966|66|52|01|00|7|0|001'],
  ['%I|%l|%k|%p|%P|%e|%-d|%_m|%^b', '12|12| 0|AM|am| 1|1| 1|JAN'],
  ['%c|%D|%r|%R|%Ey|%%|%s', 'Sun Jan  1 00:04:05 1967|01/01/67|12:04:05 AM|00:04|67|%|-94694155'],
])('writes %s', (format, expected) => {
  expect(valueOf(build('strftime', ['1967-01-01 00:04:05.6789::timestamp<4>', ...texts(format)]))).toBe(expected);
});

it('writes the local time of a zone', () => {
  const args = ['2021-01-01 00:00:00::timestamp_tz<6>', ...texts('%F %R %z %:z', 'Pacific/Marquesas')];
  expect(valueOf(build('strftime', args))).toBe('2020-12-31 14:30 -0930 -09:30');
});

it.each([
  ['strptime_date', texts('29 february  1904', '%d %B %Y'), '1904-02-29::date'],
  ['strptime_date', texts('19691231', '%Y%m%d'), '1969-12-31::date'],
  ['strptime_date', texts('1/2/68', '%D'), '2068-01-02::date'],
  ['strptime_time', [...texts('12:30:01.98 AM', '%I:%M:%S.%f %p'), '1::i8'], '00:30:01.9::time<6>'],
  ['strptime_timestamp', texts('2021-07-01 12', '%F %H', 'Europe/Paris'), '2021-07-01 10:00:00+00::timestamp_tz<6>'],
  ['strptime_timestamp', texts('2021-07-01 -0130', '%F %z', 'Asia/Tokyo'), '2021-07-01 01:30:00+00::timestamp_tz<6>'],
  ['strptime_timestamp', texts('2021-07-01 Asia/Tokyo', '%F %Z'), '2021-06-30 15:00:00+00::timestamp_tz<6>'],
])('%s%j is %s', (name, args, expected) => {
  expect(compute(name, args)).toBe(expected);
});

it.each([
  ['1900-02-29', '%F', 'cannot read "1900-02-29" with the time format "%F"'],
  ['2021-01-01 x', '%F', 'cannot read'],
  ['2021 366', '%Y %j', 'cannot read'],
  ['2021', '%Q', 'unknown conversion "%Q"'],
  ['2021', '%Y%', 'unknown conversion "%"'],
])('refuses %s as %s', (text, format, message) => {
  expect(() => compute('strptime_date', texts(text, format))).toThrow(message);
});

it.each(['%F %T', '%c', '%Y %j %r', '%G-W%V-%u %T', '%Y %U %a %T', '%Y %W %w %T', '%s'])('reads back %s', (format) => {
  const [write, read] = [timeWriter(format), timeReader(format)];
  const property = fc.property(fc.bigInt(-(10n ** 11n), 10n ** 11n), (seconds) => {
    expect(read(write(seconds * SECOND, UTC))?.local).toBe(seconds * SECOND);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
