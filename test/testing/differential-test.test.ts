import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { differentialTest, interpret, type RunPlan, UnsupportedCase } from '../../src/testing.js';
import { rowsOf, testEngine } from '../support/engines.js';

const SMALL = { seed: 1, runs: 30, depth: 1, subqueries: 0, maxRows: 5, types: ['i32'], functions: ['equal'] } as const;

const changing =
  (change: (result: arrow.Table) => arrow.Table): RunPlan =>
  async (plan, tables) =>
    change(await interpret(plan, tables));

const withColumns = (change: (values: unknown[]) => arrow.Vector) =>
  changing((result) => {
    const changed = (column: arrow.Vector) => (arrow.DataType.isInt(column.type) ? change([...column]) : column);
    return new arrow.Table(
      Object.fromEntries(result.schema.fields.map(({ name }) => [name, changed(result.getChild(name)!)])),
    );
  });

const reversed = changing((result) => {
  const rows = Array.from({ length: result.numRows }, (_, i) => result.slice(i, i + 1).batches);
  return rows.length === 0 ? result : new arrow.Table(result.schema, rows.reverse().flat());
});

it.each(['substrait', 'millrace'] as const)('passes the engine under the order of %s', async (order) => {
  const engine = await testEngine();
  const run: RunPlan = async (plan, tables) => {
    for (const [name, table] of Object.entries(tables)) await engine.register(name, table);
    return engine.execute(plan).toTable();
  };
  const { passed, compared, skipped, summary } = await differentialTest(run, { seed: 1, runs: 20, order });
  expect(passed, summary).toBe(true);
  expect(compared).toBeGreaterThan(15);
  expect(compared + skipped.failing + skipped.undecided).toBe(20);
});

describe('a disagreement', () => {
  it('is shrunk, can be run again, and comes back with its seed', async () => {
    const losesRows = changing((result) => result.slice(0, 1));
    const report = await differentialTest(losesRows, { ...SMALL, relations: ['filter', 'sort'], seed: 7 });
    const { plan, tables, expected, actual, kind } = report.disagreement!;
    expect([report.passed, kind, expected.numRows, actual!.numRows], report.summary).toEqual([false, 'rows', 2, 1]);
    expect(rowsOf(await interpret(plan, tables))).toEqual(rowsOf(expected));
    const again = await differentialTest(losesRows, { ...SMALL, relations: ['filter', 'sort'], seed: report.seed });
    expect(again.summary).toBe(report.summary);
  });

  it('may be an error', async () => {
    const error = new Error('no');
    const { disagreement, summary } = await differentialTest(() => Promise.reject(error), SMALL);
    expect(disagreement).toMatchObject({
      kind: 'error',
      error,
      text: 'scan t0 [t0_0]\ntable t0 (t0_0 i32)\n  no rows',
    });
    expect(summary).toMatch(/^Failed: the function threw: no \(seed 1, 1 compared/);
  });

  it('is in the order only where the plan defines one', async () => {
    const reasonFor = async (options: object) =>
      (await differentialTest(reversed, { ...SMALL, ...options })).disagreement?.reason;
    expect(await reasonFor({ relations: ['filter', 'union'] })).toBeUndefined();
    expect(await reasonFor({ relations: ['sort'] })).toBe('the order differs at row 1');
    expect(await reasonFor({ relations: [], order: 'millrace' })).toBe('the order differs at row 1');
  });

  it('is in a type unless that is waived, and then in any value that does not convert exactly', async () => {
    const asFloats = (added: number) =>
      withColumns((values) =>
        arrow.vectorFromArray(
          values.map((x) => (x === null ? x : Number(x) + added)),
          new arrow.Float64(),
        ),
      );
    const options = { ...SMALL, relations: ['filter'] } as const;
    const strict = await differentialTest(asFloats(0), options);
    expect(strict.disagreement).toMatchObject({ kind: 'schema', reason: 'the column c0 is fp64 in place of i32' });
    expect((await differentialTest(asFloats(0), { ...options, exactTypes: false })).passed).toBe(true);
    const lossy = await differentialTest(asFloats(0.25), { ...options, exactTypes: false });
    expect(lossy.disagreement!.reason).toMatch(/^the column c0 has a value that i32\?? cannot hold/);
  });
});

describe('skipping', () => {
  it('is counted', async () => {
    let calls = 0;
    const picky: RunPlan = (plan, tables) =>
      ++calls % 3 === 0 ? Promise.reject(new UnsupportedCase()) : interpret(plan, tables);
    const { passed, compared, skipped } = await differentialTest(picky, { ...SMALL, relations: ['filter'] });
    expect([passed, compared, skipped]).toEqual([true, 20, { unsupported: 10, failing: 0, undecided: 0 }]);
  });

  it('everything is no pass', async () => {
    const report = await differentialTest(() => Promise.reject(new UnsupportedCase()), { ...SMALL, runs: 5 });
    expect(report).toMatchObject({ passed: false, compared: 0, disagreement: undefined });
    expect(report.summary).toMatch(/^Failed: no case was compared/);
  });
});

it('refuses wrong use, and does not shrink it', async () => {
  let calls = 0;
  await expect(differentialTest(() => (calls++, [] as never), SMALL)).rejects.toThrow('must give an Arrow Table');
  expect(calls).toBe(1);
  await expect(differentialTest(interpret, { runs: 0 })).rejects.toThrow('runs must be a whole number from 1');
  await expect(differentialTest(interpret, { seed: 0.5 })).rejects.toThrow('seed must be an integer');
});
