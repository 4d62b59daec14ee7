import fc from 'fast-check';
import { snappyCompressor } from 'hysnappy';
import { describe, expect, it } from 'vitest';
import { decodeRuns } from '../../../src/io/parquet/run-length.js';
import { plainByteArrays } from '../../../src/io/parquet/wasm/byte-arrays.js';
import { lookUp } from '../../../src/io/parquet/wasm/look-up.js';
import { narrowIntegers } from '../../../src/io/parquet/wasm/narrow.js';
import { decompressSnappy } from '../../../src/io/parquet/wasm/snappy.js';
import { workspace } from '../../../src/io/parquet/wasm/workspace.js';
import { MillraceError } from '../../../src/ir/errors.js';

const seeded = { seed: 6, numRuns: 400 };
const varint = (n: number): number[] => (n < 128 ? [n] : [(n & 127) | 128, ...varint(n >>> 7)]);
const little = (n: number, size: number) => Array.from({ length: size }, (_, i) => (n >>> (8 * i)) & 255);
const hex = (bytes: ArrayLike<number>) => Buffer.from(Uint8Array.from(bytes)).toString('hex');

describe.each([false, true])('Snappy, for text: %s', (isText) => {
  const expand = (stream: ArrayLike<number>, size: number) => {
    workspace.begin();
    return decompressSnappy(Uint8Array.from(stream), size, isText);
  };
  const element = fc.record({
    kind: fc.nat(3),
    bytes: fc.uint8Array({ minLength: 1, maxLength: 100, size: 'max' }),
    back: fc.oneof(fc.nat(40), fc.nat(2046)),
    extra: fc.nat(4),
  });
  const streams = fc.array(element, { minLength: 1, maxLength: 40, size: 'max' }).map((elements) => {
    const [body, plain]: number[][] = [[], []];
    for (const { kind, bytes, back, extra } of elements) {
      if (kind === 0 || plain.length === 0) {
        const size = bytes.length > 60 ? extra || 1 : extra;
        body.push((size ? 59 + size : bytes.length - 1) << 2, ...little(bytes.length - 1, size), ...bytes);
        plain.push(...bytes);
        continue;
      }
      const distance = 1 + (back % plain.length);
      const length = kind === 1 ? 4 + (bytes.length % 8) : 1 + (bytes.length % 64);
      if (kind === 1) body.push(1 | ((length - 4) << 2) | ((distance >> 8) << 5), distance & 255);
      else body.push(kind | ((length - 1) << 2), ...little(distance, kind === 2 ? 2 : 4));
      for (let i = 0; i < length; i++) plain.push(plain[plain.length - distance]);
    }
    return { stream: [...varint(plain.length), ...body], plain };
  });

  it('expands every kind of element', () => {
    fc.assert(
      fc.property(streams, ({ stream, plain }) => hex(expand(stream, plain.length)) === hex(plain)),
      seeded,
    );
  });

  it('refuses a stream that is cut short, and never traps on a changed one', () => {
    const property = fc.property(streams, fc.nat(), fc.nat(255), ({ stream, plain }, at, byte) => {
      expect(() => expand(stream.slice(0, at % stream.length), plain.length)).toThrow();
      try {
        expect(expand(stream.with(at % stream.length, byte), plain.length)).toHaveLength(plain.length);
      } catch (error) {
        expect((error as Error).message).toMatch(/^(invalid data|wrong length)$/);
      }
    });
    fc.assert(property, seeded);
  });

  it.each([
    ['from before the start', [5, 0, 7, 1, 2]],
    ['from no distance', [5, 0, 7, 1, 0]],
    ['past the end', [5, 0, 7, 5, 1]],
    ['4 GiB of literal', [5, 252, 255, 255, 255, 255, 1]],
  ])('refuses to copy %s', (_, stream) => expect(() => expand(stream, 5)).toThrow('invalid data'));

  it('expands a page that outgrows the workspace', () => {
    const plain = Buffer.alloc(10_000_000, 'a page of some length');
    expect(plain.equals(expand(snappyCompressor()(plain), plain.length))).toBe(true);
  });
});

describe('dictionary indices', () => {
  const SIZE = 300;
  const entries = Uint8Array.from({ length: 8 * SIZE }, (_, i) => (i * 37 + (i >> 8)) & 255);
  const widths = fc.constantFrom(1 as const, 2 as const, 4 as const, 8 as const);
  const decode = (page: Uint8Array, count: number, width: 1 | 2 | 4 | 8) => {
    workspace.begin();
    const address = lookUp(page, count, { address: workspace.put(entries), count: SIZE, width, stride: width });
    return hex(workspace.view(address, count * width));
  };
  const entriesAt = (indices: Iterable<number>, width: number) =>
    hex([...indices].flatMap((index) => [...entries.subarray(index * width, (index + 1) * width)]));

  it('give their entries at every bit width', () => {
    const run = fc.tuple(fc.boolean(), fc.array(fc.nat(SIZE - 1), { minLength: 1, maxLength: 40, size: 'max' }));
    const runs = fc.array(run, { minLength: 1, maxLength: 5 });
    const property = fc.property(fc.integer({ min: 1, max: 32 }), widths, runs, (bits, width, all) => {
      const [page, indices]: number[][] = [[bits], []];
      for (const [at, [isPacked, drawn]] of all.entries()) {
        const values = drawn.map((value) => value % 2 ** bits);
        if (!isPacked) {
          page.push(...varint(values.length << 1), ...little(values[0], Math.ceil(bits / 8)));
          indices.push(...values.fill(values[0]));
          continue;
        }
        while (at < all.length - 1 && values.length % 8 > 0) values.push(0);
        // The padding is all ones, which is no valid index at most widths.
        const packed = values.reduceRight((sum, value) => (sum << BigInt(bits)) | BigInt(value), -1n);
        const groups = Math.ceil(values.length / 8);
        page.push(...varint((groups << 1) | 1));
        for (let i = 0; i < groups * bits; i++) page.push(Number((packed >> BigInt(8 * i)) & 255n));
        indices.push(...values);
      }
      expect(decode(Uint8Array.from(page), indices.length, width)).toBe(entriesAt(indices, width));
    });
    fc.assert(property, seeded);
  });

  it('agree with the plain decoder on arbitrary bytes', () => {
    const bytes = fc.array(fc.oneof(fc.nat(9), fc.nat(127)), { maxLength: 60, size: 'max' });
    const property = fc.property(
      fc.nat(34),
      bytes,
      fc.integer({ min: 1, max: 50 }),
      widths,
      (bits, rest, count, width) => {
        const page = Uint8Array.of(bits, ...rest);
        let indices: number[] | undefined;
        try {
          indices = [...decodeRuns(page.subarray(1), bits, count)];
        } catch {
          indices = undefined;
        }
        if (indices?.every((index) => index >>> 0 < SIZE))
          expect(decode(page, count, width)).toBe(entriesAt(indices, width));
        else expect(() => decode(page, count, width)).toThrow(MillraceError);
      },
    );
    fc.assert(property, seeded);
  });
});

describe('plain values', () => {
  it('are narrowed only within the range', () => {
    const narrow = (from: 'i64' | 'i128', ...words: bigint[]) => {
      workspace.begin();
      return narrowIntegers(new Uint8Array(BigInt64Array.from(words).buffer), from, 'i8', { min: -3n, max: 5n });
    };
    expect(narrow('i64', -3n, 5n)).toEqual(Uint8Array.of(253, 5));
    expect(narrow('i128', -3n, -1n, 5n, 0n)).toEqual(Uint8Array.of(253, 5));
    for (const outside of [-4n, 6n, 2n ** 32n, -(2n ** 63n)]) expect(narrow('i64', 0n, outside)).toBeUndefined();
    expect(narrow('i128', 1n, 1n)).toBeUndefined();
  });

  it('are checked as text at every position, and against the length of the page', () => {
    const decode = (page: number[]) => (workspace.begin(), plainByteArrays(Uint8Array.from(page), 1, true));
    const text = Array<number>(70).fill(97);
    expect(hex(decode([70, 0, 0, 0, ...text]).values)).toBe(hex(text));
    for (const at of text.keys()) expect(() => decode([70, 0, 0, 0, ...text.with(at, 0xff)])).toThrow('UTF-8');
    for (const length of [71, -1])
      expect(() => decode([...little(length, 4), ...text])).toThrow('longer than its page');
  });
});
