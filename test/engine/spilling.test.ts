import * as arrow from 'apache-arrow';
import { readdirSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createEngineOn } from '../../src/engine/engine.js';
import { field } from '../../src/index.js';
import { nodePlatform } from '../../src/node/node-platform.js';
import { scratchFolder } from '../cli/scratch-folder.js';
import { rowsOf } from '../support/engines.js';

const ROWS = 400_000;
const column = (at) => Int32Array.from({ length: ROWS }, (_, i) => at(i));
// Three rows in four have the key 0.
const table = arrow.tableFromArrays({ id: column((i) => i), key: column((i) => (i % 4 ? 0 : ROWS - i)) });

/** `onWrite` sees the number of each write, and may fail it. */
function spillingEngine(threads, onWrite = (_: number) => undefined) {
  const files = { opened: 0, open: 0, writes: 0, folder: scratchFolder() };
  async function openSpillFile(folder) {
    const file = await nodePlatform.openSpillFile(folder);
    files.opened++;
    files.open++;
    const write = async (parts, position) => (onWrite(++files.writes), file.write(parts, position));
    return { ...file, write, close: () => (files.open--, file.close()) };
  }
  const options = { threads, memoryLimit: 12 * 2 ** 20, spillFolder: files.folder };
  const engine = createEngineOn({ ...nodePlatform, openSpillFile }, options);
  onTestFinished(() => engine.close());
  const expectClean = () => expect([files.opened > 0, files.open, readdirSync(files.folder)]).toEqual([true, 0, []]);
  return { engine, expectClean };
}

const expectedOrder = column((i) => i).sort((a, b) => (a % 4 ? 0 : ROWS - a) - (b % 4 ? 0 : ROWS - b) || a - b);
const isSorted = (result) =>
  result
    .getChild('id')
    .toArray()
    .every((id, i) => id === expectedOrder[i]) && result.numRows === ROWS;

describe('a query that outgrows its memory', () => {
  it('sorts skewed keys stably, also beside another that shares the limit', async () => {
    const { engine, expectClean } = spillingEngine(2);
    const sorts = [table, { schema: table.schema, batches: () => table.batches }].map((source) =>
      engine.from(source).orderBy('key').toTable(),
    );
    expect((await Promise.all(sorts)).map(isSorted)).toEqual([true, true]);
    expectClean();
  });

  it('groups and joins', async () => {
    const { engine, expectClean } = spillingEngine(1);
    const groups = engine.from(table).groupBy('id').aggregate({ function: 'sum', target: 'key', name: 'own' });
    const same = engine
      .from(table)
      .join(groups, { on: 'id' })
      .filter(field('own').eq(field('key')));
    expect(rowsOf(await same.aggregate({ function: 'count' }).toTable())).toEqual([[BigInt(ROWS)]]);
    expectClean();
  });

  it.each([1, 4, 9])('leaves nothing behind when write %i fails or is cancelled', async (fatal) => {
    const failure = new Error('the disk is full');
    const controller = new AbortController();
    const failing = spillingEngine(1, (write) => {
      if (write === fatal) throw failure;
    });
    await expect(failing.engine.from(table).orderBy('key').toTable()).rejects.toBe(failure);
    failing.expectClean();
    const cancelled = spillingEngine(1, (write) => void (write === fatal && controller.abort()));
    const { declaration } = cancelled.engine.from(table).orderBy('key');
    await expect(cancelled.engine.execute(declaration, controller).toTable()).rejects.toMatchObject({
      code: 'cancelled',
    });
    cancelled.expectClean();
  });
});
