import { MillraceError } from '../../ir/errors.js';
import type { Limits } from '../../ir/limits.js';
import { toInteger, type Value } from '../../ir/values.js';
import { countCodePoints, countUtf8Bytes, sliceCodePoints } from '../../values/code-points.js';
import { scalar, type ScalarDefinition, type ScalarOverload, total } from '../define.js';
import { I64, integer, type Parameter, STRING, text } from '../parameters.js';
import { checkTextLength, joinText } from '../text/text-size.js';
import { sameText, shorterText, textPieces } from './text-types.js';

type Integer = number | bigint;

export const stringFunctions: readonly ScalarOverload[] = [
  total('char_length', [text], I64, (input: string) => BigInt(countCodePoints(input))),
  total('octet_length', [text], I64, (input: string) => BigInt(countUtf8Bytes(input))),
  total('bit_length', [text], I64, (input: string) => BigInt(8 * countUtf8Bytes(input))),
  total('reverse', [text], sameText, (input: string) => Array.from(input).reverse().join('')),
  total('left', [text, integer], shorterText, left),
  total('right', [text, integer], shorterText, right),
  building('repeat', [text, integer], repeat, { canFail: true }),
  building('replace_slice', [text, integer, integer, text], replaceSlice, { nullable: true }),
  total('string_split', [text, text], textPieces, split, { acceptsNull: true }),
  building('concat_ws', [text, text], concatWithSeparator, { variadic: true, acceptsNull: true }),
  scalar({
    name: 'concat',
    takes: [text],
    variadic: true,
    returns: STRING,
    options: { null_handling: ['ACCEPT_NULLS', 'IGNORE_NULLS'] },
    acceptsNull: true,
    canFail: false,
    implement:
      ({ options }, limits) =>
      (args) =>
        !options.null_handling && args.includes(null)
          ? null
          : joinText('concat', withoutNulls(args as readonly (string | null)[]), '', limits),
  }),
  scalar({
    name: 'substring',
    takes: [text, integer, integer],
    optional: 1,
    returns: shorterText,
    options: { negative_start: ['WRAP_FROM_END', 'LEFT_OF_BEGINNING', 'ERROR'] },
    canFail: ({ options }) => options.negative_start === 'ERROR',
    implement:
      ({ options }) =>
      ([input, ...bounds]) => {
        const [start, length] = bounds.map(toInteger);
        return substring(input as string, start, length, options.negative_start);
      },
  }),
];

/** A function whose result may be longer than its arguments, and so than the limit. */
function building<Args extends readonly unknown[]>(
  name: string,
  takes: readonly Parameter[],
  body: (limits: Limits | undefined, ...args: Args) => Value,
  rest: Partial<ScalarDefinition>,
): ScalarOverload {
  return scalar({
    name,
    takes,
    returns: STRING,
    canFail: false,
    implement: (_, limits) => (args) => body(limits, ...(args as Args)),
    ...rest,
  });
}

/** The part of the text within `length` positions from `start`, which counts from 1. A negative length gives none. */
function substring(input: string, start: bigint, length: bigint | undefined, negativeStart?: string): string {
  if (start < 0n && negativeStart === 'ERROR') {
    throw new MillraceError('execution', `substring has the negative start ${start}`);
  }
  const from = start < 0n && !negativeStart ? BigInt(countCodePoints(input)) + start : start - 1n;
  return sliceCodePoints(input, Number(from), length === undefined ? Infinity : Number(from + length));
}

/** A negative count drops that many characters from the other end. */
function left(input: string, count: Integer): string {
  return sliceCodePoints(input, 0, Number(count) + (count < 0 ? countCodePoints(input) : 0));
}

function right(input: string, count: Integer): string {
  return sliceCodePoints(input, (count < 0 ? 0 : countCodePoints(input)) - Number(count), Infinity);
}

function repeat(limits: Limits | undefined, input: string, count: Integer): string {
  if (input === '' || count <= 0) return '';
  checkTextLength('repeat', input.length * Number(count), limits);
  return input.repeat(Number(count));
}

function replaceSlice(
  limits: Limits | undefined,
  input: string,
  start: Integer,
  length: Integer,
  replacement: string,
): string | null {
  if (start < 1 || start > countCodePoints(input) || length < 0) return null;
  const from = Number(start) - 1;
  const [before, after] = [sliceCodePoints(input, 0, from), sliceCodePoints(input, from + Number(length), Infinity)];
  return joinText('replace_slice', [before, replacement, after], '', limits);
}

/** A null separator splits nowhere, and an empty one between all characters. */
function split(input: string | null, separator: string | null): string[] | null {
  if (input === null) return null;
  if (separator === null || input === '') return [input];
  return separator === '' ? Array.from(input) : input.split(separator);
}

function concatWithSeparator(
  limits: Limits | undefined,
  separator: string | null,
  ...parts: readonly (string | null)[]
): string | null {
  return separator === null ? null : joinText('concat_ws', withoutNulls(parts), separator, limits);
}

function withoutNulls(parts: readonly (string | null)[]): string[] {
  return parts.filter((part) => part !== null);
}
