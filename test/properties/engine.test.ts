import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { newColumn } from '../../src/ir/column-ids.js';
import { project, scan } from '../../src/ir/relations.js';
import type { Value } from '../../src/ir/values.js';
import { type ExpressionCase, expressionCases, planCases } from '../../src/testing/arbitraries/cases.js';
import { describeRow, expectSameLines, expectSameRows, interpretOn, unlessFailing } from '../../src/testing/oracle.js';
import { runQuery } from '../support/run-query.js';
import { engineTable } from './support/engine-table.js';
import { runs, timeout } from './support/settings.js';

const modes = fc.record(
  {
    threads: fc.constantFrom<(1 | 2)[]>(1, 1, 2),
    optimize: fc.boolean(),
    morselRows: fc.constantFrom(undefined, 1, 2, 3, 7, 64),
    fuel: fc.constantFrom(undefined, 1, 2, 5, 50),
  },
  { noNullPrototype: true },
);

describe('the compiled engine', { timeout }, () => {
  it.each([
    { name: 'single operators', depth: 1, nesting: 0, maxRows: 20, count: 300 },
    { name: 'deep plans', depth: 4, nesting: 0, maxRows: 12, count: 200 },
    { name: 'subqueries', depth: 2, nesting: 1, maxRows: 10, count: 200 },
    { name: 'nested subqueries', depth: 2, nesting: 3, maxRows: 6, count: 80 },
    { name: 'long tables', depth: 2, nesting: 0, maxRows: 1500, count: 30 },
  ])("gives the interpreter's rows for $name", async ({ count, ...shape }) => {
    const property = fc.asyncProperty(planCases({ ...shape, tableOf: engineTable }), modes, async (plan, mode) => {
      const expected = unlessFailing(() => interpretOn(plan, plan.root));
      fc.pre(expected !== undefined);
      expectSameRows(await runQuery(plan.root, mode), expected, plan);
    });
    await fc.assert(property, runs(count));
  });

  it.each([
    { name: 'single operators', depth: 1, nesting: 0, maxRows: 14, count: 80 },
    { name: 'deep plans', depth: 3, nesting: 1, maxRows: 7, count: 40 },
  ])("gives the interpreter's rows for $name when every breaker spills", async ({ count, ...shape }) => {
    const cases = planCases({ ...shape, tableOf: engineTable });
    const property = fc.asyncProperty(cases, modes, fc.constantFrom(1, 150, 300), async (plan, mode, pieceBytes) => {
      const expected = unlessFailing(() => interpretOn(plan, plan.root));
      fc.pre(expected !== undefined);
      expectSameRows(await runQuery(plan.root, { ...mode, pieceBytes }), expected, plan);
    });
    await fc.assert(property, runs(count));
  });

  it("gives an expression's exact values, and fails on the rows where the interpreter does", async () => {
    const property = fc.asyncProperty(expressionCases(), modes, async (sample, mode) => {
      const { data, columns, expression } = sample;
      const valueFor = (row: readonly Value[]) =>
        unlessFailing(() => evaluate(expression, (id) => row[columns.findIndex((column) => column.id === id)]));
      const good = data.rows.filter((row) => valueFor(row) !== undefined);
      const actual = await runQuery(projection(sample, good), mode);
      const describe = (row: readonly Value[]) => describeRow(row, [expression]);
      expectSameLines(
        'The values differ',
        actual.map(describe),
        good.map((row) => describe([valueFor(row)!])),
      );

      // The optimizer may drop a failing operand that cannot change the result.
      for (const bad of data.rows.filter((row) => !good.includes(row)).slice(0, 2)) {
        const result = runQuery(projection(sample, [...good, bad]), { ...mode, optimize: false });
        await expect(result, describeRow(bad, columns)).rejects.toMatchObject({ code: 'execution' });
      }
    });
    await fc.assert(property, runs(600));
  });
});

function projection({ data, columns, expression }: ExpressionCase, rows: readonly (readonly Value[])[]) {
  const input = scan(engineTable({ ...data, rows }), [...columns.keys()], columns);
  return project(input, [{ column: newColumn('result', expression.type), expression }]);
}
