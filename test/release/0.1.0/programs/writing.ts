import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { it } from 'node:test';
import { Table, tableFromIPC } from 'apache-arrow';
import { declare, field, literal, memoryFiles, type WriteOptions, type WrittenFile } from 'millrace';
import { parseType } from 'millrace/ir';
import { DATASETS, flowOf } from '../stored/datasets.js';
import { bag, failure, openEngine } from '../support/engines.js';
import { filesIn } from '../support/folders.js';
import { type Entries, writableFiles } from '../support/own-files.js';
import { counted, numbers, range, texts } from '../support/tables.js';
import { columnOf, plainValue } from '../support/values.js';

const entries: Entries = new Map([['own://store', null]]);
const mem = memoryFiles();
const PLACES: Record<string, () => string[]> = {
  written: () => filesIn('written/replaced'),
  'own://store': () => [...entries.keys()].filter((path) => entries.get(path)),
  'mem://store': () => mem.paths(),
};
const places = Object.keys(PLACES);
const engine = await openEngine({
  fileSystems: { own: writableFiles(entries), mem },
  allow: { read: places, write: places },
});
const deliveries = engine.from('deliveries');

for (const [folder, { columns, write, read }] of Object.entries(DATASETS)) {
  it(`${folder} is written under the same names, and read back`, async () => {
    const baseDir = `written/${folder}`;
    await flowOf(engine, columns).write({ ...write, baseDir });
    assert.deepEqual(filesIn(baseDir), filesIn(`files/${folder}`));
    const table = await engine.scan(baseDir, read).orderBy('row').toTable();
    for (const { name, type, values } of columns) {
      assert.deepEqual(
        { [name]: columnOf(table, name) },
        { [name]: values.map((value) => plainValue(value, parseType(type))) },
      );
    }
  });
}

it('a write lists its files, also to the sink', async () => {
  const options = { baseDir: 'written/listed', partitioning: ['mill'], basenameTemplate: 'of-{i}.parquet' };
  const brief = (files: readonly WrittenFile[]): string[] => files.map(({ path, rows }) => `${path} ${rows}`).sort();
  const files = await deliveries.write(options);
  const expected = ['1/of-0.parquet 2', '2/of-0.parquet 2', '4/of-0.parquet 1'].map(
    (end) => `written/listed/mill=${end}`,
  );
  assert.deepEqual(brief(files), expected);
  assert.ok(files.every(({ path, bytes }) => statSync(path).size === bytes));
  const calls: string[][] = [];
  const sink = declare('write', {
    ...options,
    existingDataBehavior: 'delete_matching',
    finish: (files) => calls.push(brief(files)),
  });
  await deliveries.through(sink).plan().start().finished;
  assert.deepEqual(calls, [expected]);
});

for (const [place, filesOf] of Object.entries(PLACES)) {
  it(`old data in ${place} is refused, overwritten or deleted, and outlives a failure`, async () => {
    const baseDir = `${place}/replaced`;
    const write = (table: Table, existingDataBehavior?: WriteOptions['existingDataBehavior']): Promise<unknown> =>
      engine
        .from(table)
        .select(literal(12).div(field('n')))
        .write({ baseDir, maxRowsPerFile: 1, existingDataBehavior });
    const stored = async (): Promise<string> => (await bag(engine.scan(baseDir))).join();
    await write(numbers(2, 3));
    await failure(write(numbers(4)), 'io');
    await failure(write(numbers(4).concat(numbers(0)), 'delete_matching'), 'execution');
    assert.equal(await stored(), '4,6');
    await write(numbers(4), 'overwrite_or_ignore');
    assert.equal(await stored(), '3,4');
    await write(numbers(6), 'delete_matching');
    assert.equal(await stored(), '2');
    assert.equal(filesOf().length, 1);
  });
}

it('row groups and queues keep to their sizes', async () => {
  const sizes = {
    minRowsPerGroup: 4,
    maxRowsPerGroup: 4,
    maxRowsQueued: 100,
    maxBytesQueued: 2 ** 20,
    maxOpenFiles: 1,
  };
  const [{ path }] = await engine
    .from(counted(range(0, 3), 3).source)
    .write({ baseDir: 'written/groups', format: 'arrow', ...sizes });
  assert.deepEqual(
    tableFromIPC(readFileSync(path)).batches.map(({ numRows }) => numRows),
    [4, 4, 1],
  );
});

it('CSV is spelt as its options say', async () => {
  const table = new Table({ a: texts('=1', ''), b: texts('x;y', null) });
  const csv = { delimiter: ';', header: false, escapeFormulas: true };
  const [{ path }] = await engine.from(table).write({ baseDir: 'written/spelt', format: 'csv', csv });
  assert.equal(readFileSync(path, 'utf8'), `"'=1";"x;y"\n"";\n`);
});

it('a write that is refused or cancelled leaves nothing', async () => {
  await failure(deliveries.write({ baseDir: 'forbidden' }), 'io');
  await failure(deliveries.write({ baseDir: 'written/many', partitioning: ['mill'], maxPartitions: 2 }), 'limit');
  await failure(deliveries.write({ baseDir: 'written/late' }, { signal: AbortSignal.abort() }), 'cancelled');
  assert.deepEqual(['forbidden', 'written/many', 'written/late'].filter(existsSync), []);
});
