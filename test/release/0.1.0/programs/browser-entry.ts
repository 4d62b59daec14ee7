// The entry for browsers, run here without one.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { openAsBlob, readFileSync } from 'node:fs';
import { it } from 'node:test';
import * as browser from 'millrace/browser';
import { EXPORTS } from '../stored/exports.js';
import { failure, firstColumn, rows } from '../support/engines.js';
import { deliveries } from '../support/tables.js';

const { call, createEngine, field, memoryFiles } = browser;

it("has the values of Node's entry", async () => {
  const node: Record<string, unknown> = await import('millrace');
  const names =
    'Expr MillraceError call declare defineNode field literal memoryFiles nursery sequence taskGroup throttle when';
  for (const name of names.split(' ')) {
    assert.equal(typeof node[name], 'function', name);
    assert.equal(browser[name as keyof typeof browser], node[name], name);
  }
});

it('is what `millrace` means under the condition browser', () => {
  const program = `console.log((await import('millrace')) === (await import('millrace/browser')))`;
  assert.equal(
    String(execFileSync(process.execPath, ['--conditions=browser', '--input-type=module', '-e', program])),
    'true\n',
  );
});

it('runs plans and flows over tables, Blobs and file systems, with no isolation and no disk', async () => {
  const engine = await createEngine({
    threads: 4,
    fileSystems: { mem: memoryFiles() },
    allow: { read: ['mem://out'], write: ['mem://out'] },
  });
  await engine.register('deliveries', deliveries);
  assert.deepEqual(await rows(engine.execute(readFileSync('files/plans/ordering.bin'))), EXPORTS.ordering.rows);

  await engine.register('long', await openAsBlob('files/long/parquet-gzip/part-1.parquet'));
  assert.deepEqual(await firstColumn(engine.from('long').limit(1)), [600]);

  await engine.register('dropped', new File(['mill,tonnes\nHeron,12\nAlder,3\n'], 'dropped.csv'));
  await engine.from('dropped').filter(field('tonnes').gt(10)).write({ baseDir: 'mem://out' });
  assert.deepEqual(
    await firstColumn(engine.scan('mem://out').select(call('regexp_replace', field('mill'), 'e.', 'i'))),
    ['Hion'],
  );

  await failure(engine.load('local', 'files/long/parquet-gzip/part-1.parquet'), 'io');
  await engine.close();
});
