import type { Limits } from '../../../ir/limits.js';
import type { Value } from '../../../ir/values.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { I64 } from '../../parameters.js';
import { checkTextLength } from '../../text/text-size.js';
import { BINARY, binary } from './parameters.js';

export const BINARY_LENGTHS: readonly ScalarOverload[] = [
  total('octet_length', [binary], I64, (input: Uint8Array) => BigInt(input.length), {
    variant: 'binary',
    summary: 'The number of bytes.',
  }),
  total('bit_length', [binary], I64, (input: Uint8Array) => BigInt(8 * input.length), {
    variant: 'binary',
    summary: 'The number of bits.',
  }),
];

export const BINARY_JOINS: readonly ScalarOverload[] = [
  scalar({
    name: 'concat',
    variant: 'binary',
    summary: 'The bytes of the arguments, one after another.',
    takes: [binary],
    variadic: true,
    returns: BINARY,
    options: { null_handling: ['ACCEPT_NULLS', 'IGNORE_NULLS'] },
    acceptsNull: true,
    canFail: false,
    implement:
      ({ options }, limits) =>
      (args) =>
        !options.null_handling && args.includes(null) ? null : join('concat', args, new Uint8Array(), limits),
  }),
  scalar({
    name: 'concat_ws',
    variant: 'binary',
    summary: 'The bytes of the further arguments that are not null, with those of the first between them.',
    takes: [binary, binary],
    variadic: true,
    returns: BINARY,
    acceptsNull: true,
    canFail: false,
    implement:
      (_, limits) =>
      ([separator, ...parts]) =>
        separator === null ? null : join('concat_ws', parts, separator as Uint8Array, limits),
  }),
];

function join(name: string, given: readonly Value[], separator: Uint8Array, limits?: Limits): Uint8Array {
  const parts = given.flatMap((part) => (part === null ? [] : [separator, part as Uint8Array])).slice(1);
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  checkTextLength(name, length, limits);
  const joined = new Uint8Array(length);
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
