import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { describe, expect, it } from 'vitest';
import { fieldsFromArrow } from '../../../src/io/arrow/arrow-types.js';
import { checkUtf8 } from '../../../src/io/arrow/buffers/utf8.js';
import { chunkFromBatch } from '../../../src/io/arrow/from-arrow.js';
import { rowsOfChunk } from '../../../src/ir/vector-values.js';

function column(batch: arrow.RecordBatch, index = 0, fields = fieldsFromArrow(batch.schema)) {
  return rowsOfChunk(chunkFromBatch(batch, fields, [index], 't'), [fields[index].type]).flat();
}
const read = (data: arrow.Data) => column(new arrow.RecordBatch({ c: data }));
const make = (type: arrow.DataType, props: object) => arrow.makeData({ type, ...props } as never) as arrow.Data;
const built = (values: unknown[], type: arrow.DataType) => arrow.vectorFromArray(values, type).data[0] as arrow.Data;
const ascii = (text: string) => new TextEncoder().encode(text);
const utf8 = (offsets: number[], data: Uint8Array, rest = {}) =>
  make(new arrow.Utf8(), { valueOffsets: Int32Array.from(offsets), data, ...rest });
const item = new arrow.Field('item', new arrow.Int32(), true);
const secondIsNull = { nullBitmap: Uint8Array.of(0b11111101) };

function decimals(values: bigint[], precision: number, bits: number, rest = {}) {
  const words = values.flatMap((value) =>
    Array.from({ length: bits / 32 }, (_, word) => Number(BigInt.asUintN(32, value >> BigInt(32 * word)))),
  );
  // One word in, so that the values start off an 8-byte boundary.
  return make(new arrow.Decimal(0, precision, bits), { data: Uint32Array.from([0, ...words]).subarray(1), ...rest });
}

function coded(indices: number[], entries: arrow.Data[], rest = {}) {
  const type = new arrow.Dictionary(entries[0].type, new arrow.Int32());
  return make(type, { data: Int32Array.from(indices), dictionary: new arrow.Vector(entries), ...rest });
}

describe('layouts', () => {
  const strings = ['skipped', '', null, 'twelve bytes', 'more than twelve bytes: é', 'x'.repeat(300)];
  it.each([
    new arrow.LargeUtf8(),
    new arrow.Utf8View(),
    ...[new arrow.Int8(), new arrow.Uint16(), new arrow.Int32()].map((i) => new arrow.Dictionary(new arrow.Utf8(), i)),
  ])('reads a slice of %s', (type) => {
    expect(read(built(strings, type).slice(1, 5))).toEqual(strings.slice(1));
  });

  it.each([
    [9, 32],
    [18, 64],
    [5, 128],
    [38, 128],
    [10, 256],
    [38, 256],
  ])('holds decimals of %i digits in %i bits to their precision', (precision, bits) => {
    const max = 10n ** BigInt(precision) - 1n;
    expect(read(decimals([max, -max, -1n, 0n], precision, bits))).toEqual([max, -max, -1n, 0n]);
    expect(read(decimals([1n, max + 1n], precision, bits, secondIsNull))).toEqual([1n, null]);
    for (const bad of [max + 1n, -max - 1n, 1n << BigInt(bits - 1)]) {
      expect(() => read(decimals([0n, bad], precision, bits))).toThrow('does not fit decimal');
    }
  });

  it('converts float16, date64, day-time intervals and nulls', () => {
    const halves = Uint16Array.of(0x3c00, 0x8000, 0x0001, 0x7bff, 0xfc00, 0x7e00);
    expect(read(make(new arrow.Float16(), { data: halves }))).toEqual([1, -0, 2 ** -24, 65504, -Infinity, NaN]);
    const instants = BigInt64Array.of(-86_400_000n, -1n, 86_400_000n);
    expect(read(make(new arrow.DateMillisecond(), { data: instants }))).toEqual([-1, -1, 1]);
    expect(read(make(new arrow.IntervalDayTime(), { data: Int32Array.of(-1, 5) }))).toEqual([-86_399_995n]);
    expect(read(make(new arrow.Null(), { length: 2 }))).toEqual([null, null]);
  });

  it('reads slices of fixed-size and large lists', () => {
    const child = built([1, 2, 3, null, 5, 6], new arrow.Int32());
    const valueOffsets = BigInt64Array.of(0n, 2n, 4n, 6n);
    for (const type of [new arrow.FixedSizeList(2, item), new arrow.LargeList(item)]) {
      expect(read(make(type, { child, valueOffsets }).slice(1, 1))).toEqual([[3, null]]);
    }
  });

  it('ignores padding, and whatever lies under a null', () => {
    expect(read(utf8([1, 2, 3, 0, 0], ascii('.ab.'), { length: 2 }))).toEqual(['a', 'b']);
    expect(read(utf8([0, 1, 2], Uint8Array.of(97, 255), secondIsNull))).toEqual(['a', null]);
    expect(read(coded([0, 99], [built(['a'], new arrow.Utf8())], secondIsNull))).toEqual(['a', null]);
  });

  it('reads dictionaries that change, grow or hold nulls', () => {
    const [first, second] = [built(['a', null], new arrow.Utf8()), built(['b'], new arrow.Utf8())];
    expect(read(coded([0, 1], [first]))).toEqual(['a', null]);
    expect(read(coded([0], [second]))).toEqual(['b']);
    expect(read(coded([2, 0, 1, 0], [first, second], secondIsNull))).toEqual(['b', null, null, 'a']);
    expect(read(coded([1, 0, 0], [built([5n, -6n], new arrow.Int64())], secondIsNull))).toEqual([-6n, null, 5n]);
  });

  it('shares buffers, also with the CommonJS build of Arrow', () => {
    const other = createRequire(import.meta.url)('apache-arrow') as typeof arrow;
    expect(other.Table).not.toBe(arrow.Table);
    const numbers = BigInt64Array.of(2n ** 63n - 1n);
    const [batch] = other.tableFromArrays({ numbers, words: ['a'] }).batches;
    expect([column(batch, 0), column(batch, 1)]).toEqual([[2n ** 63n - 1n], ['a']]);
    expect(chunkFromBatch(batch, fieldsFromArrow(batch.schema), [0], 't').vectors[0].values.buffer).toBe(
      numbers.buffer,
    );
  });
});

describe('bad input', () => {
  const view = (...words: number[]) => new Uint8Array(Int32Array.from(words).buffer);
  it.each([
    ['descend', utf8([0, 2, 1, 3], ascii('abc'))],
    ['offset is out of range', utf8([0, 4], ascii('abc'))],
    ['offset is out of range', utf8([-1, 1], ascii('abc'))],
    ['offset buffer is too short', utf8([0, 1], ascii('abc'), { length: 2 })],
    ['UTF-8', utf8([0, 1, 2], ascii('é'))],
    ['value buffer is too short', make(new arrow.Int32(), { data: Int32Array.of(1), length: 2 })],
    ['bitmap is too short', make(new arrow.Int8(), { data: new Int8Array(9), ...secondIsNull })],
    ['dictionary index', coded([1], [built(['a'], new arrow.Utf8())])],
    ['dictionary index', coded([-1, 0], [built(['a'], new arrow.Utf8())], secondIsNull)],
    ['outside its buffers', make(new arrow.Utf8View(), { views: view(13, 0, 0, 0), variadicBuffers: [ascii('a')] })],
    ['out of range', make(new arrow.List(item), { valueOffsets: Int32Array.of(0, 2), child: built([1], item.type) })],
    ['does not fit interval_day', make(new arrow.DurationSecond(), { data: BigInt64Array.of(2n ** 62n) })],
  ])('%s', (words, data) => {
    expect(() => read(data)).toThrow(words);
    expect(() => read(data)).toThrow(expect.objectContaining({ code: 'invalid_data', place: 'table "t", column "c"' }));
  });

  it('judges UTF-8 as the platform does', () => {
    const byte = fc.constantFrom(0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xf0, 0xf4, 0xf5);
    const property = fc.property(fc.nat(40), fc.array(byte, { maxLength: 4 }), fc.nat(20), (before, bytes, after) => {
      const values = Uint8Array.from([...ascii('a'.repeat(before + 1)), ...bytes, ...ascii('a'.repeat(after))]);
      const check = () => checkUtf8({ values, offsets: Int32Array.of(1, values.length) });
      if (isUtf8(values)) check();
      else expect(check).toThrow('UTF-8');
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it('names the column where a batch leaves its schema', () => {
    const [int, text] = [built([1], new arrow.Int32()), built(['a'], new arrow.Utf8())];
    const fields = fieldsFromArrow(new arrow.RecordBatch({ a: int, b: int }).schema);
    const check = (columns: Record<string, arrow.Data>) => () => column(new arrow.RecordBatch(columns), 0, fields);
    expect(check({ a: int, b: text })).toThrow('found Utf8, expected i32 (at table "t", column "b")');
    expect(check({ a: int })).toThrow('column "b"');
    expect(check({ b: int, a: int })).toThrow('column "a"');
    expect(check({ a: int, b: int, c: int })).toThrow('column "c"');
  });

  it('fails on an unreadable type only when it is read', () => {
    const int = built([1], new arrow.Int32());
    const union = make(new arrow.SparseUnion([0], [item]), { typeIds: Int8Array.of(0), children: [int] });
    const batch = new arrow.RecordBatch({ int, union });
    expect(column(batch, 0)).toEqual([1]);
    expect(() => column(batch, 1)).toThrow(expect.objectContaining({ code: 'unsupported' }));
  });
});
