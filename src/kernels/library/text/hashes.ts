import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import { blake3 } from '@noble/hashes/blake3.js';
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import type { Value } from '../../../ir/values.js';
import { scalar, type ScalarOverload, total } from '../../define.js';
import { STRING } from '../../parameters.js';
import { digitsOf } from './encodings.js';
import { BINARY, bytesOf, textOrBinary } from './parameters.js';

const HASHES: Readonly<Record<string, (bytes: Uint8Array) => Uint8Array>> = {
  MD5: md5,
  SHA1: sha1,
  SHA224: sha224,
  SHA256: sha256,
  SHA384: sha384,
  SHA512: sha512,
  BLAKE2B: blake2b,
  BLAKE2S: blake2s,
  BLAKE3: blake3,
};

export const HASH_FUNCTIONS: readonly ScalarOverload[] = [
  ...['MD5', 'SHA1', 'SHA224', 'SHA256', 'SHA384', 'SHA512'].map((algorithm) =>
    total(
      algorithm.toLowerCase(),
      [textOrBinary],
      STRING,
      (input: Value) => digitsOf(HASHES[algorithm](bytesOf(input)), 4),
      {
        summary: `The ${algorithm.replace('SHA', 'SHA-')} hash, in small hexadecimal digits.`,
      },
    ),
  ),
  scalar({
    name: 'digest',
    summary: 'The bytes of a hash.',
    takes: [textOrBinary],
    returns: BINARY,
    options: { algorithm: Object.keys(HASHES) },
    required: ['algorithm'],
    canFail: false,
    implement:
      ({ options }) =>
      ([input]) =>
        HASHES[options.algorithm](bytesOf(input)),
  }),
];
