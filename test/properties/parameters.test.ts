import fc from 'fast-check';
import { describe, it } from 'vitest';
import { evaluate } from '../../src/interpreter/evaluate.js';
import { newColumn, looseIds } from '../../src/ir/column-ids.js';
import { type Expression, TRUE } from '../../src/ir/expressions.js';
import { project, type Relation, scan } from '../../src/ir/relations.js';
import type { Value } from '../../src/ir/values.js';
import { expressionKey, mapChildren } from '../../src/ir/walk-expression.js';
import { mapExpressions, mapInputs } from '../../src/ir/walk-relation.js';
import { expressionCases, planCases } from '../../src/testing/arbitraries/cases.js';
import {
  describeRow,
  expectSameLines,
  expectSameRows,
  interpretOn,
  skipKnownLimit,
  unlessFailing,
} from '../../src/testing/oracle.js';
import { runQuery } from '../support/run-query.js';
import { engineTable } from './support/engine-table.js';
import { runs, timeout } from './support/settings.js';

const modes = fc.record(
  { threads: fc.constantFrom(1, 1, 2), optimize: fc.boolean(), morselRows: fc.constantFrom(undefined, 2, 7) },
  { noNullPrototype: true },
);
const masks = fc.oneof(fc.constant(-1), fc.integer());

/** Turns the literals that the mask's bits choose into parameters, equal ones into the same. */
function parameterizer(mask: number) {
  const parameters = new Map<number, Value>();
  const known = new Map<string, Expression>();
  let seen = 0;
  const inExpression = (node: Expression): Expression => {
    if ('relation' in node) return mapChildren({ ...node, relation: inRelation(node.relation) }, inExpression);
    if (node.kind !== 'literal') return mapChildren(node, inExpression);
    // TRUE stands for a condition that is absent.
    if (node === TRUE || ((mask >> seen++) & 1) === 0) return node;
    const key = `${expressionKey(node)} ${node.type.nullable}`;
    if (!known.has(key)) {
      const parameter = looseIds.parameter(`$${known.size}`, node.type);
      known.set(key, parameter);
      parameters.set(parameter.id, node.value);
    }
    return known.get(key)!;
  };
  const inRelation = (node: Relation): Relation => mapExpressions(mapInputs(node, inRelation), inExpression);
  return { parameters, inExpression, inRelation };
}

describe('parameters', { timeout }, () => {
  it.each([
    { name: 'plans', depth: 3, nesting: 0, maxRows: 12, count: 80 },
    { name: 'subqueries', depth: 2, nesting: 2, maxRows: 8, count: 50 },
  ])('give the rows that literals do in $name', async ({ count, ...shape }) => {
    const cases = planCases({ ...shape, tableOf: engineTable });
    const property = fc.asyncProperty(cases, modes, masks, async (plan, mode, mask) => {
      const expected = unlessFailing(() => interpretOn(plan, plan.root));
      fc.pre(expected !== undefined);
      const { parameters, inRelation } = parameterizer(mask);
      const actual = await runQuery(inRelation(plan.root), { ...mode, parameters }).catch(skipKnownLimit);
      expectSameRows(actual, expected, plan);
    });
    await fc.assert(property, runs(count));
  });

  it("give the interpreter's exact values in an expression", async () => {
    const property = fc.asyncProperty(expressionCases(), modes, masks, async (sample, mode, mask) => {
      const { data, columns } = sample;
      const { parameters, inExpression } = parameterizer(mask);
      const expression = inExpression(sample.expression);
      const valueFor = (row: readonly Value[]) => {
        const values = new Map([...parameters, ...columns.map(({ id }, i) => [id, row[i]] as const)]);
        return unlessFailing(() => evaluate(expression, (id) => values.get(id)!));
      };
      const rows = data.rows.filter((row) => valueFor(row) !== undefined);
      const input = scan(engineTable({ ...data, rows }), [...columns.keys()], columns);
      const root = project(input, [{ column: newColumn('result', expression.type), expression }]);
      const describe = (row: readonly Value[]) => describeRow(row, [expression]);
      expectSameLines(
        'The values differ',
        (await runQuery(root, { ...mode, parameters })).map(describe),
        rows.map((row) => describe([valueFor(row)!])),
      );
    });
    await fc.assert(property, runs(150));
  });
});
