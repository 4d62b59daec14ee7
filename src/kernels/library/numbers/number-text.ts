import { MillraceError } from '../../../ir/errors.js';
import { type DataType, formatType, isFloat, isInteger, isNumeric, withNullable } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { type FloatNotation, NOTATION_NAMES, notationFor } from '../../../values/float-notation.js';
import { textParser } from '../../../values/text-parser.js';
import { toText } from '../../../values/to-text.js';
import { scalar, type ScalarOverload } from '../../define.js';
import { BOOL, float, FP64, STRING, text } from '../../parameters.js';
import { FALSE_WORDS, TRUE_WORDS } from './constants.js';

const INTEGER = /^[\t-\r ]*[+-]?\d+[\t-\r ]*$/;
const DECIMAL = /^\s*[+-]?[\d.]+\s*$/;
const FLOAT = /^[\t-\r ]*([+-]?)(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)[\t-\r ]*$/i;

export const NUMBER_TEXT_SCALARS: readonly ScalarOverload[] = [
  scalar({
    name: 'parse_number',
    summary:
      'Reads text as the declared type of number: an integer with no point, a decimal with no exponent, or a float.',
    takes: [text],
    returns: ({ declared }) => (declared && isNumeric(declared) ? declared : FP64),
    canFail: true,
    implement: ({ result }) => reader(result, numberParser(result)),
  }),
  scalar({
    name: 'parse_boolean',
    summary: 'Reads true, false, yes, no, on or off, any start that tells them apart, 1 or 0.',
    takes: [text],
    returns: BOOL,
    canFail: true,
    implement: () =>
      reader(BOOL, (given) => {
        const word = given.trim().toLowerCase();
        return TRUE_WORDS.includes(word) || (FALSE_WORDS.includes(word) ? false : undefined);
      }),
  }),
  scalar({
    name: 'format_float',
    summary:
      'The shortest digits that read back as a float, in the notation of the Ryu library, Python, Java or Arrow.',
    takes: [float],
    options: { notation: NOTATION_NAMES },
    returns: STRING,
    canFail: false,
    implement: ({ args: [type], options }) => {
      const notation = notationFor(type, options.notation);
      return ([x]) => formatFloat(x as number, type, notation);
    },
  }),
];

type Parser = (text: string) => Value | undefined;

function reader(type: DataType, parse: Parser): (args: readonly Value[]) => Value {
  return ([value]) => {
    const given = value as string;
    const result = parse(given);
    if (result !== undefined) return result;
    const shown = JSON.stringify(given.length > 80 ? `${given.slice(0, 80)}...` : given);
    throw new MillraceError('execution', `cannot cast string ${shown} to ${formatType(withNullable(type, false))}`);
  };
}

function numberParser(type: DataType): Parser {
  const parse = textParser(type)!;
  if (!isFloat(type))
    return (given) => ((isInteger(type) ? INTEGER : DECIMAL).test(given) ? parse(given.trim()) : undefined);
  return (given) => {
    const sign = FLOAT.exec(given)?.[1];
    // A well-formed float that a cast does not read is too large.
    return sign === undefined ? undefined : (parse(given.trim()) ?? Number(`${sign}Infinity`));
  };
}

function formatFloat(x: number, type: DataType, notation: FloatNotation): string {
  if (Number.isNaN(x)) return notation.nan;
  if (x < 0 || Object.is(x, -0)) return `-${formatFloat(-x, type, notation)}`;
  if (x === 0 || x === Infinity) return x === 0 ? '0.0' : notation.infinity;
  const [mantissa, power] = shortest(x, type).toExponential().split('e');
  const [digits, exponent] = [mantissa.replace('.', ''), Number(power)];
  const point = exponent + 1;
  if (point < notation.plain.min || point > notation.plain.max) {
    const size = String(Math.abs(exponent)).padStart(notation.exponentDigits, '0');
    return `${mantissa}${notation.keepsPoint && digits.length === 1 ? '.0' : ''}${notation.marks[exponent < 0 ? 1 : 0]}${size}`;
  }
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  return `${digits.slice(0, point).padEnd(point, '0')}.${digits.slice(point) || '0'}`;
}

/** Where an fp32 lies midway between two shortest forms, a cast takes the upper. These notations take the even one. */
function shortest(x: number, type: DataType): number {
  if (type.kind === 'fp64') return x;
  const upper = Number(toText(x, type));
  const [mantissa, power] = x.toExponential().split('e');
  const lower = Number(`${mantissa.slice(0, -1)}e${power}`);
  const isTie = /[02468]\.?5$/.test(mantissa) && upper.toExponential().length === lower.toExponential().length;
  return isTie && Math.fround(lower) === x ? lower : upper;
}
