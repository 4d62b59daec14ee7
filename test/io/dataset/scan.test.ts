import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { field } from '../../../src/index.js';
import { openDataset } from '../../../src/io/dataset/open-dataset.js';
import { memoryFiles } from '../../../src/io/memory-files.js';
import { localFiles } from '../../../src/node/local-files.js';
import * as p from '../../support/plans.js';
import { arrow, counted, engineFor, engineOver, parquet, ROOT, rows } from './support.js';

const { signal } = new AbortController();
const numbers = (...groups: number[][]) => parquet({ n: 'i32' }, ...groups.map((group) => group.map((n) => [n])));
const years = {
  'y=1/a.parquet': await numbers([1]),
  'y=2/a.parquet': await numbers([2]),
  'y=3/a.parquet': await numbers([3]),
};
const planOf = (rel: p.Json, columns: string) => p.plan(rel, ...columns.split(', ').map((each) => each.split(':')[0]));
const reading = (columns: string) => planOf(p.read('t', columns), columns);
const filesPlan = (columns: string, ...items: p.Json[]) =>
  planOf({ read: { baseSchema: p.schema(columns), localFiles: { items } } }, columns);

function folderOf(content: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(`${tmpdir()}/millrace scan-`);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, bytes] of Object.entries(content)) {
    mkdirSync(dirname(`${folder}/${name}`), { recursive: true });
    writeFileSync(`${folder}/${name}`, bytes);
  }
  return folder;
}

describe('formats', async () => {
  const [asParquet, asArrow] = [await parquet({ n: 'i64' }, [[1n]]), await arrow({ n: 'i64' }, [[2n]])];

  it('go by extension, or else by the first bytes', async () => {
    const content = { 'a.pq': asParquet, 'b.arrow': asArrow, 'c.csv.gz': gzipSync('n\n3\n'), d: asParquet, e: asArrow };
    const { engine, usage } = await engineOver({ ...content, f: 'n\n4\n' });
    expect((await rows(engine.scan(`${ROOT}/*`))).flat()).toEqual([1n, 2n, 3n, 1n, 2n, 4n]);
    expect(usage.handles).toBe(0);
  });

  it.each([
    [asParquet, 1n],
    [asArrow, 2n],
    [Buffer.from('n\n3'), 3n],
  ])('are told from a stream of single bytes (%#)', async (content, n) => {
    const engine = await engineFor({ threads: 1 });
    async function* bytes() {
      for (const byte of content) yield Uint8Array.of(byte);
    }
    await engine.register('t', { bytes: bytes() });
    expect(await rows(engine.execute(reading('n:i64')))).toEqual([[n]]);
  });

  it('type CSV by the plan, or else by its values', async () => {
    const { engine } = await engineOver({ 'a.csv': 'n\n1.50\n' });
    await engine.register('t', ROOT);
    expect(await rows(engine.execute(reading('n:string')))).toEqual([['1.50']]);
    await engine.load('t', { path: ROOT, schema: { n: 'fp32' } });
    expect(await rows(engine.from('t'))).toEqual([[1.5]]);
  });
});

describe('partitions', () => {
  it('are decoded, and typed with nothing lost', async () => {
    const { engine } = await engineOver({
      'code=007/k=-1/s=a%2Fb/d=2024-02-29/f.csv': 'n\n1\n',
      'code=12/k=__HIVE_DEFAULT_PARTITION__/s=/d=1970-01-01/f.csv': 'n\n2\n',
    });
    expect(await rows(engine.scan(ROOT))).toEqual([
      [1n, '007', -1n, 'a/b', Date.UTC(2024, 1, 29)],
      [2n, '12', null, '', 0],
    ]);
    expect(await rows(engine.scan(ROOT, { partitioning: 'none' }))).toEqual([[1n], [2n]]);
    await expect(rows(engine.scan(ROOT, { schema: { s: 'i32' } }))).rejects.toThrow(/key "s".*"a\/b".*f\.csv/);
  });

  it('are null in the default folder of directory partitioning', async () => {
    const { engine } = await engineOver({ 'x/a.csv': 'n\n1\n', '__HIVE_DEFAULT_PARTITION__/a.csv': 'n\n2\n' });
    const scan = engine.scan(ROOT, { partitioning: { flavor: 'directory', keys: ['k'] } });
    expect(await rows(scan.orderBy('n'))).toEqual([
      [1n, 'x'],
      [2n, null],
    ]);
  });

  it('go by position under directory partitioning', async () => {
    const { engine } = await engineOver({ '2024/x/f.csv': 'n\n1\n', '2025/y/f.csv': 'n\n2\n' });
    const by = (...keys: string[]) => engine.scan(ROOT, { partitioning: { flavor: 'directory', keys } });
    expect(await rows(by('year', 'site').filter(field('site').eq('y')))).toEqual([[2n, 2025n, 'y']]);
    await expect(rows(by('a', 'b', 'c'))).rejects.toThrow('too few partition folders');
  });

  it('that a filter rules out are not opened, given a schema', async () => {
    const { engine, opened } = await engineOver(years);
    const options = { schema: { n: 'i32', y: 'i8' }, filter: field('y').eq(2), projection: ['n'] };
    expect(await rows(engine.scan(ROOT, options))).toEqual([[2]]);
    expect(opened()).toEqual(['y=2/a.parquet']);
  });

  it("that a filter rules out are not opened, given a plan's types", async () => {
    const { engine, opened } = await engineOver(years);
    await engine.register('t', ROOT);
    for (const [type, value] of [['i32', p.i32(3)] as const, ['string', p.str('3')] as const]) {
      const kept = p.filter(p.read('t', `N:i64, Y:${type}`), p.fn('equal', p.field(1), value));
      expect(await rows(engine.execute(p.plan(p.emit(kept, 0), 'n')))).toEqual([[3n]]);
    }
    expect(opened()).toEqual(['y=3/a.parquet']);
  });

  it('open the others only for their columns, where nobody gives a schema', async () => {
    const { engine, usage } = await engineOver(years);
    expect(await rows(engine.scan(ROOT).filter(field('y').gt(2)))).toEqual([[3, 3n]]);
    expect(usage.opened.filter((path) => path.includes('y=2'))).toHaveLength(1);
  });
});

describe('files that differ', async () => {
  const content = {
    'k=1/a.parquet': await parquet({ n: 'i32', x: 'i32', s: 'struct<a:i32,b:i32>' }, [[1, 1, [1, 2]]]),
    'k=2/a.parquet': await parquet({ late: 'string', s: 'struct<b:i32,a:i32>', n: 'i64' }, [['z', [2, 1], 300n]]),
  };

  it('give null for a missing column, and convert a type', async () => {
    const { engine } = await engineOver(content);
    expect(await rows(engine.scan(ROOT).select('n', 'x'))).toEqual([
      [1n, 1],
      [300n, null],
    ]);
    for (const partitioning of ['hive', 'none'] as const) {
      await engine.register('t', { path: ROOT, partitioning });
      expect(await rows(engine.execute(reading('late:string?')))).toEqual([[null], ['z']]);
      await expect(rows(engine.execute(reading('typo:i32?')))).rejects.toThrow(/no such column.*typo/);
      await expect(rows(engine.execute(reading('late:string')))).rejects.toThrow(/null/);
    }
  });

  it.each([
    [{ n: 'i8' }, /300.*k=2\/a.parquet, column "n"/],
    [{ n: 'list<i32>' }, /cannot be converted.*k=1\/a.parquet, column "n"/],
    [{ s: 'struct<a:i32,b:uuid>' }, /cannot be converted.*k=1\/a.parquet, column "s"/],
    [{ x: 'i32' }, /lacks a required column.*k=2/],
  ])('are refused by name under %o', async (schema, message) => {
    const { engine, usage } = await engineOver(content);
    await expect(rows(engine.scan(ROOT, { schema }))).rejects.toThrow(message);
    expect(usage.handles).toBe(0);
  });

  it('are not rounded to fit a schema', async () => {
    const { engine } = await engineOver({ 'a.pq': await numbers([1]), 'b.pq': await parquet({ n: 'fp64' }, [[1.5]]) });
    await expect(rows(engine.scan(ROOT, { schema: { n: 'i32' } }))).rejects.toThrow(/b.pq, column "n"/);
    await engine.register('t', ROOT);
    expect(await rows(engine.execute(reading('n:fp64')))).toEqual([[1], [1.5]]);
  });

  it('skip row groups by the right column', async () => {
    const { engine, usage } = await engineOver({
      'a.pq': await parquet({ n: 'i32', m: 'i32' }, [[1, 9]], [[9, 1]]),
      'b.pq': await parquet({ m: 'i32', n: 'i32' }, [[9, 1]], [[2, 9]]),
    });
    const readsOf = async (n: number, expected: number[][]) => {
      usage.reads = 0;
      expect(await rows(engine.scan(ROOT, { filter: field('n').gt(n - 1) }))).toEqual(expected);
      return usage.reads;
    };
    expect(
      await readsOf(9, [
        [9, 1],
        [9, 2],
      ]),
    ).toBeLessThan(
      await readsOf(0, [
        [1, 9],
        [9, 1],
        [1, 9],
        [9, 2],
      ]),
    );
  });
});

it('numbers fragments and batches on request', async () => {
  const { engine } = await engineOver({ 'a.pq': await numbers([1, 2, 3]), 'b.pq': await numbers([4]) });
  expect(await rows(engine.scan(ROOT, { fragmentColumns: true, batchSize: 2, filter: field('n').gt(1) }))).toEqual([
    [2, 0, 0, false, `${ROOT}/a.pq`],
    [3, 0, 1, true, `${ROOT}/a.pq`],
    [4, 1, 0, true, `${ROOT}/b.pq`],
  ]);
});

it('estimates from a sample of many files', async () => {
  const each = async (i: number) => [`d/${i}.pq`, await numbers([2 * i, 2 * i + 1])] as const;
  const { files, opened } = counted(
    memoryFiles(Object.fromEntries(await Promise.all([...Array(64).keys()].map(each)))),
  );
  const table = await openDataset('t', { path: 'd', schema: { n: 'i32' } }, { files });
  await table.prepare([0], signal);
  expect([table.rowCount, opened().length]).toEqual([128, 16]);
  expect(table.statistics(0)).toMatchObject({ min: 0, nullCount: 0, distinctCount: 128 });
});

it('reads many files in order, and only a little ahead of a slow consumer', async () => {
  const file = await numbers([...Array(20_000).keys()]);
  const { engine, opened, usage } = await engineOver(
    Object.fromEntries(Array.from({ length: 200 }, (_, i) => [`k=${i}/a.pq`, file])),
  );
  const seen = new Set<bigint>();
  for await (const batch of engine.scan(ROOT, { schema: { n: 'i32', k: 'i64' } })) {
    for (const k of batch.getChild('k')!.toArray()) seen.add(k);
    for (let turn = 0; turn < 200; turn++) await new Promise(setImmediate);
    expect(opened().length - seen.size).toBeLessThan(50);
    if (seen.size >= 20) break;
  }
  expect([...seen]).toEqual(Array.from(seen, (_, i) => BigInt(i)));
  expect(usage.handles).toBe(0);
});

describe.each([1, 2])('real files on %i threads', (threads) => {
  it('are decoded as deferred splits, in order, without the excluded partition', async () => {
    const many = [...Array(70_000).keys()];
    const folder = folderOf({
      'k=a/f.pq': 'damaged',
      'k=b/f.pq': await numbers(many),
      'k=c/f.pq': await numbers(many),
    });
    const schema = { k: 'string', n: 'i64', gone: 'bool?' };
    const engine = await engineFor({ threads, allow: { read: [folder] } });
    const table = await engine.scan(folder, { schema, filter: field('k').gt('a') }).toTable();
    expect([...table.getChild('n')!].join()).toBe([...many, ...many].join());
    expect([table.get(0)!.k, table.get(70_000)!.k, table.getChild('gone')!.nullCount]).toEqual(['b', 'c', 140_000]);

    const dataset = await openDataset('t', { path: `${folder}/k=b`, schema }, { files: localFiles });
    const kinds = [];
    for await (const { kind } of dataset.scan([0, 1], signal)) kinds.push(kind);
    expect(kinds).toEqual(['deferred']);
  });

  it('are read afresh by a prepared plan', async () => {
    const folder = folderOf({ 'a.pq': await numbers([1]) });
    const engine = await engineFor({ threads, allow: { read: [folder] } });
    await engine.register('t', folder);
    const plans = [reading('n:i32'), filesPlan('n:i32', { uriFolder: pathToFileURL(folder).href, parquet: {} })];
    const prepared = await Promise.all(plans.map((plan) => engine.prepare(plan)));
    const expectRows = async (...expected: number[]) => {
      for (const plan of prepared) expect((await rows(plan.execute())).flat()).toEqual(expected);
    };
    await expectRows(1);
    writeFileSync(`${folder}/a.pq`, await numbers([2, 3]));
    await expectRows(2, 3);
    writeFileSync(`${folder}/b.pq`, await numbers([4]));
    await expectRows(2, 3, 4);
  });
});

describe("Substrait's local files", () => {
  it('are files, folders, paths and globs, by partition index', async () => {
    const { engine } = await engineOver(years);
    const plan = filesPlan(
      'n:i32, y:i32',
      { uriFile: `${ROOT}/y=1/a.parquet`, parquet: {}, partitionIndex: 1 },
      { uriFolder: `${ROOT}/y=2`, parquet: {} },
      { uriPath: `${ROOT}/y=3` },
      { uriPathGlob: `${ROOT}/y=[34]/*` },
      { uriPathGlob: `${ROOT}/*.none` },
    );
    expect(await rows(engine.execute(plan))).toEqual([2, 3, 3, 1].map((n) => [n, n]));
  });

  it('give each row once over byte ranges', async () => {
    const content = { 'a.pq': await numbers([1], [2], [3]), 'b.csv': '1\n2\n3\n' };
    const { engine } = await engineOver(content);
    for (const [name, format, cut] of [['a.pq', 'parquet', 40] as const, ['b.csv', 'text', 3] as const]) {
      const part = (range: p.Json) =>
        rows(engine.execute(filesPlan('n:i32', { uriFile: `${ROOT}/${name}`, [format]: {}, ...range })));
      const [head, tail] = [await part({ length: cut }), await part({ start: cut })];
      expect([...head, ...tail].flat()).toEqual([1, 2, 3]);
      expect(head.length * tail.length).toBe(2);
    }
  });

  it('follow the options for delimited text', async () => {
    const { engine } = await engineOver({ f: "title\nx||y\n1||'a||\\'b'\nNA||\n" });
    const text = { fieldDelimiter: '||', quote: "'", escape: '\\', headerLinesToSkip: 2, valueTreatedAsNull: 'NA' };
    const plan = filesPlan('n:i32?, s:string?', { uriFile: `${ROOT}/f`, text });
    expect(await rows(engine.execute(plan))).toEqual([
      [1, "a||'b"],
      [null, ''],
    ]);
  });
});

it('checks and explains without files, and runs only where it is allowed', async () => {
  const engine = await engineFor({ threads: 1 });
  const folder = folderOf({ 'a.csv': '1\n' });
  const scan = engine.scan(folder, { schema: { n: 'i32' } }).declaration;
  for (const plan of [scan, filesPlan('n:i32', { uriPath: folder, text: {} })]) {
    expect(await engine.explain(plan)).toContain(folder);
    await expect(rows(engine.execute(plan))).rejects.toThrow('not allowed to read');
  }
});

it('refuses a wrong option by name', async () => {
  const engine = await engineFor({ threads: 1 });
  await expect(engine.register('t', { path: 'x', batchSize: 0 })).rejects.toThrow('batchSize');
  await expect(rows(engine.scan('x', { partitoning: 'hive' } as object))).rejects.toThrow('unknown option');
});
