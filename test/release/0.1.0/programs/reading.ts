import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { declare, field, memoryFiles, type ScanOptions } from 'millrace';
import { CSV_CASES } from '../support/csv-cases.js';
import { failsWith, failure, firstColumn, openEngine, rows } from '../support/engines.js';
import { type Entries, readOnlyFiles } from '../support/own-files.js';
import { localFiles } from '../support/plans.js';
import { serve } from '../support/server.js';
import { numbers } from '../support/tables.js';

const LONG = 'files/long/parquet-snappy';
const PARQUET = readFileSync(`${LONG}/part-0.parquet`);
const mem = memoryFiles({
  'sales/year=2023/part-10.csv': 'n\n2\n',
  'sales/year=2023/part-2.csv': 'n\n1\n',
  'sales/year=2024/part-0.csv': 'n\n3\n',
  'sales/_SUCCESS': '',
  'sales/.hidden.csv': 'n\n9\n',
  'packed.csv.gz': gzipSync('n\n4\n'),
  'plain.data': 'n\n5\n',
  'titled.csv': 'Deliveries in March\n\nmill,tonnes\nHeron,3\nAlder,4\n',
});
const engine = await openEngine({ fileSystems: { mem }, allow: { read: [LONG, 'mem://sales'] } });

it('memoryFiles holds files', () => {
  const files = memoryFiles();
  files.put('mem://b/c', 'é');
  files.put('a', Uint8Array.of(1));
  assert.deepEqual([files.paths(), [...files.get('b/c')!], files.get('b')], [['a', 'b/c'], [195, 169], undefined]);
});

it('a dataset takes each option', async () => {
  const path = 'mem://sales';
  const cases: [ScanOptions, string][] = [
    [{ path }, '1,2023 2,2023 3,2024'],
    [{ path: `${path}/*/part-?.csv`, partitioning: 'none' }, '1 3'],
    [{ path: [`${path}/year=2024`, `${path}/year=2023`], partitioning: 'none' }, '3 1 2'],
    [{ path, schema: { year: 'string', other: 'i32?' } }, '2023,null 2023,null 2024,null'],
    [{ path, schema: numbers().schema, batchReadahead: 1, fragmentReadahead: 1 }, '1 2 3'],
    [{ path, filter: field('year').eq(2024), projection: [field('n').neg()] }, '-3'],
    [
      { path, fragmentColumns: true, projection: ['__fragment_index', '__batch_index', '__last_in_fragment'] },
      '0,0,true 1,0,true 2,0,true',
    ],
    [
      {
        path: LONG,
        batchSize: 100,
        fragmentColumns: true,
        filter: field('row').eq(250),
        projection: ['__batch_index', '__filename'],
      },
      `2,${LONG}/part-0.parquet`,
    ],
  ];
  for (const [options, expected] of cases) {
    const found = await rows(engine.plan(declare('scan', options)));
    assert.equal(found.map((row) => row.map(String).join()).join(' '), expected);
  }
});

it('CSV is read in gzip, under any name and below a title', async () => {
  const inputs = [
    ['mem://packed.csv.gz', [4n]],
    [{ path: 'mem://plain.data', format: 'csv' }, [5n]],
    ['mem://titled.csv', ['Heron', 'Alder']],
  ] as const;
  for (const [input, expected] of inputs) {
    await engine.register('text', input);
    assert.deepEqual(await firstColumn(engine.from('text')), expected);
  }
});

for (const { options, text, gives } of CSV_CASES) {
  it(`CSV takes ${JSON.stringify(options)}`, async () => {
    mem.put('case.csv', text);
    await engine.register('text', { path: 'mem://case.csv', csv: options });
    const values = firstColumn(engine.from('text').select(field(0).cast('string')));
    if (typeof gives === 'string') await failure(values, gives);
    else assert.deepEqual(await values, gives);
  });
}

it('a path in a plan or a scan needs an allowance, and a registered one does not', async () => {
  const closed = await openEngine();
  const file = `${LONG}/part-0.parquet`;
  assert.equal((await engine.execute(localFiles(file)).toTable()).numRows, 600);
  await failure(closed.execute(localFiles(file)).toTable(), 'io');
  await failure(engine.scan(`${LONG}/../parquet-gzip`).toTable(), 'io');
  await closed.register('long', file);
  assert.equal((await closed.from('long').toTable()).numRows, 600);
});

it('a URL is read where it is registered or allowed', async () => {
  const origin = await serve(PARQUET);
  const online = await openEngine({ allow: { network: [`${origin}/public`] } });
  await engine.register('remote', `${origin}/long.parquet`);
  assert.equal((await engine.from('remote').toTable()).numRows, 600);
  assert.equal((await online.scan(`${origin}/public/long.parquet`).toTable()).numRows, 600);
  await failure(online.scan(`${origin}/private/long.parquet`).toTable(), 'io');
});

describe("a user's file system", () => {
  const entries: Entries = new Map([
    ['own://data', null],
    ['own://data/k=1', null],
    ['own://data/k=1/a.parquet', PARQUET],
    ['own://b.csv', Buffer.from('n\n1\n')],
    ['own://c.arrow', readFileSync('files/types/arrow-file/part-0.arrow')],
  ]);

  it('needs only kindOf, list and open, also beside workers', async () => {
    const own = await openEngine({ threads: 2, fileSystems: { own: readOnlyFiles(entries) } });
    const counts = { 'own://data': 600, 'own://data/**/*.parquet': 600, 'own://b.csv': 1, 'own://c.arrow': 5 };
    for (const [path, count] of Object.entries(counts)) {
      await own.register('mine', path);
      assert.equal((await own.from('mine').toTable()).numRows, count);
    }
  });

  it('is asked where a path leads, if it can tell', async () => {
    const resolve = async (path: string): Promise<string> => path.replace('own://data/k=1', 'own://elsewhere');
    const fileSystems = { own: { ...readOnlyFiles(entries), resolve } };
    const own = await openEngine({ fileSystems, allow: { read: ['own://data', 'own://b.csv'] } });
    assert.deepEqual(await firstColumn(own.scan('own://b.csv')), [1n]);
    await failure(own.scan('own://data/k=1/a.parquet').toTable(), 'io');
  });

  it('fails the query with its own error', async () => {
    const broken = new Error('the store is down');
    const own = await openEngine({
      fileSystems: { own: { ...readOnlyFiles(entries), open: () => Promise.reject(broken) } },
    });
    await failsWith(own.load('mine', 'own://b.csv'), broken);
  });
});
