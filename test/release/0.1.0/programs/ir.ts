import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { field } from 'millrace';
import * as ir from 'millrace/ir';
import { COLUMNS } from '../stored/columns.js';
import { failure, firstColumn, openEngine } from '../support/engines.js';
import { ABOVE } from '../support/plans.js';
import { numbers } from '../support/tables.js';

const I32 = ir.parseType('i32');
const number = (value: number): ir.Expression => ir.literal(value, I32);

function listed(...rows: number[]): [ir.Relation, ir.ColumnRef] {
  const column = ir.newColumn('x', I32);
  return [
    ir.values(
      [column],
      rows.map((row) => [row]),
    ),
    ir.columnRef(column),
  ];
}

/** Runs a relation of one integer column, by a rule that puts it in place of a query. */
async function run(relation: ir.Relation): Promise<unknown[]> {
  const rewrite = ({ columns: [column] }: ir.Relation): ir.Relation =>
    ir.project(relation, [{ column, expression: ir.cast(ir.columnRef(relation.columns[0]), column.type) }]);
  const engine = await openEngine({ optimizer: { rules: [{ name: 'replace', stage: 'checked', rewrite }] } });
  return firstColumn(engine.from(numbers(0)));
}

describe('a built relation runs', () => {
  const [input, x] = listed(3, 1, 2);
  const descending = [{ expression: x, descending: true, nullsFirst: false }];
  const above = (bound: number): ir.Expression => ir.call('gt', [x, number(bound)]);
  const computed = (expression: ir.Expression): ir.Relation =>
    ir.project(input, [{ column: ir.newColumn('y', expression.type), expression }, ir.passThrough(input.columns[0])]);
  const [other, y] = listed(2, 5);
  const sum = ir.aggregateCall('sum', [x], { filter: above(1) });

  const cases: Record<string, [ir.Relation, number[]]> = {
    filter: [ir.filter(input, ir.and([above(1), ir.or([above(2), ir.inList(x, [1])])])), [3]],
    project: [computed(ir.conditional([{ when: above(1), then: ir.call('negate', [x]) }], number(0))), [-3, 0, -2]],
    orderBy: [ir.orderBy(input, descending), [3, 2, 1]],
    selectK: [ir.selectK(input, descending, 2), [3, 2]],
    fetchRows: [ir.fetchRows(input, 1, Infinity), [1, 2]],
    union: [ir.union([input, other], [ir.newColumn('both', I32)]), [3, 1, 2, 2, 5]],
    join: [ir.join('semi', input, other, { keys: [{ left: x, right: y, nulls: 'differ' }] }), [2]],
    aggregate: [ir.aggregate(input, [], [{ column: ir.newColumn('sum', sum.type), call: sum }]), [5]],
  };
  for (const [name, [relation, expected]] of Object.entries(cases)) {
    it(name, async () => assert.deepEqual(await run(relation), expected));
  }
});

it('a plan is walked and asked about', async () => {
  const [input, x] = listed(1, 2, 3);
  const quotient = ir.call('divide', [number(6), x]);
  const tests = [ir.call('gt', [x, number(1)]), ir.call('gt', [quotient, number(2)])];
  const condition = ir.and(tests);
  const root = ir.filter(input, condition);
  assert.deepEqual([ir.inputsOf(root), ir.expressionsOf(root), ir.conjuncts(condition)], [[input], [condition], tests]);
  assert.deepEqual([ir.childrenOf(quotient)[1], [...ir.columnsRead(condition)]], [x, [x.id]]);
  assert.deepEqual(tests.map(ir.canFail), [false, true]);
  assert.equal(
    ir.mapChildren(condition, (child) => child),
    condition,
  );
  assert.equal(
    ir.rewriteUp(root, (node) => node),
    root,
  );
  assert.match(ir.formatRelation(root), /^filter[^]*values/);

  assert.deepEqual(await run(ir.mapExpressions(root, () => tests[0])), [2, 3]);
  assert.deepEqual(await run(ir.mapInputs(root, (child) => ir.fetchRows(child, 0, 1))), []);
  const lesser = (node: ir.Expression): ir.Expression =>
    node.kind === 'call' && node.fn.name === 'divide' ? ir.mapChildren(node, () => x) : node;
  assert.deepEqual(await run(ir.rewriteExpressions(root, lesser)), []);
  assert.deepEqual(
    await run(ir.rewriteUp(root, (node) => (node.kind === 'values' ? { ...node, rows: [[2], [2]] } : node))),
    [2, 2],
  );
});

it('types are parsed and formatted', () => {
  for (const { type } of COLUMNS) assert.equal(ir.formatType(ir.parseType(type)).replaceAll(' ', ''), type);
  const type = ir.parseType('decimal?<15,2>');
  assert.deepEqual(type.kind === 'decimal' && [type.nullable, type.precision, type.scale], [true, 15, 2]);
  assert.equal(ir.formatType({ kind: 'timestamp_tz', precision: 6, nullable: false }), 'timestamp_tz<6>');
});

it('rules run once in their stages, for a plan and for a flow', async () => {
  const calls: string[] = [];
  const rules = (['physical', undefined, 'checked'] as const).map((stage): ir.UserRule => ({
    name: `at_${stage}`,
    stage,
    rewrite(root) {
      calls.push(stage ?? 'logical');
      return root;
    },
  }));
  const engine = await openEngine({ optimizer: { rules } });
  await engine.register('numbers', numbers(1));
  for (const plan of [ABOVE, engine.from('numbers')]) {
    await engine.execute(plan, plan === ABOVE ? { parameters: { 1: 0 } } : {}).toTable();
    assert.deepEqual(calls.splice(0), ['checked', 'logical', 'physical']);
  }
});

it('a rule that spoils the plan is named', async () => {
  const engine = await openEngine({ optimizer: { rules: [{ name: 'spoiler', rewrite: () => listed(1)[0] }] } });
  assert.ok((await failure(engine.from('mills').toTable(), 'invalid_plan')).message.includes('spoiler'));
});

it('each rule is turned off by its name', async () => {
  const disable = `
    fold_constants unwrap_casts factor_or or_to_in simplify_logic share_repeats decorrelate mark_to_semi prune_columns
    split_distinct single_to_left outer_to_inner push_filters drop_null_tests imply_from_or propagate_constants
    filter_shared sort_to_select_k order_joins restrict_groups aggregate_early inline_shared merge_projects
    inline_float_casts estimate_rows`
    .trim()
    .split(/\s+/);
  assert.deepEqual(
    disable.filter((name) => !ir.RULE_NAMES.includes(name)),
    [],
  );
  for (const optimizer of [{}, { disable }]) {
    const engine = await openEngine({ optimizer });
    const flow = engine.from('mills').orderBy(field('id').desc()).limit(1);
    const { rules } = JSON.parse(await engine.explain(flow, { format: 'json' }));
    assert.deepEqual([rules.includes('sort_to_select_k'), await firstColumn(flow)], [!optimizer.disable, [3]]);
  }
});
