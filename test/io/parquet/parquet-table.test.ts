import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parquetSplitReader } from '../../../src/io/parquet/read-split.js';
import type { DeferredSplit } from '../../../src/ir/table.js';
import { localFiles } from '../../../src/node/local-files.js';
import { describeShared, sharedPath } from '../../support/shared.js';
import { memoryFile, open, readRows, signal, workbench } from './support.js';

const bench = await workbench();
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
    const table = await open('f', { files });
    const read = async (selected: number[]) => {
      let rows = (usage.reads = usage.bytesRead = 0);
      for (const { descriptor } of table.scan(selected, signal) as DeferredSplit[]) {
        for await (const chunk of parquetSplitReader(files)(descriptor)) rows += chunk.rowCount;
      }
      return { rows, ...usage };
    };
    expect(await read([])).toEqual({ rows: 6144, open: 0, reads: 0, bytesRead: 0 });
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

it.each([1, 2, 3, 7])('gives each row once over %i ranges that tile the file', async (count) => {
  const step = Math.ceil(readFileSync(large).length / count);
  const ranges = Array.from({ length: count }, (_, i) => ({ start: i * step, end: (i + 1) * step }));
  const parts = await Promise.all(ranges.map((range) => readRows(large, [0], { range })));
  expect(parts.flatMap(({ rows }) => rows.join() || []).join()).toBe([...Array(6144).keys()].join());
  expect(parts.map(({ table }) => table.rowCount)).toEqual(parts.map(({ rows }) => rows.length));
  expect(parts.filter(({ rows }) => rows.length > 0)).toHaveLength(Math.min(count, 3));
});

it('gives no more rows at once than asked for', async () => {
  const { batches } = await readRows(large, [0], { batchRows: 1500 });
  expect(batches.map((rows) => rows.length)).toEqual([1500, 548, 1500, 548, 1500, 548]);
});

it('reads a file with no rows', async () => {
  const { table, rows } = await readRows(await bench.write('none.parquet', 'SELECT 1 AS __proto__ WHERE false'));
  expect([table.fields[0].name, table.rowCount, rows]).toEqual(['__proto__', 0, []]);
});

it.each([
  ['missing', undefined, 'io', 'no such file'],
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
