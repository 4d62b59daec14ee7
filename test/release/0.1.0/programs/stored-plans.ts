import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { interpret } from 'millrace/testing';
import { EXPORTS } from '../stored/exports.js';
import { openEngine, rows } from '../support/engines.js';
import { deliveries, mills } from '../support/tables.js';
import { rowsOf } from '../support/values.js';

const URN = 'extension:io.millrace:functions_ordering';
const engine = await openEngine();

for (const [name, expected] of Object.entries(EXPORTS)) {
  for (const file of [`${name}.bin`, `${name}.json`]) {
    const plan = readFileSync(`files/plans/${file}`);

    it(`the exported plan ${file} gives its rows`, async () => {
      assert.ok(plan.includes(URN));
      // Bytes repeat a row count in a deleted field, which strict mode refuses.
      const table = await engine.execute(plan, { strict: !/^report.*bin$/.test(file) }).toTable();
      assert.deepEqual([table.schema.names, rowsOf(table)], [expected.names, expected.rows]);
      assert.deepEqual(await rows((await engine.prepare(plan)).execute()), expected.rows);
      assert.deepEqual(rowsOf(await interpret(plan, { deliveries, mills })), expected.rows);
    });
  }

  it(`${name} is still exported with functions_ordering`, async () => {
    const plan = await engine.toSubstrait(expected.flowOn(engine), { format: 'json', optimize: expected.optimize });
    assert.ok(plan.includes(URN));
    assert.deepEqual(await rows(engine.execute(plan)), expected.rows);
  });
}

it('the package defines functions_ordering', () => {
  const yaml = readFileSync('node_modules/millrace/extensions/functions_ordering.yaml', 'utf8');
  assert.ok(yaml.includes(`urn: ${URN}\n`));
  for (const name of ['min', 'max', 'mode', 'median']) assert.ok(yaml.includes(`- name: ${name}\n`), name);
});
