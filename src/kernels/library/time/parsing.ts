import { MillraceError } from '../../../ir/errors.js';
import type { Signature } from '../../../ir/functions.js';
import { type DataType, formatType, simpleType, withNullable } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { DAY, tickOf } from '../../../values/calendar.js';
import { type Body, fromPicoseconds } from '../../../values/picoseconds.js';
import { intervalOf } from '../../../values/text-parser.js';
import { keepingLast, quoted } from '../../../values/time-pattern.js';
import { instantOf, timeZone, UTC } from '../../../values/time-zone.js';
import { scalar, type ScalarOverload, type Typing } from '../../define.js';
import { text } from '../../parameters.js';
import { temporal } from '../../scalar/datetime-parameters.js';
import { readDate, readInterval, readTime, readTimestamp } from './arrow-grammar.js';
import { patternReader } from './pattern-reader.js';

const PRECISIONS: Readonly<Record<string, number>> = { MICROSECOND: 6, SECOND: 0, MILLISECOND: 3, NANOSECOND: 9 };

const time = { name: 'parse_time', ...inUnit('time') };
const timestamp = { name: 'parse_timestamp', ...inUnit('timestamp') };

export const parsingFunctions: readonly ScalarOverload[] = [
  parsing(
    {
      name: 'parse_date',
      summary: 'The date in text such as `2024-03-18` or `20240318`, or that of a timestamp in UTC.',
      takes: [text],
      returns: simpleType('date'),
    },
    () =>
      ([input]) =>
        readDate(input as string),
  ),
  parsing(
    {
      ...time,
      variant: 'standard',
      summary: 'The time of day in text such as `23:47:52.5` or `11:47 PM`.',
      takes: [text],
    },
    ({ result }) =>
      ([input]) =>
        readTime(input as string, tickOf(result)),
  ),
  parsing(
    {
      ...time,
      variant: 'pattern',
      summary: "The time of day in text, by a pattern of Rust's chrono.",
      takes: [text, text],
    },
    () => byPattern('time'),
  ),
  parsing(
    { ...timestamp, variant: 'standard', summary: 'The time in UTC of text in the form of RFC 3339.', takes: [text] },
    () =>
      ([input]) =>
        readTimestamp(input as string, UTC),
  ),
  parsing(
    {
      ...timestamp,
      variant: 'pattern',
      summary: "The time in UTC of text, by a pattern of Rust's chrono.",
      takes: [text, text],
    },
    () => byPattern('timestamp'),
  ),
  parsing(
    {
      name: 'parse_timestamp_tz',
      summary: 'The instant of text in the form of RFC 3339, which is in the given zone unless it names one.',
      takes: [text, text],
      ...inUnit('timestamp_tz'),
    },
    () =>
      ([input, zone]) =>
        readTimestamp(input as string, timeZone(zone as string)),
  ),
  scalar({
    name: 'parse_interval',
    summary: 'The interval in text such as `1 year 2.5 days`, or only the whole days and weeks that it names.',
    takes: [text],
    returns: { kind: 'interval_compound', precision: 9, nullable: false },
    options: { fields: ['ALL', 'DAYS'] },
    canFail: true,
    implement:
      ({ result, options }) =>
      (args) => {
        const { months, days, picoseconds } = readInterval(args[0] as string) ?? unreadable(args, result);
        const kept = options.fields ? [0n, days * DAY] : [months, days * DAY + picoseconds];
        return intervalOf(kept[0], kept[1] / tickOf(result), result) ?? unreadable(args, result);
      },
  }),
];

function inUnit(kind: 'time' | 'timestamp' | 'timestamp_tz'): Pick<Typing, 'options' | 'enums' | 'returns'> {
  return {
    options: { unit: Object.keys(PRECISIONS) },
    enums: ['unit'],
    returns: ({ options: { unit = 'MICROSECOND' } }) => temporal(kind, PRECISIONS[unit]),
  };
}

function parsing(typing: Typing, reader: (signature: Signature) => Body<bigint | undefined>): ScalarOverload {
  return scalar({
    ...typing,
    constantArguments: typing.takes.length > 1 ? [1] : [],
    canFail: true,
    implement: (signature) => {
      const read = reader(signature);
      return fromPicoseconds(typing.name, signature, (args) => read(args) ?? unreadable(args, signature.result));
    },
  });
}

function byPattern(wanted: 'time' | 'timestamp'): Body<bigint | undefined> {
  const readerFor = keepingLast((format) => patternReader(format, wanted));
  return ([input, format]) => {
    const parsed = readerFor(format as string)(input as string);
    return parsed && instantOf(parsed.local, parsed.zone ?? UTC);
  };
}

function unreadable(args: readonly Value[], type: DataType): never {
  const given = (args as readonly string[]).map(quoted).join(' with ');
  throw new MillraceError('execution', `cannot read ${given} as ${formatType(withNullable(type, false))}`);
}
