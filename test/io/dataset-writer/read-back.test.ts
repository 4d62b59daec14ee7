import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../cli/scratch-folder.js';
import { rowsOf, testEngine } from '../../support/engines.js';
import { duckRows } from './support.js';

const AWKWARD = ['../x', 'a/b', 'a\\b', '.', '..', '_x', '.x', 'a=b', '%41', 'A', 'NULL', ' é 😀*', 'a+b'];

async function writer() {
  const root = scratchFolder();
  return { root, baseDir: `${root}/out`, engine: await testEngine({ threads: 1, allow: { write: [root] } }) };
}

function tableOf(keys: (string | null)[]) {
  return new arrow.Table({
    k: arrow.vectorFromArray(keys, new arrow.Utf8()),
    n: arrow.vectorFromArray([...keys.keys()], new arrow.Int32()),
  });
}

describe('awkward partition values', () => {
  it.each([
    ['hive', [...AWKWARD, '', null]],
    ['directory', AWKWARD],
  ] as const)('stay values under %s', async (flavor, keys) => {
    const { engine, baseDir } = await writer();
    const partitioning = { flavor, keys: ['k'] };
    const files = await engine.from(tableOf([...keys])).write({ baseDir, partitioning });
    for (const { path } of files) expect(path.slice(baseDir.length)).toMatch(/^\/[^./][^/]*\/part-0\.parquet$/);
    await engine.register('t', { path: baseDir, partitioning });
    const table = await engine.from('t').orderBy('n').select('k').toTable();
    expect(rowsOf(table).flat()).toEqual(keys);
  });

  it('stay bytes, for DuckDB too', async () => {
    const { engine, baseDir } = await writer();
    const keys = ['', '00ff', '4142', '30783431', '5c783431'];
    const k = arrow.vectorFromArray(
      keys.map((hex) => Buffer.from(hex, 'hex')),
      new arrow.Binary(),
    );
    const table = new arrow.Table({ k, n: tableOf(keys).getChild('n') });
    await engine.from(table).write({ baseDir, partitioning: ['k'] });
    await engine.register('t', { path: baseDir, schema: table.schema });
    const read = await engine.from('t').orderBy('n').toTable();
    expect([...read.getChild('k')].map((bytes) => Buffer.from(bytes).toString('hex'))).toEqual(keys);
    const files = `read_parquet('${baseDir}/*/*.parquet', hive_types = {k: BLOB})`;
    // DuckDB takes an empty value of any type but text for null.
    expect((await duckRows(`select lower(hex(k)) from ${files} order by n`)).flat()).toEqual(keys.with(0, null));
  });

  it('are not rounded to fit an integer key', async () => {
    const { engine, baseDir } = await writer();
    await engine.from(tableOf(['1.5'])).write({ baseDir, partitioning: ['k'] });
    const schema = new arrow.Schema(['k', 'n'].map((name) => new arrow.Field(name, new arrow.Int32(), true)));
    const reading = engine.register('t', { path: baseDir, schema }).then(() => engine.from('t').toTable());
    await expect(reading).rejects.toThrow('the partition key "k" has a value of another type');
  });

  it('stay values for DuckDB', async () => {
    const { engine, baseDir } = await writer();
    await engine.from(tableOf([...AWKWARD, '', null])).write({ baseDir, partitioning: ['k'] });
    expect((await duckRows(`select k from '${baseDir}/*/*.parquet' order by n`)).flat()).toEqual([
      ...AWKWARD,
      '',
      null,
    ]);
  });
});

it.each(['parquet', 'csv'] as const)('DuckDB reads back partitioned %s', async (format) => {
  const { engine, root, baseDir } = await writer();
  const columns = {
    day: [`date '2024-02-27' + (i % 4)::int`, 'date'],
    flag: ['nullif(i % 3, 2) = 0', 'boolean'],
    big: ['i * 30000000000000001', 'bigint'],
    price: ['nullif(i, 7) * 1.25', 'decimal(15,2)'],
    wide: ['i * 12345678901234567890.123', 'decimal(38,3)'],
    ratio: ['i / 7', 'double'],
    note: [`case i % 5 when 0 then null when 1 then '' else 'a,"' || chr(10) || i end`, 'varchar'],
    moment: [`timestamp '1969-12-31 23:59:59.123456' + interval (i) hour`, 'timestamp'],
  };
  const entries = Object.entries(columns);
  const values = entries.map(([name, [value, type]]) => `(${value})::${type} as ${name}`);
  await duckRows(`copy (select ${values} from range(300) t(i)) to '${root}/in.parquet'`);
  await engine.register('t', `${root}/in.parquet`);
  await engine.from('t').write({ baseDir, format, partitioning: ['day', 'flag'], maxRowsPerFile: 20 });
  const asText = format === 'csv' ? ', all_varchar = true, allow_quoted_nulls = false' : '';
  const typed = entries.map(([name, [, type]]) => `${name}::${type}`);
  const read = (source: string) => duckRows(`select ${typed} from ${source} order by all`);
  expect(await read(`read_${format}('${baseDir}/*/*/*'${asText})`)).toEqual(await read(`'${root}/in.parquet'`));
});
