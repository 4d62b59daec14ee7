import assert from 'node:assert/strict';
import { it } from 'node:test';
import { DataType } from 'apache-arrow';
import fc from 'fast-check';
import {
  arbitraryCase,
  arbitraryTable,
  type DifferentialOptions,
  differentialTest,
  interpret,
  type RunPlan,
  UnsupportedCase,
} from 'millrace/testing';
import { failure, openEngine } from '../support/engines.js';
import { QUOTIENTS } from '../support/plans.js';
import { numbers } from '../support/tables.js';
import { rowsOf } from '../support/values.js';

const engine = await openEngine();
const run: RunPlan = async (plan, tables) => {
  for (const [name, table] of Object.entries(tables)) await engine.register(name, table);
  return engine.execute(plan, { strict: true }).toTable();
};

const OPTIONS: DifferentialOptions = {
  runs: 15,
  seed: 1,
  relations: ['filter', 'join', 'sort'],
  joins: { except: ['single', 'mark'] },
  types: ['i32', 'string'],
  functions: { except: ['divide'] },
  functionOptions: false,
  subqueries: 0,
  depth: 2,
  maxRows: 5,
  order: 'millrace',
  exactTypes: false,
};

it('interpret runs a plan', async () => {
  assert.deepEqual(rowsOf(await interpret(QUOTIENTS, { numbers: numbers(4, null) })), [[3], [null]]);
  await failure(interpret(QUOTIENTS, { numbers: numbers(0) }), 'execution');
});

it('differentialTest passes an engine that is right', async () => {
  const { passed, seed, compared, skipped, disagreement, summary } = await differentialTest(run, OPTIONS);
  assert.deepEqual([passed, seed, disagreement], [true, 1, undefined], summary);
  assert.equal(compared + skipped.failing + skipped.undecided + skipped.unsupported, 15);
});

it('differentialTest shrinks a disagreement', async () => {
  const { passed, disagreement } = await differentialTest(
    async (...given) => (await run(...given)).slice(0, 0),
    OPTIONS,
  );
  const { kind, plan, tables, expected, actual, text, reason } = disagreement!;
  assert.deepEqual([passed, kind, actual?.numRows], [false, 'rows', 0]);
  assert.deepEqual(rowsOf(await interpret(plan, tables)), rowsOf(expected));
  assert.ok(expected.numRows > 0 && text && reason);
});

it('differentialTest skips an UnsupportedCase, and no other error', async () => {
  const skipping = await differentialTest(() => Promise.reject(new UnsupportedCase('not yet')), OPTIONS);
  assert.deepEqual([skipping.passed, skipping.compared, skipping.skipped.unsupported > 0], [false, 0, true]);
  const own = new Error('broken');
  const { disagreement } = await differentialTest(() => Promise.reject(own), OPTIONS);
  assert.deepEqual([disagreement?.kind, disagreement?.error], ['error', own]);
});

it("the arbitraries work with the user's fast-check", async () => {
  for (const table of fc.sample(arbitraryTable({ types: ['i32'], maxRows: 3 }), { numRuns: 10, seed: 1 })) {
    assert.ok(table.numRows <= 3 && table.schema.fields.every(({ type }) => DataType.isInt(type)));
  }
  for (const { plan, tables, text } of fc.sample(arbitraryCase({ relations: ['filter'] }), { numRuns: 5, seed: 1 })) {
    assert.ok(text && Object.keys(tables).length > 0);
    for (const [name, table] of Object.entries(tables)) await engine.register(name, table);
    assert.deepEqual((await engine.check(plan, { strict: true })).adaptations, []);
  }
});
