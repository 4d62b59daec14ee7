import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mapSubquery } from '../../src/compiler/optimize/plan/subqueries.js';
import { referenceFor } from '../../src/engine/tools/verify/reference.js';
import { isValueError } from '../../src/ir/errors.js';
import { type Expression, TRUE } from '../../src/ir/expressions.js';
import type { Measure, Relation } from '../../src/ir/relations.js';
import { isFloat } from '../../src/ir/types.js';
import { mapChildren } from '../../src/ir/walk-expression.js';
import { mapExpressions, mapInputs } from '../../src/ir/walk-relation.js';
import { planCases } from '../../src/testing/arbitraries/cases.js';
import { runQuery } from '../support/run-query.js';
import { engineTable } from './support/engine-table.js';
import { runs, timeout } from './support/settings.js';

/** Takes out what gives a generated plan its one right answer: tie-breaking keys, and the guard on float sums. */
function loosen(relation: Relation): Relation {
  const inside = (expression: Expression): Expression => mapChildren(mapSubquery(expression, loosen), inside);
  const node = mapExpressions(mapInputs(relation, loosen), inside);
  if (node.kind === 'order_by' || node.kind === 'select_k') return { ...node, keys: node.keys.slice(0, 1) };
  if (node.kind !== 'aggregate') return node;
  const loose = ({ column, call }: Measure) => {
    const filter = call.args.some(({ type }) => isFloat(type)) ? TRUE : call.filter;
    return { column, call: { ...call, filter, sorts: [] } };
  };
  return { ...node, measures: node.measures.map(loose) };
}

const unlessFailing = <T>(work: Promise<T>) =>
  work.catch((error) => (isValueError(error) ? undefined : Promise.reject(error)));

it(
  'verifying never blames a compiled result for what a plan leaves open, and mostly decides',
  { timeout },
  async () => {
    let undecided = 0;
    const plans = planCases({ depth: 4, nesting: 1, maxRows: 10, tableOf: engineTable });
    const property = fc.asyncProperty(plans, fc.constantFrom(undefined, 1, 3), async (plan, morselRows) => {
      const root = loosen(plan.root);
      const query = { root, output: root.columns };
      const reference = await unlessFailing(referenceFor(query, (table) => plan.tables.get(table)!.rows, 'millrace'));
      const rows = await unlessFailing(runQuery(root, { threads: 1, optimize: true, morselRows }));
      fc.pre(reference !== undefined && rows !== undefined);
      const difference = reference.differenceOf(rows);
      if (difference && reference.doubt === undefined) throw new Error(JSON.stringify(difference));
      if (difference) undecided++;
    });
    await fc.assert(property, runs(100));
    expect(undecided / runs(100).numRuns).toBeLessThan(0.1);
  },
);
