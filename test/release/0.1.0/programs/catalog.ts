import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { it } from 'node:test';
import { tableToIPC } from 'apache-arrow';
import type { Engine } from 'millrace';
import { failure, firstColumn, openEngine } from '../support/engines.js';
import { I32, type Message, NUMBERS, read, READ_NUMBERS, schema } from '../support/plans.js';
import { counted, numbers } from '../support/tables.js';

function listing(engine: Engine): string[] {
  return engine
    .tables()
    .map(({ name, kind }) => `${name} ${kind}`)
    .sort();
}

it('tables are registered, listed and forgotten', async () => {
  const engine = await openEngine();
  await engine.register('streamed', counted(numbers(1)).source);
  await engine.register('stored', 'files/long/parquet-none');
  await engine.load('loaded', 'files/long/parquet-none');
  assert.deepEqual([await engine.unregister('mills'), await engine.unregister('mills')], [true, false]);
  assert.deepEqual(listing(engine), ['deliveries memory', 'loaded memory', 'stored files', 'streamed stream']);
  assert.equal((await engine.from('LOADED').toTable()).numRows, 1000);
  await failure(engine.from('mills').toTable(), 'invalid_plan');
});

it('a table has its name before `register` settles', async () => {
  const engine = await openEngine();
  void engine.register('numbers', numbers(7));
  assert.deepEqual(await firstColumn(engine.execute(NUMBERS)), [7]);
});

it('a registered file is read by each run, and a loaded one once', async () => {
  const engine = await openEngine();
  await engine.register('numbers', 'changing.csv');
  writeFileSync('changing.csv', 'n\n1\n');
  await engine.load('kept', 'changing.csv');
  const prepared = await engine.prepare(NUMBERS);
  assert.deepEqual(await firstColumn(prepared.execute()), [1]);
  writeFileSync('changing.csv', 'n\n2\n3\n');
  assert.deepEqual(await firstColumn(prepared.execute()), [2, 3]);
  assert.deepEqual(await firstColumn(engine.execute(NUMBERS)), [2, 3]);
  assert.deepEqual(await firstColumn(engine.from('kept')), [1n]);
});

it('a Blob or a stream of bytes is a table', async () => {
  const engine = await openEngine();
  const bytes = tableToIPC(numbers(4, 5));
  async function* stream(): AsyncGenerator<Uint8Array> {
    yield bytes;
  }
  const csv = { bytes: new Blob(['4\n5\n']), format: 'csv', csv: { header: false } } as const;
  for (const input of [new Blob([bytes.slice()]), csv, { bytes: stream() }]) {
    await engine.register('numbers', input);
    assert.deepEqual(await firstColumn(engine.execute(NUMBERS)), [4, 5]);
  }
});

function change(rel: Message): Message {
  return { relations: [{ rel }] };
}

function write(op: string, table: string, input: Message): Message {
  const target = { namedTable: { names: [table] }, tableSchema: schema({ n: I32 }) };
  return change({ write: { ...target, op: `WRITE_OP_${op}`, input } });
}

it('a plan changes a table when its result is read, and running queries keep theirs', async () => {
  const engine = await openEngine();
  await engine.register('numbers', numbers(1));
  const doubling = write('INSERT', 'numbers', READ_NUMBERS);
  const [first, second, before] = [engine.execute(doubling), engine.execute(doubling), engine.execute(NUMBERS)];
  await Promise.all([engine.check(doubling), engine.explain(doubling), first.schema()]);
  assert.deepEqual(await firstColumn(engine.execute(NUMBERS)), [1]);
  await Promise.all([first.toTable(), second.toTable()]);
  assert.deepEqual([await firstColumn(before), await firstColumn(engine.from('numbers'))], [[1], [1, 1, 1, 1]]);
  await failure(engine.execute(doubling, { signal: AbortSignal.abort() }).toTable(), 'cancelled');
  await (await engine.prepare(doubling)).execute().toTable();
  assert.equal((await engine.from('numbers').toTable()).numRows, 8);
});

it('a plan makes a table and a view, which the next query of any kind sees', async () => {
  const engine = await openEngine();
  await engine.register('numbers', numbers(1, 2));
  await engine.execute(write('CTAS', 'copy', READ_NUMBERS)).toTable();
  const view = { namedObject: { names: ['seen'] }, object: 'DDL_OBJECT_VIEW', tableSchema: schema({ n: I32 }) };
  await engine.execute(change({ ddl: { ...view, op: 'DDL_OP_CREATE', viewDefinition: READ_NUMBERS } })).toTable();
  await engine.register('numbers', numbers(2));
  await engine.execute(write('DELETE', 'copy', read('seen', { n: I32 }))).toTable();
  assert.deepEqual([await firstColumn(engine.from('copy')), await firstColumn(engine.from('seen'))], [[1], [2]]);
  assert.ok(listing(engine).includes('seen view') && listing(engine).includes('copy memory'));
  await engine.execute(change({ ddl: { ...view, op: 'DDL_OP_DROP' } })).toTable();
  assert.ok(!listing(engine).includes('seen view'));
});
