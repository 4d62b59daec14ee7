import fc from 'fast-check';
import { parquetMetadata } from 'hyparquet';
import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { schemaToArrow } from '../../../src/io/arrow/arrow-types.js';
import { batchFromChunk } from '../../../src/io/arrow/to-arrow.js';
import { memoryFiles } from '../../../src/io/memory-files.js';
import { parquetEncoder, type ParquetWriteOptions } from '../../../src/io/output/parquet-encoder.js';
import { writeParquet } from '../../../src/io/output/write-parquet.js';
import { openParquetFile } from '../../../src/io/parquet/parquet-table.js';
import { parquetSplitReader } from '../../../src/io/parquet/read-split.js';
import { type DataType, type Field, withNullable } from '../../../src/ir/types.js';
import type { Value } from '../../../src/ir/values.js';
import { chunkFromRows, rowsOfChunk } from '../../../src/ir/vector-values.js';
import type { Choices } from '../../../src/testing/arbitraries/choices.js';
import { anyFamily, typeIn } from '../../../src/testing/arbitraries/data-types.js';
import { anySpread, valueMaker } from '../../../src/testing/arbitraries/data-values.js';
import { fromChoices } from '../../../src/testing/arbitraries/from-choices.js';
import { duckdb, encoded, fieldsOf, SAMPLES, samplesAsRead } from './support.js';

const duck = await duckdb();
const COMPRESSIONS = ['snappy', 'gzip', 'none'] as const;

const parquet = (fields: Field[], rows: Value[][], options?: ParquetWriteOptions) =>
  encoded(parquetEncoder(fields, options), fields, [rows]);
const column = (type: string, values: Value[]) =>
  parquet(
    fieldsOf(type),
    values.map((value) => [value]),
  );
const rowGroups = (bytes: Uint8Array) => parquetMetadata(new Uint8Array(bytes).buffer).row_groups;

function saved(bytes: Uint8Array) {
  const path = duck.path('sample.parquet');
  writeFileSync(path, bytes);
  return `'${path}'`;
}

async function readBack(bytes: Uint8Array) {
  const files = memoryFiles({ '/t.parquet': new Uint8Array(bytes) });
  const table = await openParquetFile('/t.parquet', { files, options: {} });
  const types = table.fields.map(({ type }) => type);
  const rows: Value[][][] = [];
  for await (const split of table.scan([...types.keys()], new AbortController().signal)) {
    const chunks = split.kind === 'chunk' ? [split.chunk] : parquetSplitReader(files)(split.descriptor);
    for await (const chunk of chunks) rows.push(rowsOfChunk(chunk, types));
  }
  return { fields: table.fields, rows: rows.flat() };
}

describe('values', () => {
  it.each(SAMPLES)('$type reads back from plain and dictionary pages', async ({ type, values, sql, duckType }) => {
    const fields = fieldsOf(type);
    const once = [...values, null].map((value) => [value]);
    const groups = [[once], Array<Value[][]>(9).fill(once)];
    const bytes = await encoded(parquetEncoder(fields), fields, ...groups);
    // DuckDB does not read Arrow's schema, so to it a duration is a count of its units, whoever wrote it.
    const isDuration = type.startsWith('interval_day');
    const expected = await (isDuration ? duck.literals(values.map(String), 'BIGINT') : duck.literals(sql, duckType));
    expect(await duck.texts(`FROM ${saved(bytes)}`)).toEqual(Array(10).fill(expected).flat());
    const read = await readBack(bytes);
    expect(read.rows).toEqual(samplesAsRead(groups.flat(2), fields, read.fields));
  });

  function anyType(choices: Choices, depth: number): DataType {
    const part = () => anyType(choices, depth - 1);
    const nullable = choices.chance(60);
    switch (depth > 0 && choices.below(6)) {
      case 1:
        return { kind: 'list', element: part(), nullable };
      case 2:
        return { kind: 'map', key: withNullable(part(), false), value: part(), nullable };
      case 3:
        return { kind: 'struct', fields: ['a', 'b'].map((name) => ({ name, type: part() })), nullable };
    }
    const type = typeIn(choices, anyFamily(choices));
    // Arbitrary values of these are mostly refused, or come back in another unit.
    const changes = /^interval_(year|compound)/.test(type.kind) || (type.kind === 'timestamp' && type.precision === 0);
    return changes ? anyType(choices, 0) : withNullable(type, nullable);
  }

  it('of any type survive our own reader', async () => {
    const cases = fromChoices((choices) => {
      const fields = ['x', 'y'].map((name) => ({ name, type: anyType(choices, 3) }));
      const makers = fields.map(({ type }) => valueMaker(choices, type, anySpread(choices)));
      const row = (cell: Choices) =>
        makers.map((make, i) => (fields[i].type.nullable && cell.chance(20) ? null : make(cell)));
      const rows = (chunk: Choices) =>
        chunk.list('run', 0, 12, (run) => Array<Value[]>(run.oneOf([1, 1, 1, 7, 33])).fill(row(run))).flat();
      const groups = choices.list('group', 0, 2, (group) => group.list('chunk', 0, 2, rows));
      return { fields, groups, compression: choices.oneOf(COMPRESSIONS) };
    });
    const property = fc.asyncProperty(cases, async ({ fields, groups, compression }) => {
      const bytes = await encoded(parquetEncoder(fields, { compression }), fields, ...groups);
      expect((await readBack(bytes)).rows).toEqual(groups.flat(2));
    });
    await fc.assert(property, { seed: 5, numRuns: 150 });
  });

  it.each(COMPRESSIONS)('span several pages with the compression %s', async (compression) => {
    const text = (i: number) => `${i}`.repeat(200);
    const rows = Array.from({ length: 3000 }, (_, i) => [i, i % 7 ? text(i) : null, i % 5 ? [text(i), null, 'x'] : []]);
    const bytes = await parquet(fieldsOf('i32', 'string', 'list<string?>'), rows, { compression });
    const query = `SELECT count(*)::INT FROM ${saved(bytes)}
      WHERE c1 IS NOT DISTINCT FROM if(c0 % 7 > 0, repeat(c0::VARCHAR, 200), NULL)
      AND c2 IS NOT DISTINCT FROM if(c0 % 5 > 0, [repeat(c0::VARCHAR, 200), NULL, 'x'], [])`;
    expect(await duck.rows(query)).toEqual([[3000]]);
  });

  it('get a dictionary only where they repeat', async () => {
    const rows = Array.from({ length: 1000 }, (_, i) => [i, i % 300, `${i}`, `${i % 3}`]);
    const [{ columns }] = rowGroups(await parquet(fieldsOf('i32', 'i32', 'string', 'string'), rows));
    expect(columns.map((chunk) => chunk.meta_data!.encodings.includes('RLE_DICTIONARY'))).toEqual([
      false,
      true,
      false,
      true,
    ]);
  });
});

describe('files', () => {
  it.each([0, 14, 15, 200])('may have %i row groups', async (count) => {
    const fields = fieldsOf('i32');
    const groups = Array.from({ length: count }, (_, i) => [[[i]]]);
    const bytes = await encoded(parquetEncoder(fields), fields, [], ...groups);
    expect(rowGroups(bytes)).toHaveLength(count);
    expect(await duck.rows(`FROM ${saved(bytes)}`)).toEqual(groups.flat(2));
  });

  it('keep odd names, and number repeated ones', async () => {
    const names = ['a', 'a', 'a.b', '__proto__', ' "é😀\n', ''];
    const fields = fieldsOf(...names.map(() => 'i32')).map((field, i) => ({ ...field, name: names[i] }));
    const bytes = await parquet(fields, [[...names.keys()]]);
    expect((await readBack(bytes)).fields.map(({ name }) => name)).toEqual(['a', 'a_2', ...names.slice(2)]);
    expect(await duck.rows(`FROM ${saved(bytes)}`)).toEqual([[...names.keys()]]);
  });

  it.each([
    [{ maxRowsPerGroup: 40 }, [40n, 40n, 20n]],
    [{ maxBytesPerGroup: 8 * 70 }, [70n, 30n]],
    [{}, [100n]],
  ])('from writeParquet have row groups within %j', async (limits, sizes) => {
    const fields = fieldsOf('i64');
    const schema = schemaToArrow(fields);
    const rows = Array.from({ length: 100 }, (_, i) => [BigInt(i)]);
    const batches = [rows.slice(0, 10), [], rows.slice(10)].map((part) =>
      batchFromChunk(chunkFromRows(part, [fields[0].type]), fields, schema),
    );
    const parts = [];
    for await (const part of writeParquet({ schema, batches }, limits)) parts.push(part);
    expect(rowGroups(Buffer.concat(parts)).map((group) => group.num_rows)).toEqual(sizes);
    expect((await readBack(Buffer.concat(parts))).rows).toEqual(rows);
  });
});

describe('statistics', () => {
  const long = (character: string) => character.repeat(80);
  it.each<[string, Value[], string | null, string | null]>([
    ['i8', [5, -128, 127], '-128', '127'],
    ['u32', [2 ** 31, 1, 2 ** 32 - 1], '1', '4294967295'],
    ['i64', [2n ** 31n, -1n, 1n, -(2n ** 31n) - 1n], '-2147483649', '2147483648'],
    ['u64', [2n ** 63n, 1n, 2n ** 31n], '1', '9223372036854775808'],
    ['decimal<38,1>', [128n, -1n, 127n, -(2n ** 64n)], '-1844674407370955161.6', '12.8'],
    ['bool', [true, false], 'false', 'true'],
    ['fp64', [0, 0], '-0.0', '0.0'],
    ['fp32', [-0, -1.5], '-1.5', '0.0'],
    ['fp64', [1, NaN], null, null],
    ['string', ['\ufffd', '😀', 'ab', 'a'], 'a', '😀'],
    ['string', [long('a'), long('€')], 'a'.repeat(64), `${'€'.repeat(20)}₭`],
    ['string', [`a${long('¿')}`], `a${'¿'.repeat(31)}`, 'b'],
    ['binary', [new Uint8Array(80).fill(255)], null, null],
    ['interval_year', [1, 256], null, null],
    ['i32', [], null, null],
  ])('bound %s, case %#', async (type, values, min, max) => {
    for (const copies of [1, 8]) {
      const path = saved(
        await column(
          type,
          Array(copies)
            .fill([null, ...values])
            .flat(),
        ),
      );
      const query = `SELECT stats_min_value, stats_max_value, stats_null_count::INT FROM parquet_metadata(${path})`;
      expect(await duck.rows(query)).toEqual([[min, max, copies]]);
    }
  });
});

describe('refusals', () => {
  it.each<[string, Value]>([
    ['interval_year', -1],
    ['interval_day<12>', 1n],
    ['interval_day<9>', 2n ** 63n],
    ['interval_compound<6>', [0, 1n]],
    ['interval_compound<0>', [0, 2n ** 31n * 86_400n]],
    ['interval_compound<3>', [-1, 0n]],
    ['timestamp<0>', 2n ** 62n],
    ['timestamp<12>', 1n],
    ['time<10>', 1n],
  ])('name the column with a value of %s that would change', async (type, value) => {
    await expect(column(type, [value])).rejects.toThrow(/Parquet cannot hold this value .* exactly.*column "c0"/);
  });

  it('spare a fine type whose values are whole nanoseconds', async () => {
    expect((await readBack(await column('timestamp<12>', [-5000n]))).rows).toEqual([[-5n]]);
  });

  it('name a null map key', async () => {
    await expect(column('map<i32?,i32>', [[[null, 1]]])).rejects.toThrow(/null.*"c0.key_value.key"/);
  });

  it('come at once for a schema or a compression', () => {
    expect(() => parquetEncoder([])).toThrow('without columns');
    expect(() => parquetEncoder(fieldsOf('struct<>'))).toThrow(/without fields.*"c0"/);
    expect(() => parquetEncoder(fieldsOf('i8'), { compression: 'lzo' as never })).toThrow('"lzo"');
  });
});
