import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openParquetTable } from '../../../src/io/parquet/parquet-table.js';
import { parquetSplitReader } from '../../../src/io/parquet/read-split.js';
import type { DeferredSplit } from '../../../src/ir/table.js';
import { formatType } from '../../../src/ir/types.js';
import { localFiles } from '../../../src/node/local-files.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { memoryFile, readRows, signal, workbench } from './support.js';

const bench = await workbench();
const open = (path: string) => openParquetTable('t', path, localFiles);
const at = (path: string) => join(bench.folder, path);

const large = await bench.write(
  'large.parquet',
  `SELECT i, nullif(i % 5, 2)::VARCHAR AS s, ((i % 100 - 50) * 1.01)::DECIMAL(9,2) AS d, md5(i::VARCHAR) AS wide,
     DATE '1969-12-31' + (i // 10)::INTEGER AS day FROM range(6144) t(i)`,
  'ROW_GROUP_SIZE 2048',
);

describe('splits', () => {
  it('are the row groups, in order', async () => {
    const { table, rows } = await readRows(large, [0]);
    expect([...(table.scan([0], signal) as DeferredSplit[])].map((split) => split.rowCount)).toEqual([
      2048, 2048, 2048,
    ]);
    expect(rows.flat()).toEqual(Array.from({ length: 6144 }, (_, i) => BigInt(i)));
  });

  it('read only the needed columns, and nothing to count rows', async () => {
    const bytes = readFileSync(large);
    const { files, usage } = memoryFile(bytes);
    const table = await openParquetTable('t', 'f', files);
    const read = async (selected: number[]) => {
      let rows = (usage.bytesRead = 0);
      for (const { descriptor } of table.scan(selected, signal) as DeferredSplit[]) {
        for await (const chunk of parquetSplitReader(files)(descriptor)) rows += chunk.rowCount;
      }
      return { rows, ...usage };
    };
    expect(await read([])).toEqual({ rows: 6144, open: 0, bytesRead: 0 });
    expect((await read([1])).bytesRead).toBeLessThan(bytes.length / 20);
  });

  it('notice a file that changed after its footer was read, and the next query sees the new one', async () => {
    const path = await bench.write('changing.parquet', 'SELECT 1 AS a');
    const [{ descriptor }] = (await open(path)).scan([0], signal) as DeferredSplit[];
    await bench.write('changing.parquet', "SELECT 'other' AS a");
    await expect(parquetSplitReader(localFiles)(descriptor)[Symbol.asyncIterator]().next()).rejects.toThrow('changed');
    expect((await readRows(path)).rows).toEqual([['other']]);
  });
});

describe('statistics', () => {
  it('combine the row groups', async () => {
    const table = await open(large);
    expect(table.rowCount).toBe(6144);
    expect([0, 1, 2, 4].map((field) => table.statistics!(field))).toEqual([
      { min: 0n, max: 6143n, nullCount: 0, distinctCount: 6144 },
      { min: '0', max: '4', nullCount: 1229, distinctCount: 4 },
      { min: -5050n, max: 4949n, nullCount: 0, distinctCount: 100 },
      { min: -1, max: 613, nullCount: 0, distinctCount: 615 },
    ]);
  });

  describeShared('of a file that states no distinct count', () => {
    it('take one from a dictionary page', async () => {
      const table = await open(sharedPath('formats', 'parquet', 'alltypes_plain.parquet'));
      const field = table.fields.findIndex(({ name }) => name === 'date_string_col');
      await table.prepare!([field], signal);
      expect(table.statistics!(field)?.distinctCount).toBe(4);
    });
  });
});

describe('folders and globs', async () => {
  mkdirSync(at('set/inner'), { recursive: true });
  await bench.write('set/b.parquet', 'SELECT 2 AS n, 20 AS m');
  await bench.write('set/a.parquet', 'SELECT 1 AS n, 10 AS m');
  await bench.write('set/inner/c.parquet', 'SELECT 30 AS m, 3 AS n');
  for (const name of ['_SUCCESS', '.a.parquet', 'notes.txt']) writeFileSync(at(`set/${name}`), 'other');

  it.each([
    ['set', [1, 2, 3]],
    ['set/*.parquet', [1, 2]],
    ['set/**/*.parquet', [1, 2, 3]],
    ['s?t/a.parquet', [1]],
    ['set/{b,z}.parquet', [2]],
  ])('%s', async (path, numbers) => {
    expect((await readRows(at(path))).rows).toEqual(numbers.map((n) => [n, 10 * n]));
  });

  it('refuse a column that differs between files only when it is read', async () => {
    await bench.write('mixed-1.parquet', 'SELECT 1 AS n, 1 AS m, 1 AS gone');
    await bench.write('mixed-2.parquet', "SELECT 2 AS n, 'x' AS m");
    expect((await readRows(at('mixed-*'), [0])).rows).toEqual([[1], [2]]);
    await expect(readRows(at('mixed-*'), [1])).rejects.toThrow(/found string.*mixed-2.parquet, column "m"/);
    await expect(readRows(at('mixed-*'), [2])).rejects.toThrow(/no such column.*mixed-2.parquet, column "gone"/);
  });
});

it('refuses a nested column only when it is read', async () => {
  const path = await bench.write('nested.parquet', "SELECT [1] AS l, {'a': 1, 'b': MAP {'k': 2}} AS s, 7 AS n");
  const { table, rows } = await readRows(path, [2]);
  expect(rows).toEqual([[7]]);
  const types = ['list?<i32?>', 'struct?<a:i32?,b:map?<string,i32?>>', 'i32?'];
  expect(table.fields.map(({ type }) => formatType(type))).toEqual(types);
  await expect(readRows(path, [0])).rejects.toMatchObject({ code: 'unsupported', place: `${path}, column "l"` });
});

it('reads a file with no rows', async () => {
  const { table, rows } = await readRows(await bench.write('none.parquet', 'SELECT 1 AS __proto__ WHERE false'));
  expect([table.fields[0].name, table.rowCount, rows]).toEqual(['__proto__', 0, []]);
});

it.each([
  ['missing', undefined, 'io', 'no such file'],
  ['missing-*', undefined, 'io', 'no file matches'],
  ['empty', '', 'invalid_data', 'is empty'],
  ['text', 'a,b\n1,2\n3,4\n5,6\n', 'invalid_data', 'is not a Parquet file'],
  ['short', 'PAR1', 'invalid_data', 'is truncated'],
  ['cut', readFileSync(large).subarray(0, 5000), 'invalid_data', 'is truncated'],
  ['headless', readFileSync(large).subarray(-50), 'invalid_data', 'longer than the file'],
])('names the file: %s', async (name, content, code, words) => {
  if (content !== undefined) writeFileSync(at(name), content);
  const opening = open(at(name));
  await expect(opening).rejects.toMatchObject({ code });
  await expect(opening).rejects.toThrow(words);
  await expect(opening).rejects.toThrow(at(name));
});
