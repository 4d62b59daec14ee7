import { toJsonString } from '@bufbuild/protobuf';
import { expect, it } from 'vitest';
import type { Placeholder } from '../../../src/compiler/bind/placeholder.js';
import { bindDeclaration } from '../../../src/compiler/declare/bind-declaration.js';
import { field, parameter } from '../../../src/compiler/declare/expr.js';
import type { Surroundings } from '../../../src/compiler/export/context.js';
import { writePlan, writingSteps } from '../../../src/compiler/export/write-plan.js';
import { bindPlan } from '../../../src/compiler/substrait/bind-plan.js';
import { PlanSchema } from '../../../src/gen/substrait/plan_pb.js';
import { looseIds } from '../../../src/ir/column-ids.js';
import { CompileContext } from '../../../src/ir/compile-context.js';
import { or } from '../../../src/ir/expressions.js';
import { resolveLimits } from '../../../src/ir/limits.js';
import { UserFunctions } from '../../../src/kernels/user-functions.js';
import { looseContext, looseScope } from '../../support/loose-binding.js';
import { node } from '../declare/bound-rows.js';
import { eq, fn, from, rowsOf, table, where } from '../optimize/support.js';

const T = table('t', 'x', [[-1], [0], [2999], [3000]]);
const [t, x] = from(T);
const sourceOf: Surroundings['sourceOf'] = () => ({ case: 'namedTable', value: { names: ['t'] } });
const root = where(t, or(Array.from({ length: 3000 }, (_, i) => eq(fn('subtract', x, i), 0))));
const query = { root, output: root.columns };

it('writes a plan that takes many steps', () => {
  const plan = writePlan(query, { sourceOf });
  expect(rowsOf(bindPlan(plan, { names: ['t'], table: () => T }).query.root)).toEqual([[0], [2999]]);
});

it('stops at the signal before it has written the plan', async () => {
  const context = new CompileContext(undefined, AbortSignal.abort(), looseIds);
  const before = looseIds.next();
  await expect(context.drive(writingSteps(query, { sourceOf }, context))).rejects.toMatchObject({ code: 'cancelled' });
  // The one new column is the scan's. Reading the plan back would add more.
  expect(looseIds.next()).toBe(before + 2);
});

it("reads the plan back under the context's limits", async () => {
  const context = new CompileContext(resolveLimits({ nodes: 100 }), undefined, looseIds);
  await expect(context.drive(writingSteps(query, { sourceOf }, context))).rejects.toMatchObject({ code: 'limit' });
});

it("writes a flow's parameter as a dynamic parameter", async () => {
  const context = looseContext();
  const placeholders = new Map<number, Placeholder>();
  const bound = await bindDeclaration(
    node('filter', { filterExpression: field('x').gt(parameter(3, 'i32')) }, node('t', {})),
    {
      ...looseScope(context),
      placeholders: (placeholder) => {
        const open = context.ids.parameter('$3', placeholder.type);
        placeholders.set(open.id, placeholder);
        return open;
      },
      functions: new UserFunctions(),
      externalNodes: ['t'],
      open: () => T,
    },
  );
  const plan = await context.drive(writingSteps(bound.query, { sourceOf, placeholders }, context));
  expect(toJsonString(PlanSchema, plan)).toContain(
    '"dynamicParameter":{"type":{"i32":{"nullability":"NULLABILITY_REQUIRED"}},"parameterReference":3}',
  );
});
