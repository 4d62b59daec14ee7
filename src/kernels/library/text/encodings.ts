import { MillraceError } from '../../../ir/errors.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import { decodeText } from '../../../ir/value-bytes.js';
import { toInteger } from '../../../ir/values.js';
import { type OptionTable, scalar, type ScalarOverload, total } from '../../define.js';
import { integer, STRING, text } from '../../parameters.js';
import { checkTextLength } from '../../text/text-size.js';
import { BINARY, bytesOf, textOrBinary } from './parameters.js';

export const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
export const UNRESERVED_IN_URLS = /[\w.~-]/;

const LETTER_CASE = { letter_case: ['UPPER', 'LOWER'] };

export const ENCODING_FUNCTIONS: readonly ScalarOverload[] = [
  encoder('hex', 'The bytes, or an integer, in hexadecimal digits.', 2, LETTER_CASE, (bytes, options) =>
    inCase(digitsOf(bytes, 4), options),
  ),
  integerEncoder('hex', 'The bytes, or an integer, in hexadecimal digits.', 16, LETTER_CASE),
  encoder('bin', 'The bytes, or an integer, in binary digits.', 8, {}, (bytes) => digitsOf(bytes, 1)),
  integerEncoder('bin', 'The bytes, or an integer, in binary digits.', 2, {}),
  encoder('base64', 'The bytes in Base64.', 4 / 3, { padding: ['PADDED', 'UNPADDED'] }, (bytes, { padding }) => {
    const padded = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
    return padding ? padded.replace(/=+$/, '') : padded;
  }),
  encoder('url_encode', 'The text with percent escapes for all but letters, digits and `-._~`.', 3, {}, (bytes) =>
    Array.from(bytes, (byte) => {
      const character = String.fromCharCode(byte);
      return UNRESERVED_IN_URLS.test(character) ? character : `%${digitsOf([byte], 4).toUpperCase()}`;
    }).join(''),
  ),
  scalar({
    name: 'unhex',
    summary: 'The bytes that hexadecimal digits stand for.',
    takes: [textOrBinary],
    returns: BINARY,
    options: { odd_length: ['LEADING_ZERO', 'ERROR'] },
    canFail: true,
    implement:
      ({ options }) =>
      ([input]) => {
        const digits = textOf(bytesOf(input));
        if (/[^\da-f]/i.test(digits) || (options.odd_length && digits.length % 2))
          throw malformed('hexadecimal', digits);
        return parseDigits(digits, 4);
      },
  }),
  total('regexp_escape', [text], STRING, escapePattern, {
    summary: 'A regular expression that matches just this text.',
  }),
  total('unbin', [text], BINARY, fromBits, { summary: 'The bytes that binary digits stand for.', canFail: true }),
  total('from_base64', [textOrBinary], BINARY, (input: string | Uint8Array) => fromBase64(textOf(bytesOf(input))), {
    summary: 'The bytes that Base64 stands for, padded or not.',
    canFail: true,
  }),
  total('url_decode', [text], STRING, fromPercentEscapes, {
    summary: 'The text with its percent escapes decoded.',
    canFail: true,
  }),
];

/** `growth` is the most characters for each byte. */
function encoder(
  name: string,
  summary: string,
  growth: number,
  options: OptionTable,
  encode: (bytes: Uint8Array, options: FunctionOptions) => string,
): ScalarOverload {
  return scalar({
    name,
    summary,
    takes: [textOrBinary],
    returns: STRING,
    options,
    canFail: false,
    implement:
      ({ options }, limits) =>
      ([input]) => {
        const bytes = bytesOf(input);
        checkTextLength(name, bytes.length * growth, limits);
        return encode(bytes, options);
      },
  });
}

/** A negative number is written as its two's complement in 64 bits. */
function integerEncoder(name: string, summary: string, radix: number, options: OptionTable): ScalarOverload {
  return scalar({
    name,
    variant: 'integer',
    summary,
    takes: [integer],
    returns: STRING,
    options,
    canFail: false,
    implement:
      ({ options }) =>
      ([value]) =>
        inCase(BigInt.asUintN(64, toInteger(value)).toString(radix), options),
  });
}

function inCase(digits: string, { letter_case }: FunctionOptions): string {
  return letter_case ? digits : digits.toUpperCase();
}

/** In digits of so many bits each. */
export function digitsOf(bytes: ArrayLike<number>, bits: 1 | 4): string {
  return Array.from(bytes, (byte) => byte.toString(2 ** bits).padStart(8 / bits, '0')).join('');
}

/** The first byte may have fewer digits. */
function parseDigits(digits: string, bits: 1 | 4): Uint8Array {
  const width = 8 / bits;
  const length = Math.ceil(digits.length / width);
  const padded = digits.padStart(length * width, '0');
  return Uint8Array.from({ length }, (_, i) => parseInt(padded.slice(i * width, (i + 1) * width), 2 ** bits));
}

function fromBits(digits: string): Uint8Array {
  if (/[^01]/.test(digits)) throw malformed('binary digits', digits);
  return parseDigits(digits, 1);
}

function fromBase64(input: string): Uint8Array {
  const digits = input.replace(/==?$/, '');
  if (/[^A-Za-z\d+/]/.test(digits) || digits.length % 4 === 1) throw malformed('Base64', input);
  return Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
}

/** A percent sign without two digits stays. */
function fromPercentEscapes(input: string): string {
  try {
    return input.replace(/(?:%[\da-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw malformed('escaped UTF-8', input);
  }
}

export function escapePattern(input: string): string {
  return input.replace(/[^\w\u0080-\uffff]/g, (each) => (each === '\0' ? '\\x00' : `\\${each}`));
}

function textOf(bytes: Uint8Array): string {
  return decodeText(bytes, 0, bytes.length);
}

function malformed(what: string, input: string): MillraceError {
  return new MillraceError('execution', `${JSON.stringify(input.slice(0, 80))} is not ${what}`);
}
