import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import { describeShared, sharedPath } from '../support/shared.js';

describe('toSubstrait', () => {
  it('names a source by its label, and refuses one without', async () => {
    const engine = await testEngine();
    const source = { node: 'source', options: { table: numbers(3) }, inputs: [] };
    await expect(engine.toSubstrait(source)).rejects.toThrow('a source without a label');
    const json = await engine.toSubstrait({ ...source, label: 'counts' }, { format: 'json' });
    await engine.register('counts', numbers(2, 7));
    expect(rowsOf(await engine.execute(json, { strict: true }).toTable())).toEqual([[7], [8]]);
  });
});

/** A float average of decimals is written as a quotient, which may differ in its last bits. */
const cellText = (cell: unknown) => (typeof cell === 'number' ? cell.toPrecision(12) : String(cell));

describeShared("real producers' plans, written and read back", () => {
  const read = (path: string) => readFileSync(sharedPath('corpus', path));

  it('keep their schema and, on the smallest data, their rows', { timeout: 120_000 }, async () => {
    const cases = JSON.parse(read('cases.json').toString()) as { id: string; plan: string; tables: object }[];
    const engine = await testEngine();
    const lines = async (plan: Uint8Array) =>
      rowsOf(await engine.execute(plan).toTable())
        .map((row) => row.map(cellText).join())
        .sort();
    for (const [i, { id, plan, tables }] of cases.entries()) {
      for (const [name, file] of Object.entries(tables)) await engine.register(name, sharedPath('corpus', file));
      const written = await engine.toSubstrait(read(plan), { optimize: i % 2 === 1 });
      const { fields } = await engine.check(read(plan));
      expect((await engine.check(written, { strict: true })).fields, id).toEqual(fields);
      if (!Object.values(tables).some((file) => file.includes('sf0.1'))) {
        expect(await lines(written), id).toEqual(await lines(read(plan)));
      }
      for (const name of Object.keys(tables)) await engine.unregister(name);
    }
  });
});
