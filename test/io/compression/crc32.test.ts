import CRC32 from 'crc-32';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { crc32 } from '../../../src/io/compression/crc32.js';

it('gives the standard check value', () => {
  expect(crc32(new TextEncoder().encode('123456789')) >>> 0).toBe(0xcbf43926);
});

it('agrees with a library at every length and alignment', () => {
  const agrees = (bytes: Uint8Array, start: number) =>
    crc32(bytes.subarray(start)) === CRC32.buf(bytes.subarray(start));
  fc.assert(fc.property(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.nat(7), agrees), { seed: 1, numRuns: 500 });
});
