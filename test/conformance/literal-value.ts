import { checkValue } from '../../src/ir/check-value.js';
import { type DataType, isBinary, isExact, isFloat, isText, scaleOf, withNullable } from '../../src/ir/types.js';
import type { Value } from '../../src/ir/values.js';
import { isNull, type Literal } from './parse-case.js';

const MILLISECONDS_PER_DAY = 86_400_000;
const INTERVAL = /^P(?:(\S+?)Y)?(?:([^T]+?)M)?(?:(\S+?)D)?(?:T(?:(\S+?)H)?(?:(\S+?)M)?(?:(\S+?)S)?)?$/;

/** Reads a literal with none of the engine's own parsers, which are under test. */
export function literalValue(literal: Literal, type: DataType): Value {
  return checkValue(read(literal, type), withNullable(type, true), (found, expected) => {
    throw new Error(`The case has ${found} for ${expected}`);
  });
}

function read(literal: Literal, type: DataType): unknown {
  if (isNull(literal)) return null;
  if (Array.isArray(literal)) {
    if (type.kind === 'list') return literal.map((item) => read(item, type.element));
    if (type.kind === 'struct') return literal.map((item, i) => read(item, type.fields[i].type));
    if (type.kind === 'map') return literal.map(([key, value]) => [read(key, type.key), read(value, type.value)]);
    // An unsigned integer is a user-defined type, whose one field holds its digits.
    return read(literal[0], type);
  }
  const text = literal.startsWith("'") ? literal.slice(1, -1).replaceAll("''", "'") : literal;
  if (isText(type)) return text;
  if (isBinary(type)) return new TextEncoder().encode(text);
  if (isExact(type)) return scaled(text, scaleOf(type));
  if (isFloat(type)) return Number(text.replace(/inf/i, 'Infinity'));
  switch (type.kind) {
    case 'bool':
      return text.toLowerCase() === 'true';
    case 'date':
      return Date.parse(text) / MILLISECONDS_PER_DAY;
    case 'time':
      return instant(`1970-01-01T${text}`, type.precision);
    case 'timestamp':
    case 'timestamp_tz':
      return instant(text, type.precision);
    case 'interval_year':
      return interval(text, 0)[0];
    case 'interval_day':
      return interval(text, type.precision)[1];
    case 'interval_compound':
      return interval(text, type.precision);
    default:
      throw new Error(`The format has no literal of ${type.kind}`);
  }
}

/** The number times 10^scale, which must be whole. */
function scaled(text: string, scale: number) {
  const [, whole, fraction = '', exponent = '0'] = /^([+-]?\d+)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text)!;
  const digits = BigInt(whole + fraction);
  const shift = scale + Number(exponent) - fraction.length;
  const factor = 10n ** BigInt(Math.abs(shift));
  if (shift < 0 && digits % factor !== 0n) throw new Error(`The case has ${text} for a scale of ${scale}`);
  return shift < 0 ? digits / factor : digits * factor;
}

function instant(text: string, precision: number) {
  const [, seconds, fraction = '', zone = 'Z'] = /^(.{19})(\.\d+)?(.+)?$/.exec(text)!;
  return scaled(String(Date.parse(seconds + zone) / 1000), precision) + scaled(`0${fraction}`, precision);
}

function interval(text: string, precision: number) {
  const [, years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = '0'] = INTERVAL.exec(text)!;
  const wholeSeconds = ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60;
  return [Number(years) * 12 + Number(months), scaled(String(wholeSeconds), precision) + scaled(seconds, precision)];
}
