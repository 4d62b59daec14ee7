import { toBinary } from '@bufbuild/protobuf';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatRelation } from '../../src/compiler/explain/format-relation.js';
import { writePlan } from '../../src/compiler/export/write-plan.js';
import { optimize } from '../../src/compiler/optimize/optimize.js';
import { bindPlan } from '../../src/compiler/substrait/bind-plan.js';
import { decodePlan } from '../../src/compiler/substrait/decode.js';
import { PlanSchema } from '../../src/gen/substrait/plan_pb.js';
import { messageOf, MillraceError } from '../../src/ir/errors.js';
import type { Relation } from '../../src/ir/relations.js';
import type { Table } from '../../src/ir/table.js';
import { type Field, formatType } from '../../src/ir/types.js';
import { type PlanCase, planCases } from '../../src/testing/arbitraries/cases.js';
import { expectSameRows, interpretOn, unlessFailing } from '../../src/testing/oracle.js';
import { plainTable } from '../../src/testing/plain-table.js';
import { looseContext } from '../support/loose-binding.js';
import { runs, timeout } from './support/settings.js';

const describeFields = (fields: readonly Field[]) => fields.map(({ name, type }) => `${name} ${formatType(type)}`);

/** Undefined if the plan is refused. */
function roundTrip(plan: PlanCase, root: Relation) {
  const tables = [...plan.tables.keys()];
  const sourceOf = (table: Table) => ({ case: 'namedTable' as const, value: { names: [`${tables.indexOf(table)}`] } });
  try {
    const bytes = toBinary(PlanSchema, writePlan({ root, output: plan.root.columns }, { sourceOf }));
    return bindPlan(decodePlan(bytes), { names: [], table: ([name]) => tables[Number(name)] }, { strict: true }).query;
  } catch (error) {
    if (error instanceof MillraceError && error.reason.endsWith('cannot be written as Substrait')) return undefined;
    throw error;
  }
}

describe.each([
  { name: 'without subqueries', depth: 4, nesting: 0, count: 150 },
  { name: 'with subqueries', depth: 2, nesting: 2, count: 150 },
])('writing a plan $name as Substrait and reading it back', { timeout }, ({ depth, nesting, count }) => {
  it("keeps its schema and the interpreter's result, and is seldom refused", async () => {
    const plans = planCases({ depth, nesting, maxRows: 10, tableOf: plainTable });
    let refused = 0;
    const property = fc.asyncProperty(plans, fc.boolean(), async (plan, enabled) => {
      const root = enabled
        ? await optimize(plan.root, { context: looseContext(), enabled, prepare: () => Promise.resolve() })
        : plan.root;
      const read = roundTrip(plan, root);
      if (!read) return void refused++;
      const expected = unlessFailing(() => interpretOn(plan, plan.root));
      try {
        expect(describeFields(read.output)).toEqual(describeFields(plan.root.columns));
        if (expected) expectSameRows(interpretOn(plan, read.root), expected, plan);
      } catch (cause) {
        throw new Error(`${messageOf(cause)}\nRead back:\n${formatRelation(read.root)}`, { cause });
      }
    });
    await fc.assert(property, runs(count));
    expect(refused / runs(count).numRuns).toBeLessThan(0.35);
  });
});
