import { MillraceError } from '../../ir/errors.js';
import { toInteger } from '../../ir/values.js';
import { scalar, type ScalarOverload, total } from '../define.js';
import { I64, integer, STRING, text } from '../parameters.js';
import { countCodePoints, sliceCodePoints } from '../values/code-points.js';

export const stringFunctions: readonly ScalarOverload[] = [
  total('char_length', [text], I64, (input: string) => BigInt(countCodePoints(input))),
  scalar({
    name: 'concat',
    takes: [text],
    variadic: true,
    returns: STRING,
    options: { null_handling: ['ACCEPT_NULLS', 'IGNORE_NULLS'] },
    acceptsNull: true,
    nullable: ({ args, options }) => !options.null_handling && args.some(({ nullable }) => nullable),
    canFail: false,
    implement:
      ({ options }) =>
      (args) =>
        !options.null_handling && args.includes(null) ? null : (args as readonly (string | null)[]).join(''),
  }),
  scalar({
    name: 'substring',
    takes: [text, integer, integer],
    optional: 1,
    returns: STRING,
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

/** The part of the text within `length` positions from `start`, which counts from 1. A negative length gives none. */
function substring(input: string, start: bigint, length: bigint | undefined, negativeStart?: string): string {
  if (start < 0n && negativeStart === 'ERROR') {
    throw new MillraceError('execution', `substring has the negative start ${start}`);
  }
  const from = start < 0n && !negativeStart ? BigInt(countCodePoints(input)) + start : start - 1n;
  return sliceCodePoints(input, Number(from), length === undefined ? Infinity : Number(from + length));
}
