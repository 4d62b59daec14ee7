// The flags of `run` that say what is written.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { flowOf } from '../stored/datasets.js';
import { Shell } from '../support/command.js';
import { firstColumn, openEngine, rows } from '../support/engines.js';
import { filesIn } from '../support/folders.js';
import { deliveries } from '../support/tables.js';
import { rowsOf } from '../support/values.js';

const engine = await openEngine({ allow: { read: ['.'] } });
const spelt = await flowOf(engine, [
  { name: 'text', type: 'string?', values: ['=a,b', '', null] },
  { name: 'price', type: 'decimal?<20,2>', values: [-150n, 10n ** 19n + 1n, null] },
  { name: 'day', type: 'date?', values: [0, null, null] },
  { name: 'bytes', type: 'binary?', values: [Uint8Array.of(0, 255), null, null] },
  { name: 'list', type: 'list?<i32?>', values: [[1, null], null, null] },
]).toTable();
await engine.register('spelt', spelt);
const shell = new Shell({
  'spelt.arrow': tableToIPC(spelt),
  'spelt.bin': await engine.toSubstrait(engine.from('spelt')),
  'deliveries.arrow': tableToIPC(deliveries),
  'deliveries.bin': await engine.toSubstrait(engine.from('deliveries')),
});
const SPELT = 'run spelt.bin --table spelt=spelt.arrow';
const RUN = 'run deliveries.bin --table deliveries=deliveries.arrow';

it('values are spelt in each text format', async () => {
  const csv =
    'text,price,day,bytes,list\n"=a,b",-1.50,1970-01-01,0x00ff,"[1,null]"\n"",100000000000000000.01,,,\n,,,,\n';
  assert.equal(await shell.output(`${SPELT} --format csv`), csv);
  assert.equal(await shell.output(`${SPELT} --format csv --escape-formulas`), csv.replace('=a', "'=a"));
  assert.deepEqual((await shell.output(`${SPELT} --format jsonl`)).split('\n'), [
    '{"text":"=a,b","price":-1.50,"day":"1970-01-01","bytes":"0x00ff","list":[1,null]}',
    '{"text":"","price":100000000000000000.01,"day":null,"bytes":null,"list":null}',
    '{"text":null,"price":null,"day":null,"bytes":null,"list":null}',
    '',
  ]);
  const table = await shell.output(SPELT);
  assert.match(table, /text.*price[^]*=a,b.*-1\.50[^]*NULL/);
  assert.equal(await shell.output(`${SPELT} --format table`), table);
});

it('Arrow and Parquet go to standard output', async () => {
  assert.deepEqual(rowsOf(tableFromIPC((await shell.run(`${SPELT} -f arrow`)).bytes)), rowsOf(spelt));
  await engine.register('piped', new Blob([new Uint8Array((await shell.run(`${SPELT} -f parquet -o -`)).bytes)]));
  assert.deepEqual(await rows(engine.from('piped')), rowsOf(spelt));
});

const STARTS = {
  txt: /mill +\W* *grain/,
  csv: /^mill,grain/,
  tsv: /^mill\tgrain/,
  jsonl: /^\{"mill":1/,
  ndjson: /^\{"mill":1/,
  arrow: /^ARROW1/,
  feather: /^ARROW1/,
  arrows: /^\xff{4}/,
  parquet: /^PAR1/,
};

for (const [extension, start] of Object.entries(STARTS)) {
  it(`--output takes its format from .${extension}`, async () => {
    assert.equal(await shell.output(`${RUN} --output out.${extension}`), '');
    assert.match(shell.read(`out.${extension}`).toString('latin1'), start);
  });
}

it('--compression and --max-rows-per-group shape a Parquet file', async () => {
  const sizes = new Set<number>();
  for (const codec of ['snappy', 'gzip', 'none']) {
    await shell.output(`${RUN} -o ${codec}.parquet --compression ${codec} --max-rows-per-group 2`);
    const batches = engine.scan(shell.path(`${codec}.parquet`), { fragmentColumns: true }).select('__batch_index');
    assert.deepEqual((await firstColumn(batches)).map(Number), [0, 0, 1, 1, 2]);
    sizes.add(shell.read(`${codec}.parquet`).length);
  }
  assert.equal(sizes.size, 3);
});

it('--partition-by writes a dataset', async () => {
  await shell.output(`${RUN} -o hive --partition-by mill --max-partitions 3 --max-open-files 3 --min-rows-per-group 2`);
  assert.deepEqual(
    filesIn(shell.path('hive')),
    [1, 2, 4].map((mill) => `mill=${mill}/part-0.parquet`),
  );
  await shell.output(
    `${RUN} -o plain -f csv --partition-by mill,grain --partitioning directory --basename-template of{i}.csv`,
  );
  assert.equal(String(shell.read('plain/2/oats/of0.csv')), 'tonnes\n4\n');
  await shell.fails(1, `${RUN} -o many --partition-by mill --max-partitions 2`);
});

it('--existing-data says what becomes of old files', async () => {
  const write = `${RUN} -o old -f arrow --max-rows-per-file`;
  await shell.output(`${write} 2`);
  await shell.fails(1, `${write} 5 --existing-data error`);
  await shell.output(`${write} 5 --existing-data overwrite`);
  assert.deepEqual(filesIn(shell.path('old')), ['part-0.arrow', 'part-1.arrow', 'part-2.arrow']);
  await shell.output(`${write} 5 --existing-data delete`);
  assert.deepEqual(filesIn(shell.path('old')), ['part-0.arrow']);
});
