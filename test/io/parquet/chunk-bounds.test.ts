import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { chunkBounds, trustIn } from '../../../src/io/parquet/chunk-bounds.js';
import { formatOf } from '../../../src/io/parquet/column-format.js';
import type { ChunkMetadata, ColumnOrder, SchemaNode, StoredStatistics } from '../../../src/io/parquet/metadata.js';
import type { Bounds, Guarantee } from '../../../src/ir/guarantee.js';
import { testEngine } from '../../support/engines.js';
import * as p from '../../support/plans.js';
import { chunksOf, memoryFile, open, signal, workbench } from './support.js';

const bench = await workbench();

describe('bounds', () => {
  type Case = Partial<StoredStatistics> & { order?: ColumnOrder | 'none'; writer?: string; length?: number };

  function boundsOf(column: string, { order = 'type', writer = '', length = 0, ...statistics }: Case) {
    const [physical, name] = column.split(' ');
    const annotation = name ? { name, precision: 18, scale: 2 } : undefined;
    const node = { name: 'a', repetition: 'OPTIONAL', physical, length, annotation, children: [] } as SchemaNode;
    const format = formatOf(node)!;
    const trust = trustIn(node, format, order === 'none' ? undefined : order, writer);
    return chunkBounds({ valueCount: 10, statistics } as ChunkMetadata, format, trust);
  }

  const bytes = (...values: number[]) => Uint8Array.from(values);
  const text = (value: string) => new TextEncoder().encode(value);
  const i32 = (value: number) => new Uint8Array(Int32Array.of(value).buffer);
  const i64 = (value: bigint) => new Uint8Array(BigInt64Array.of(value).buffer);
  const f64 = (value: number) => new Uint8Array(Float64Array.of(value).buffer);
  const odd = 2n ** 53n + 1n;
  const words = { min: text('a'), max: text('é') };
  const TEXT = 'BYTE_ARRAY UTF8';
  const FIXED = 'FIXED_LEN_BYTE_ARRAY';

  it.each<[string, string, Case, Bounds]>([
    ['a decimal beyond doubles', 'INT64 DECIMAL', { min: i64(-odd), max: i64(odd) }, { min: -odd, max: odd }],
    ['a decimal in bytes', 'BYTE_ARRAY DECIMAL', { min: bytes(255), max: bytes(0, 255) }, { min: -1n, max: 255n }],
    ['a shortened decimal', 'BYTE_ARRAY DECIMAL', { min: bytes(255), isMinInexact: true }, {}],
    ['nanoseconds', 'INT64 TIMESTAMP_NANOS', { max: i64(odd) }, { max: odd }],
    ['milliseconds of a day', 'INT32 TIME_MILLIS', { max: i32(5) }, { max: 5n }],
    ['unsigned integers', 'INT32 UINT_32', { min: i32(1), max: i32(-1) }, { min: 1, max: 2 ** 32 - 1 }],
    ['deprecated signed bounds', 'INT32', { signedMin: i32(-1), order: 'none' }, { min: -1 }],
    ['deprecated unsigned bounds', 'INT32 UINT_32', { signedMin: i32(1), signedMax: i32(2) }, {}],
    ['deprecated text bounds', TEXT, { signedMin: text('a'), signedMax: text('b') }, {}],
    ['text', TEXT, words, { min: 'a', max: 'é' }],
    ['text in no order', TEXT, { ...words, order: 'none' }, {}],
    ['text from an old writer', TEXT, { ...words, nullCount: 0, writer: 'parquet-cpp-arrow version 5.0.0' }, {}],
    ['text cut in a character', TEXT, { ...words, max: bytes(0x62, 0xc3) }, { min: 'a' }],
    ['shortened text', TEXT, { max: text('a\ud7ff\u{10ffff}'), isMaxInexact: true }, { max: 'a\ue000' }],
    ['shortened bytes', 'BYTE_ARRAY', { max: bytes(1, 255), isMaxInexact: true }, { max: bytes(2) }],
    ['bytes with none above', 'BYTE_ARRAY', { max: bytes(255), isMaxInexact: true }, {}],
    ['an unknown order', 'INT32', { min: i32(1), order: 'unknown' }, {}],
    ['an unknown type', 'BYTE_ARRAY OTHER', words, {}],
    ['INT96', 'INT96', { min: new Uint8Array(12) }, {}],
    ['intervals', `${FIXED} INTERVAL`, { min: new Uint8Array(12), length: 12 }, {}],
    ['float16', `${FIXED} FLOAT16`, { min: bytes(0, 0xc0), max: bytes(0, 0x3c), length: 2 }, { min: -2, max: 1 }],
    ['zeros', 'DOUBLE', { min: f64(0), max: f64(-0) }, { min: -0, max: 0 }],
    ['a NaN bound', 'DOUBLE', { min: f64(1), max: f64(NaN) }, {}],
    ['a count of NaN', 'DOUBLE', { nanCount: 0 }, { hasNaN: false }],
    ['the wrong width', 'INT64', { min: i32(1) }, {}],
    ['a value outside the type', 'INT32 INT_8', { max: i32(200) }, {}],
    ['crossed bounds', 'INT32', { min: i32(2), max: i32(1) }, {}],
    ['no nulls', 'INT32', { nullCount: 0 }, { hasNulls: false, hasValues: true }],
    ['only nulls', 'INT32', { nullCount: 10 }, { hasNulls: true, hasValues: false }],
    ['only nulls, and yet a bound', 'INT32', { nullCount: 10, min: i32(1) }, {}],
  ])('from %s', (_, column, statistics, expected) => {
    expect(boundsOf(column, statistics)).toStrictEqual(expected);
  });
});

describe('skipping', async () => {
  const path = await bench.write(
    'sorted.parquet',
    `SELECT i, CASE WHEN i >= 2048 AND i <> 5000 THEN (i // 2048)::INTEGER END AS g,
       CASE WHEN i = 3000 THEN 'nan' WHEN i < 2048 THEN '-0.0'::DOUBLE ELSE i // 1024 END AS f,
       repeat(chr(120 + (i // 2048)::INTEGER * 60), 300 * (i % 2048 = 7)::INTEGER + 1) AS s,
       (9007199254740993 + i // 2048)::DECIMAL(18,0) AS d FROM range(8192) t(i)`,
    'ROW_GROUP_SIZE 2048',
  );

  it('reads only the row groups that a filter on a sorted column leaves', async () => {
    const { files, usage } = memoryFile(readFileSync(path));
    const table = await open('f', { files });
    const excludes = ({ bounds }: Guarantee) => (bounds!.get(0)!.max as bigint) < 6144n;
    usage.reads = 0;
    const guarantees = [];
    for await (const split of table.scan([1], signal, { fields: [0], excludes })) {
      guarantees.push(split.guarantee!.bounds!.get(0));
      await chunksOf(split, files);
    }
    expect(guarantees).toEqual([{ min: 6144n, max: 8191n, hasNulls: false, hasValues: true }]);
    expect(usage.reads).toBe(1);
  });

  it('never changes a result', async () => {
    const engine = await testEngine({ threads: 1 });
    await engine.register('file', path);
    await engine.load('memory', path);
    const literals = [
      [-1, 0, 2047, 2048, 8191].map(p.i64),
      [0, 1, 2, 3].map(p.i32),
      [-0, 0, 2, 3, 7, Infinity, NaN].map(p.fp64),
      ['x', 'x'.repeat(301), '´'.repeat(128), '´'.repeat(301), 'ð', 'Ĭ'].map(p.str),
      [2n, 3n, 4n, 6n].map((last) => p.decimal(`900719925474099${last}`, 18)),
    ];
    const tests = literals.flatMap((values, index) => [
      p.fn('is_null', p.field(index)),
      ...['equal', 'not_equal', 'lt', 'lte', 'gt', 'gte'].flatMap((name) =>
        values.map((value) => p.fn(name, p.field(index), value)),
      ),
    ]);
    const test = fc.constantFrom(...tests);
    const condition = fc.oneof(
      test,
      test.map((inner) => p.fn('not', inner)),
      fc.tuple(fc.constantFrom('and', 'or'), test, test).map((parts) => p.fn(...parts)),
    );
    const rows = async (table: string, where: p.Json) => {
      const kept = p.filter(p.read(table, 'i:i64?, g:i32?, f:fp64?, s:string?, d:decimal?<18,0>'), where);
      const result = await engine.execute(p.plan(p.emit(kept, 0), 'i')).toTable();
      return (result.getChildAt(0)!.toArray() as BigInt64Array).join();
    };
    const agree = async (where: p.Json) => (await rows('file', where)) === (await rows('memory', where));
    await fc.assert(fc.asyncProperty(condition, agree), { seed: 5, numRuns: 60 });
  });
});
