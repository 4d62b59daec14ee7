import { powerOfTen } from '../../../ir/types.js';
import { toInteger } from '../../../ir/values.js';
import { DAY, SECOND, tickOf } from '../../../values/calendar.js';
import { secondDigits } from '../../../values/common-type.js';
import { intervalParts } from '../../../values/conversion.js';
import { YEARS } from '../../../values/date-fields.js';
import { absolute, divideRounded, formatDecimal } from '../../../values/exact.js';
import { picosecondsOf } from '../../../values/picoseconds.js';
import { keepingLast } from '../../../values/time-pattern.js';
import { digits, formatOffset, type Moment, timeWriter, type Writer, WRITERS } from '../../../values/time-writer.js';
import { timeZone } from '../../../values/time-zone.js';
import { pad } from '../../../values/to-text.js';
import { scalar, type ScalarDefinition, type ScalarOverload } from '../../define.js';
import { integer, ofKind, STRING, text } from '../../parameters.js';
import { dateOrTime, interval, zoned } from '../../scalar/datetime-parameters.js';
import { SYNTAXES } from './pattern-syntaxes.js';
import { LENGTHS } from './units.js';

const { HOUR, MINUTE, NANOSECOND } = LENGTHS;

const nanoseconds = ({ time }: Moment): number => Number((time % SECOND) / NANOSECOND);
const fraction = (moment: Moment, width: number): string => pad(nanoseconds(moment), 9).slice(0, width);
const offsetMinutes = ({ offset }: Moment): number => Number(divideRounded(offset, MINUTE));
const withColon = (moment: Moment): string => formatOffset(offsetMinutes(moment), ':');
const toTheSecond: Writer = (moment) =>
  `${WRITERS.z(moment, ':')}:${pad(absolute(moment.offset % MINUTE) / SECOND, 2)}`;

const FRACTIONS = Object.fromEntries(
  [3, 6, 9].flatMap((width): [string, Writer][] => [
    [`${width}f`, (moment): string => fraction(moment, width)],
    [`.${width}f`, (moment): string => `.${fraction(moment, width)}`],
  ]),
);

const WRITERS_BY_SYNTAX: Readonly<Record<string, Readonly<Record<string, Writer>>>> = {
  ISO: { ...WRITERS, ...FRACTIONS, z: (moment) => WRITERS.z(moment, ':').replace(/:00$/, '') },
  CHRONO: {
    ...WRITERS,
    ...FRACTIONS,
    f: digits(9, nanoseconds),
    '.f': (moment) => `.${fraction(moment, 9)}`.replace(/\.?(000)+$/, ''),
    q: digits(1, ({ month }) => Math.ceil(month / 3)),
    G: signedYear(({ days }) => YEARS.ISO_YEAR(days)),
    Y: signedYear(({ year }) => year),
    z: (moment) => formatOffset(offsetMinutes(moment), ''),
    ':z': withColon,
    '::z': toTheSecond,
    ':::z': (moment) => WRITERS.z(moment, '').slice(0, 3),
    '#z': (moment) => (moment.offset === 0n ? 'Z' : withColon(moment)),
    Z: (moment) => toTheSecond(moment, '').replace(/:00$/, ''),
  },
};

const toChar: Omit<ScalarDefinition, 'takes'> = {
  name: 'to_char',
  summary: 'A date, time or timestamp as text, by a pattern of `%` conversions.',
  returns: STRING,
  options: { syntax: Object.keys(SYNTAXES) },
  constantArguments: [1, 2],
  canFail: true,
  implement: ({ args: [type], options: { syntax = 'ISO' } }) => {
    const read = picosecondsOf(type);
    const writerFor = keepingLast((format) => timeWriter(format, SYNTAXES[syntax], WRITERS_BY_SYNTAX[syntax]));
    return ([x, format, zone]) => writerFor(format as string)(read(x), timeZone(zone as string | undefined));
  },
};

export const formattingFunctions: readonly ScalarOverload[] = [
  scalar({ ...toChar, variant: 'local', takes: [dateOrTime, text] }),
  scalar({ ...toChar, variant: 'zoned', takes: [zoned, text, text] }),
  scalar({
    name: 'format_duration',
    summary: 'Elapsed time as text: `1 days 2 hours 0 mins 3.500 secs`, or `PT93603.5S`.',
    takes: [ofKind('interval_day')],
    returns: STRING,
    options: { style: ['WORDS', 'ISO_SECONDS'] },
    canFail: false,
    implement: ({ args: [type], options }) => {
      const write = options.style ? durationInSeconds : durationInWords;
      return ([ticks]) => write(ticks as bigint, secondDigits(type));
    },
  }),
  scalar({
    name: 'format_interval',
    summary: 'An interval as text such as `1 mons 2 days 36 hours`, given how many of its days are written as days.',
    takes: [interval, integer],
    returns: STRING,
    canFail: false,
    implement:
      ({ args: [type] }) =>
      ([x, days]) => {
        const [months, units] = intervalParts(x, type);
        return intervalInWords(BigInt(months), toInteger(days), units * tickOf(type) - toInteger(days) * DAY);
      },
  }),
];

/** A year that has not four digits has a sign. */
function signedYear(field: (moment: Moment) => number): Writer {
  const write = digits(4, field);
  return (moment, flag) => (field(moment) > 9999 ? '+' : '') + write(moment, flag).replace(/^-( +)/, '$1-');
}

function durationInWords(ticks: bigint, precision: number): string {
  const minute = 60n * powerOfTen(precision);
  const minutes = ticks / minute;
  const seconds = formatDecimal(ticks % minute, precision);
  return `${minutes / 1440n} days ${(minutes / 60n) % 24n} hours ${minutes % 60n} mins ${seconds} secs`;
}

function durationInSeconds(ticks: bigint, precision: number): string {
  if (ticks === 0n) return 'P0D';
  const seconds = formatDecimal(absolute(ticks), precision);
  return `${ticks < 0n ? '-' : ''}PT${precision > 0 ? seconds.replace(/\.?0*$/, '') : seconds}S`;
}

function intervalInWords(months: bigint, days: bigint, rest: bigint): string {
  const counts = { mons: months, days, hours: rest / HOUR, mins: (rest % HOUR) / MINUTE };
  const parts = Object.entries(counts).flatMap(([unit, count]) => (count === 0n ? [] : `${count} ${unit}`));
  const last = (rest % MINUTE) / NANOSECOND;
  return [...parts, ...(last === 0n ? [] : [`${formatDecimal(last, 9)} secs`])].join(' ') || '0 secs';
}
