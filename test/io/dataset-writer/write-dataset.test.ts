import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { declare, type WriteOptions } from '../../../src/index.js';
import { keyed, memoryEngine, streamed } from './support.js';

const CSV = { baseDir: 'mem://out', format: 'csv' } as const;
const ARROW = { baseDir: 'mem://out', format: 'arrow' } as const;

describe('names', () => {
  it.each<[Partial<WriteOptions>, Record<string, string>]>([
    [{}, { 'out/part-0.csv': 'k,n\n0,0\n1,1\n0,2\n' }],
    [{ partitioning: ['K'] }, { 'out/k=0/part-0.csv': 'n\n0\n2\n', 'out/k=1/part-0.csv': 'n\n1\n' }],
    [
      { partitioning: { flavor: 'directory', keys: ['k'] }, maxRowsPerFile: 1, basenameTemplate: '$&{i}.txt' },
      { 'out/0/$&0.txt': 'n\n0\n', 'out/0/$&1.txt': 'n\n2\n', 'out/1/$&0.txt': 'n\n1\n' },
    ],
    [
      { baseDir: 'mem://out/a/b/', csv: { delimiter: '\t', header: false } },
      { 'out/a/b/part-0.tsv': '0\t0\n1\t1\n0\t2\n' },
    ],
  ])('follows %j', async (options, expected) => {
    const { engine, content } = await memoryEngine();
    await engine.from(keyed(3, 2)).write({ ...CSV, ...options });
    expect(await content()).toEqual(expected);
  });

  it('keeps the schema of an empty result, unless it is partitioned', async () => {
    const { engine, content } = await memoryEngine();
    const empty = engine.from(keyed(3, 2)).limit(0);
    expect(await empty.write({ ...CSV, partitioning: ['k'] })).toEqual([]);
    expect(await empty.write(CSV)).toEqual([{ path: 'mem://out/part-0.csv', rows: 0, bytes: 4 }]);
    expect(await content()).toEqual({ 'out/part-0.csv': 'k,n\n' });
  });

  it.each([
    ['hive', '__HIVE_DEFAULT_PARTITION__', 'take for null'],
    ['directory', '__HIVE_DEFAULT_PARTITION__', 'take for null'],
    ['directory', null, 'a null'],
    ['directory', '', 'the empty string'],
  ] as const)('refuses under %s the value %j', async (flavor, value, message) => {
    const { engine, content } = await memoryEngine();
    const table = arrow.tableFromJSON([
      { k: 'a', n: 0 },
      { k: value, n: 1 },
    ]);
    await expect(engine.from(table).write({ ...CSV, partitioning: { flavor, keys: ['k'] } })).rejects.toThrow(message);
    expect(await content()).toEqual({});
  });
});

describe('sizes', () => {
  it('cuts files and groups', async () => {
    const { engine, groupSizes } = await memoryEngine();
    const files = await engine
      .from(streamed(keyed(25, 1, 3)))
      .write({ ...ARROW, maxRowsPerFile: 10, maxRowsPerGroup: 4 });
    expect(files.map(({ path }) => groupSizes(path).join())).toEqual(['4,4,2', '4,4,2', '4,1']);
  });

  it('writes a short group only at the end of a file', async () => {
    const { engine, groupSizes } = await memoryEngine();
    const options = { ...ARROW, partitioning: ['k'], minRowsPerGroup: 22, maxRowsQueued: 80 };
    const files = await engine.from(streamed(keyed(2000, 5, 7))).write(options);
    const inner = files.flatMap(({ path }) => groupSizes(path).slice(0, -1));
    expect(inner.length).toBeGreaterThan(0);
    expect(Math.min(...inner)).toBeGreaterThanOrEqual(22);
    expect(files.flatMap(({ path }) => groupSizes(path)).reduce((a, b) => a + b)).toBe(2000);
  });

  it('ends the open file with most rows to open another', async () => {
    const { engine, handles } = await memoryEngine();
    const k = Int32Array.of(0, 1, 1, 2, 0, 1);
    const table = arrow.tableFromArrays({ k, n: k });
    const batches = () => Array.from(k, (_, i) => table.batches[0].slice(i, i + 1));
    const options = { ...CSV, partitioning: ['k'], maxOpenFiles: 2, maxRowsPerGroup: 1, maxRowsQueued: 1 };
    const files = await engine.from({ schema: table.schema, batches }).write(options);
    expect(files.slice(0, 2).map(({ path, rows }) => `${path} ${rows}`)).toEqual([
      'mem://out/k=1/part-0.csv 2',
      'mem://out/k=0/part-0.csv 2',
    ]);
    expect(handles).toEqual({ open: 0, most: 2 });
  });

  it.each([{ maxRowsQueued: 10 }, { maxBytesQueued: 10 }])('takes a batch that is larger than %j', async (limit) => {
    const { engine, groupSizes } = await memoryEngine();
    const [{ path }] = await engine.from(streamed(keyed(1000, 1, 500))).write({ ...ARROW, ...limit });
    expect(groupSizes(path)).toEqual([500, 500]);
  });

  it('writes few files, in order, when every batch touches 1,000 partitions', async () => {
    const { engine, handles, content } = await memoryEngine();
    const options = { ...CSV, partitioning: ['k'], maxOpenFiles: 50, maxRowsQueued: 30_000, csv: { header: false } };
    const files = await engine.from(streamed(keyed(60_000, 1000, 1000))).write(options);
    expect(files.length).toBeLessThanOrEqual(3000);
    expect(handles).toEqual({ open: 0, most: 50 });
    const texts = await content();
    const read = (k: number) => [0, 1, 2, 3].map((i) => texts[`out/k=${k}/part-${i}.csv`] ?? '').join('');
    const expected = (k: number) => Array.from({ length: 60 }, (_, i) => `${k + 1000 * i}\n`).join('');
    expect(Array.from({ length: 1000 }, (_, k) => k).filter((k) => read(k) !== expected(k))).toEqual([]);
  });

  it('refuses more partitions than allowed', async () => {
    const { engine, content } = await memoryEngine();
    const write = (maxPartitions: number) =>
      engine.from(keyed(9, 3)).write({ ...CSV, partitioning: ['k'], maxPartitions });
    await expect(write(2)).rejects.toMatchObject({ code: 'limit' });
    expect(await content()).toEqual({});
    expect(await write(3)).toHaveLength(3);
  });
});

describe('checks', () => {
  it.each<[object, string]>([
    [{ baseDir: '' }, 'baseDir'],
    ...['../{i}', 'a/{i}', '..\\{i}', '_{i}', 'part', '{i}{i}'].map((basenameTemplate): [object, string] => [
      { basenameTemplate },
      'a file name with one {i}',
    ]),
    [{ partitioning: ['kk'] }, 'no such column'],
    [{ partitioning: ['k', 'K'] }, 'named twice'],
    [{ partitioning: ['k', 'n'] }, 'no column is left'],
    [{ maxOpenFiles: 0 }, 'a whole number from 1'],
    [{ minRowsPerGroup: 5, maxRowsPerGroup: 4 }, 'at most maxRowsPerGroup'],
    [{ parquet: {} }, 'another format'],
    [{ csv: { delimiter: '"' } }, 'delimiter'],
    [{ maxRows: 1 }, 'unknown option'],
  ])('refuses %j before it runs', async (options, message) => {
    const { engine } = await memoryEngine();
    const flow = engine.from(keyed(3, 2)).through(declare('write', { ...CSV, ...options }));
    await expect(flow.plan().validate()).rejects.toThrow(message);
  });

  it('writes only where the engine allows', async () => {
    const { engine, content } = await memoryEngine();
    await expect(engine.from(keyed(3, 2)).write({ baseDir: 'mem://other' })).rejects.toThrow('not allowed to write');
    expect(await content()).toEqual({});
  });
});
