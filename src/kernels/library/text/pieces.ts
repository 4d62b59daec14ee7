import { MillraceError } from '../../../ir/errors.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import type { Value } from '../../../ir/values.js';
import { countCodePoints, sliceCodePoints } from '../../../values/code-points.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { integer, STRING, text } from '../../parameters.js';
import { joinText } from '../../text/text-size.js';
import { I32, type Integer } from './parameters.js';

export const PIECE_FUNCTIONS: readonly ScalarOverload[] = [
  scalar({
    name: 'split_part',
    summary: 'The piece at a position among those that a separator makes, counted from the end if negative, or empty.',
    takes: [text, text, integer],
    returns: STRING,
    options: {
      empty_separator: ['CHARACTERS', 'WHOLE'],
      zero_position: ['EMPTY', 'ERROR'],
      // It matters only for separators that can overlap.
      search: ['FORWARD', 'FROM_NEAREST_END'],
    },
    canFail: ({ options }) => options.zero_position === 'ERROR',
    implement:
      ({ options }) =>
      ([input, separator, position]) =>
        splitPart(input as string, separator as string, Number(position), options),
  }),
  total('substring_index', [text, text, integer], STRING, substringIndex, {
    summary: 'The text before the nth separator, or for a negative n that after the nth from the end.',
  }),
  total('find_in_set', [text, text], I32, (piece: string, list: string) => list.split(',').indexOf(piece) + 1, {
    summary: 'The position of a text among the pieces of a comma-separated list, or 0.',
  }),
  total(
    'string_to_array',
    [text, text, text],
    { kind: 'list', element: { ...STRING, nullable: true }, nullable: false },
    toArray,
    {
      summary:
        'The pieces between separators, or the characters for a null separator, with null for any that equals the third argument.',
      optional: 1,
      acceptsNull: true,
      nullable: ({ args }) => args[0].nullable,
    },
  ),
  scalar({
    name: 'overlay',
    summary:
      'The text with another in place of some characters from a position on, by default as many as the other has.',
    takes: [text, text, integer, integer],
    optional: 1,
    returns: STRING,
    canFail: true,
    implement: (_, limits) => (args) => joinText('overlay', overlaid(args), '', limits),
  }),
];

function splitPart(input: string, separator: string, position: number, options: FunctionOptions): string {
  if (position === 0) {
    if (options.zero_position) throw new MillraceError('execution', 'the position of split_part is 0');
    return '';
  }
  const index = position > 0 ? position - 1 : position;
  if (separator === '') return (options.empty_separator ? [input] : Array.from(input)).at(index) ?? '';
  return (position < 0 && options.search ? splitFromEnd(input, separator) : input.split(separator)).at(index) ?? '';
}

function substringIndex(input: string, separator: string, count: Integer): string {
  if (separator === '') return '';
  const pieces =
    count < 0 ? splitFromEnd(input, separator).slice(Number(count)) : input.split(separator).slice(0, Number(count));
  return pieces.join(separator);
}

function splitFromEnd(input: string, separator: string): string[] {
  const pieces: string[] = [];
  let rest = input;
  for (let at; (at = rest.lastIndexOf(separator)) >= 0; rest = rest.slice(0, at)) {
    pieces.push(rest.slice(at + separator.length));
  }
  return [rest, ...pieces.reverse()];
}

/** Empty text has no pieces, and an empty separator splits nowhere. */
function toArray(input: string | null, separator: string | null, nullText?: string | null): Value {
  if (input === null) return null;
  const pieces = separator === null || input === '' ? Array.from(input) : separator ? input.split(separator) : [input];
  return pieces.map((piece) => (piece === nullText ? null : piece));
}

function overlaid(args: readonly Value[]): string[] {
  const [input, other, start, count = countCodePoints(other)] = args as readonly [string, string, Integer, Integer?];
  if (start < 1) throw new MillraceError('execution', `the position of overlay is ${start}, less than 1`);
  const from = BigInt(start) - 1n;
  return [
    sliceCodePoints(input, 0, Number(from)),
    other,
    sliceCodePoints(input, Number(from + BigInt(count)), Infinity),
  ];
}
