import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatRelation } from '../../src/compiler/explain/format-relation.js';
import { optimize } from '../../src/compiler/optimize/optimize.js';
import { messageOf } from '../../src/ir/errors.js';
import type { Expression } from '../../src/ir/expressions.js';
import type { Relation } from '../../src/ir/relations.js';
import { childrenOf } from '../../src/ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../src/ir/walk-relation.js';
import { planCases } from '../../src/testing/arbitraries/cases.js';
import { expectSameRows, interpretOn, unlessFailing } from '../../src/testing/oracle.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { looseContext } from '../support/loose-binding.js';
import { runs, timeout } from './support/settings.js';

describe.each([
  { name: 'without subqueries', depth: 4, nesting: 0, count: 800 },
  { name: 'with subqueries', depth: 2, nesting: 1, count: 800 },
  { name: 'with nested subqueries', depth: 2, nesting: 3, count: 400 },
])('optimizing a plan $name', { timeout }, ({ depth, nesting, count }) => {
  it("keeps its columns and the interpreter's result, and leaves no subquery", async () => {
    const plans = planCases({ depth, nesting, maxRows: 10, tableOf: plainTable });
    const property = fc.asyncProperty(plans, fc.boolean(), async (plan, enabled) => {
      const optimized = await optimize(plan.root, {
        context: looseContext(),
        enabled,
        prepare: () => Promise.resolve(),
      });
      const expected = unlessFailing(() => interpretOn(plan, plan.root));
      try {
        expect(optimized.columns.map(({ id }) => id)).toEqual(plan.root.columns.map(({ id }) => id));
        expect(holdsSubquery(optimized)).toBe(false);
        if (expected) expectSameRows(interpretOn(plan, optimized), expected, plan);
      } catch (cause) {
        throw new Error(`${messageOf(cause)}\nOptimized:\n${formatRelation(optimized)}`, { cause });
      }
    });
    await fc.assert(property, runs(count));
  });
});

function holdsSubquery(relation: Relation): boolean {
  const within = (expression: Expression): boolean => 'relation' in expression || childrenOf(expression).some(within);
  return expressionsOf(relation).some(within) || inputsOf(relation).some(holdsSubquery);
}
