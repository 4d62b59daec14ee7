import assert from 'node:assert/strict';
import { it } from 'node:test';
import type { Table } from 'apache-arrow';
import type { Flow } from 'millrace';
import { COLUMNS } from '../stored/columns.js';
import { LATER_ROWS, MEASURES, phasePlan, sketchesOf, statesOf, STORED_NUMBERS } from '../stored/states.js';
import { firstColumn, openEngine } from '../support/engines.js';
import { range } from '../support/tables.js';
import { columnOf } from '../support/values.js';

const engine = await openEngine({ allow: { read: ['files'] } });

async function merge(phase: string, states: Table): Promise<Table> {
  await engine.register('states', states);
  const reading = JSON.parse(await engine.toSubstrait(engine.from('states'), { format: 'json' }));
  return engine.execute(phasePlan(phase, reading.relations[0].root.input)).toTable();
}

for (const format of ['arrow', 'parquet']) {
  it(`states in ${format} merge with new ones, and finish`, async () => {
    const later = await statesOf(engine, LATER_ROWS);
    const states = await engine.scan(`files/states/${format}`).union(later).toTable();
    for (const input of [states, await merge('INTERMEDIATE_TO_INTERMEDIATE', states)]) {
      const finished = await merge('INTERMEDIATE_TO_RESULT', input);
      const table = await engine.from(finished).orderBy('key').toTable();
      for (const [name, { results }] of Object.entries(MEASURES)) {
        assert.deepEqual({ [name]: columnOf(table, name) }, { [name]: results });
      }
    }
  });
}

it('a sketch of each type knows its values again', async () => {
  const stored = engine.scan('files/sketches/types');
  const counts = COLUMNS.map(({ name }) => ({ call: 'distinct_sketch_count', args: [name], name }));
  for (const sketches of [stored, stored.union(await sketchesOf(engine).toTable())]) {
    const table = await sketches.aggregate(...counts).toTable();
    for (const { name } of COLUMNS) {
      assert.deepEqual({ [name]: columnOf(table, name) }, { [name]: [name === 'bool' ? 2n : 3n] });
    }
  }
});

it('a sketch of many values merges with new ones', async () => {
  const stored = engine.scan('files/sketches/registers');
  const sketch = (numbers: Table): Flow =>
    engine.from(numbers).aggregate({ call: 'distinct_sketch', args: ['n'], name: 'sketch' });
  const count = async (sketches: Flow): Promise<number> => {
    const united = sketches.aggregate({ call: 'distinct_sketch_union', args: [0] });
    return Number((await firstColumn(united.aggregate({ call: 'distinct_sketch_count', args: [0] })))[0]);
  };
  const alone = await count(stored);
  // Three standard errors.
  assert.ok(Math.abs(alone / 5000 - 1) < 0.025, `${alone}`);
  assert.equal(await count(stored.union(sketch(STORED_NUMBERS), sketch(range(0, 100)))), alone);
  assert.equal(await count(stored.union(sketch(range(4000, 8000)))), await count(sketch(range(0, 8000))));
});
