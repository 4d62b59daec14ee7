import { MillraceError } from '../../ir/errors.js';
import type { Signature } from '../../ir/functions.js';
import { type DataType, isInteger, powerOfTen, simpleType } from '../../ir/types.js';
import { isInstant, secondDigits } from '../../values/common-type.js';
import { floorModulo } from '../../values/exact.js';
import { type Body, fromPicoseconds, picosecondsOf } from '../../values/picoseconds.js';
import { keepingLast, quoted } from '../../values/time-pattern.js';
import { type ParsedTime, timeReader } from '../../values/time-reader.js';
import { timeWriter } from '../../values/time-writer.js';
import { instantOf, localTime, timeZone } from '../../values/time-zone.js';
import { type CallShape, positionsOf, scalar, type ScalarOverload, type Typing } from '../define.js';
import { integer, ofKind, STRING, text } from '../parameters.js';
import { date, dateOrTime, temporal, zoned } from './datetime-parameters.js';

const DEFAULT_PRECISION = 6;

const strftime = { name: 'strftime', returns: STRING, constantArguments: [1, 2], canFail: true, implement: write };
const strptimeTimestamp = { name: 'strptime_timestamp', optional: 1, returns: declaredPrecision('timestamp_tz') };

/**
 * Between instants, local times and text. A last integer argument is the result's precision, which older plans
 * leave out. Where no zone is given, it is UTC.
 */
export const datetimeConversions: readonly ScalarOverload[] = [
  converting(
    { name: 'assume_timezone', variant: 'timestamp', takes: [ofKind('timestamp'), text], returns: as('timestamp_tz') },
    assumeZone,
  ),
  converting(
    {
      name: 'assume_timezone',
      variant: 'date',
      takes: [date, text, integer],
      optional: 1,
      returns: declaredPrecision('timestamp_tz'),
    },
    assumeZone,
  ),
  converting({ name: 'local_timestamp', takes: [zoned, text], returns: as('timestamp') }, ({ args: [type] }) => {
    const read = picosecondsOf(type);
    return ([x, zone]) => localTime(read(x), timeZone(zone as string));
  }),
  converting({ name: 'strptime_date', takes: [text, text], returns: simpleType('date') }, parseLocal),
  converting(
    { name: 'strptime_time', takes: [text, text, integer], optional: 1, returns: declaredPrecision('time') },
    parseLocal,
  ),
  converting({ ...strptimeTimestamp, variant: 'utc', takes: [text, text, integer] }, parseInstant),
  converting({ ...strptimeTimestamp, variant: 'zoned', takes: [text, text, text, integer] }, parseInstant),
  scalar({ ...strftime, variant: 'local', takes: [dateOrTime, text] }),
  scalar({ ...strftime, variant: 'zoned', takes: [zoned, text, text] }),
];

function as(kind: 'timestamp' | 'timestamp_tz'): (call: CallShape) => DataType {
  return ({ args: [type] }) => temporal(kind, secondDigits(type));
}

function declaredPrecision(kind: 'time' | 'timestamp_tz'): (call: CallShape) => DataType {
  return ({ declared }) => {
    const isStated = declared && (declared.kind === 'time' || (isInstant(declared) && declared.kind !== 'date'));
    return temporal(kind, isStated ? secondDigits(declared) : DEFAULT_PRECISION);
  };
}

function converting(typing: Typing, implement: (signature: Signature) => Body<bigint>): ScalarOverload {
  return scalar({
    ...typing,
    // Any text but the input is a pattern or a zone.
    constantArguments: positionsOf(text, typing.takes).filter((position) => position > 0),
    canFail: true,
    implement: (signature) => {
      const body = implement(signature);
      const hasPrecision = isInteger(signature.args.at(-1)!);
      return fromPicoseconds(typing.name, signature, hasPrecision ? atPrecision(typing.name, signature, body) : body);
    },
  });
}

function atPrecision(name: string, { result }: Signature, body: Body<bigint>): Body<bigint> {
  return (args) => {
    const precision = Number(args.at(-1));
    if (precision < 0 || precision > secondDigits(result)) {
      const expected = `0 to ${secondDigits(result)}, the precision of its output type`;
      throw new MillraceError('execution', `bad precision for ${name}`, { found: `${precision}`, expected });
    }
    const exact = body(args);
    return exact - floorModulo(exact, powerOfTen(12 - precision));
  };
}

function assumeZone({ args: [type] }: Signature): Body<bigint> {
  const read = picosecondsOf(type);
  return ([x, zone]) => instantOf(read(x), timeZone(zone as string));
}

function parser(): Body<ParsedTime> {
  const readerFor = keepingLast(timeReader);
  return (args) => {
    const [input, format] = args as readonly string[];
    const parsed = readerFor(format)(input);
    if (parsed) return parsed;
    throw new MillraceError('execution', `cannot read ${quoted(input)} with the time format ${quoted(format)}`);
  };
}

function parseLocal(): Body<bigint> {
  const parse = parser();
  return (args) => parse(args).local;
}

/** A zone in the text wins over the argument. */
function parseInstant(): Body<bigint> {
  const parse = parser();
  return (args) => {
    const given = timeZone(typeof args[2] === 'string' ? args[2] : undefined);
    const { local, zone = given } = parse(args);
    return instantOf(local, zone);
  };
}

function write({ args: [type] }: Signature): Body {
  const read = picosecondsOf(type);
  const writerFor = keepingLast(timeWriter);
  return ([x, format, zone]) => writerFor(format as string)(read(x), timeZone(zone as string | undefined));
}
