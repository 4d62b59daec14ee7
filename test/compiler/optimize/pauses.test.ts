import { describe, expect, it } from 'vitest';
import { optimize } from '../../../src/compiler/optimize/optimize.js';
import { forEachRelation } from '../../../src/compiler/optimize/plan/subqueries.js';
import { RuleDriver } from '../../../src/compiler/optimize/rule-driver.js';
import { estimateRows } from '../../../src/compiler/optimize/rules/estimate-rows.js';
import { foldConstants } from '../../../src/compiler/optimize/rules/fold-constants.js';
import { orToIn } from '../../../src/compiler/optimize/rules/or-to-in.js';
import { orderJoins } from '../../../src/compiler/optimize/rules/order-joins.js';
import { pruneColumns } from '../../../src/compiler/optimize/rules/prune-columns.js';
import { pushFilters } from '../../../src/compiler/optimize/rules/push-filters.js';
import { simplifyLogic } from '../../../src/compiler/optimize/rules/simplify-logic.js';
import { ColumnIds, looseIds, newColumn } from '../../../src/ir/column-ids.js';
import { CompileContext } from '../../../src/ir/compile-context.js';
import { anySubquery, or } from '../../../src/ir/expressions.js';
import { fetchRows, union } from '../../../src/ir/relations.js';
import { looseContext } from '../../support/loose-binding.js';
import { compute, cross, eq, fn, from, group, gt, INT, named, read, table, where } from './support.js';

const T = table('t', 'x', []);
const [t, x] = from(T);
const many = <T>(make: (i: number) => T, length = 10_000) => Array.from({ length }, (_, i) => make(i));
const prepare = () => Promise.resolve();

const longOr = where(t, or(many((i) => eq(x, i))));
const wide = compute(t, ...many((i) => fn('add', x, i)));
const [united, y] = named(
  union(
    many(() => read(T)),
    [newColumn('y', INT)],
  ),
);

describe('a rule pauses', () => {
  it.each([
    [foldConstants.name, 'a long OR', foldConstants, longOr],
    [foldConstants.name, 'a wide projection', foldConstants, wide],
    [orToIn.name, 'a long OR', orToIn, longOr],
    [simplifyLogic.name, 'a long OR', simplifyLogic, longOr],
    [pruneColumns.name, 'a wide projection', pruneColumns, wide],
    [pruneColumns.name, 'a wide union', pruneColumns, united],
    [pushFilters.name, 'a wide union', pushFilters, where(united, gt(y, 1))],
    [estimateRows.name, 'a long OR', estimateRows, longOr],
    [orderJoins.name, 'many joins', orderJoins, cross(...many(() => read(T), 40))],
  ])('%s, in %s', (_name, _shape, rule, root) => {
    expect([...new RuleDriver(root, looseContext()).run([rule])].length).toBeGreaterThan(30);
  });
});

it('pauses while it checks the result', () => {
  expect([...new RuleDriver(wide, looseContext()).verify()].length).toBeGreaterThan(30);
});

it('stops at the signal', async () => {
  const controller = new AbortController();
  const context = new CompileContext(undefined, controller.signal, looseIds);
  const optimizing = optimize(longOr, { enabled: true, context, prepare: async () => controller.abort() });
  await expect(optimizing).rejects.toMatchObject({ code: 'cancelled' });
});

it('takes a plan that is deeper than the call stack', async () => {
  const root = many(() => 0, 20_000).reduce((input) => fetchRows(input, 0, 5), t);
  expect(await optimize(root, { enabled: true, context: looseContext(), prepare })).toMatchObject({ estimatedRows: 1 });
});

it("numbers new columns from the context's ids", async () => {
  const [u, z] = from(T);
  const root = group(where(t, anySubquery(u, eq(x, z))), [], ['count', x, { distinct: true }]);
  const loose = looseIds.next();
  const plan = await optimize(root, {
    enabled: true,
    context: new CompileContext(undefined, undefined, new ColumnIds()),
    prepare,
  });
  const ids: number[] = [];
  forEachRelation(plan, ({ columns }) => ids.push(...columns.map(({ id }) => id)));
  expect(Math.min(...ids)).toBeLessThan(100);
  expect(looseIds.next()).toBe(loose + 1);
});
