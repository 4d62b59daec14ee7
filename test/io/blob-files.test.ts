import * as arrow from 'apache-arrow';
import { openAsBlob } from 'node:fs';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createEngineOn } from '../../src/engine/engine.js';
import { type Engine, memoryFiles, type TableInput } from '../../src/index.js';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import { watchedPlatform } from '../support/faults.js';

const MILLS = 'examples/data/mills.parquet';

async function read(engine: Engine, input: TableInput) {
  await engine.register('t', input);
  return rowsOf(await engine.from('t').toTable());
}

async function parquetOf(table: arrow.Table) {
  const mem = memoryFiles();
  const engine = await testEngine({ threads: 1, fileSystems: { mem }, allow: { write: ['mem://out'] } });
  const [{ path, bytes }] = await engine.from(table).write({ baseDir: 'mem://out', maxRowsPerGroup: 100_000 });
  return (await mem.open(path)).slice(0, bytes);
}

describe('a Blob', () => {
  it('is read by its content, at each query', async () => {
    const engine = await testEngine();
    const expected = await read(engine, MILLS);
    expect(await read(engine, new Blob([await readFile(MILLS)]))).toEqual(expected);
    expect(rowsOf(await engine.from('t').toTable())).toEqual(expected);
    expect(await read(engine, new Blob([arrow.tableToIPC(numbers(2))]))).toEqual([[0], [1]]);
    expect(await read(engine, new Blob(['a\nx\n']))).toEqual([['x']]);
    expect(engine.tables()).toEqual([{ name: 't', kind: 'files' }]);
  });

  it('takes its format from its name, unless an option gives it', async () => {
    const engine = await testEngine();
    const bytes = new File(['a~b\nx~y\n'], 'text.parquet');
    await expect(read(engine, bytes)).rejects.toThrow('text.parquet is not a Parquet file');
    expect(await read(engine, { bytes, format: 'csv', csv: { delimiter: '~' } })).toEqual([['x', 'y']]);
  });

  it.each(['k=1/a.csv', '[a]*.csv', 'https://a.csv', '.hidden', ''])('may have the name "%s"', async (name) => {
    expect(await read(await testEngine(), new File(['a\nx\n'], name))).toEqual([['x']]);
  });

  it('is not taken for another with the same name and footer', async () => {
    const engine = await testEngine();
    for (const word of ['bb', 'cc']) {
      const words = ['aa', word, 'dd', 'aa', word, 'dd', 'aa', word, 'dd'];
      const table = new arrow.Table({ word: arrow.vectorFromArray(words, new arrow.Utf8()) });
      expect((await read(engine, new File([await parquetOf(table)], 'a.parquet'))).flat()).toEqual(words);
    }
  });

  it('goes to the workers where the platform can send it', async () => {
    const blob = new Blob([await parquetOf(numbers(300_000))]);
    for (const sendsBlobs of [true, false]) {
      const watch = watchedPlatform();
      let sent = 0;
      watch.onMessage = (_, { work }) => (sent += Number(work?.input?.kind === 'deferred'));
      const engine = createEngineOn({ ...watch.platform, sendsBlobs }, { threads: 2 });
      onTestFinished(() => engine.close());
      await engine.register('t', blob);
      const total = await engine.from('t').aggregate({ function: 'sum', target: 'n' }).toTable();
      expect([rowsOf(total), sent]).toEqual([[[44_999_850_000n]], sendsBlobs ? 3 : 0]);
    }
  });

  it('whose file has changed is an io error', async () => {
    const folder = await mkdtemp(join(tmpdir(), 'millrace-blob-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    const path = join(folder, 'a.csv');
    await writeFile(path, 'a\nx\n');
    const blob = await openAsBlob(path);
    await writeFile(path, 'a\nlonger\n');
    await expect(read(await testEngine(), blob)).rejects.toMatchObject({
      code: 'io',
      message: expect.stringContaining('cannot read the Blob of table "t": it has changed'),
    });
  });
});
