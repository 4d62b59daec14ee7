import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createEngine } from '../../src/index.js';
import * as ir from '../../src/ir.js';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const t = p.read('t', 'n:i32?');
const n = p.field(0);
const topTwo = p.plan(p.fetch(p.sort(p.filter(t, p.fn('gt', n, p.i32(0))), p.sortKey(n, 'DESC_NULLS_LAST')), 2), 'n');
const withSubquery = p.plan(p.filter(t, p.exists(p.filter(t, p.fn('gt', n, p.outer(0))))), 'n');

async function engineWith(optimizer: ir.OptimizerHooks) {
  const engine = await testEngine({ threads: 1, optimizer });
  await engine.register('t', numbers(5));
  return engine;
}

const atFilter = (change: (node: ir.Filter) => ir.Relation) => (root: ir.Relation) =>
  ir.rewriteUp(root, (node) => (node.kind === 'filter' ? change(node) : node));

describe('turning a rule off', () => {
  it('is possible for each rule', () => {
    const files = readdirSync('src/compiler/optimize/rules').map((file) => file.slice(0, -3).replaceAll('-', '_'));
    expect(ir.RULE_NAMES.toSorted()).toEqual(files.sort());
  });

  it('changes the plan and not the rows', async () => {
    const [whole, lamed] = [await engineWith({}), await engineWith({ disable: ['sort_to_select_k'] })];
    expect(await whole.explain(topTwo)).toContain('select_k ');
    expect(await lamed.explain(topTwo)).not.toContain('select_k ');
    expect(rowsOf(await lamed.execute(topTwo).toTable())).toEqual([[4], [3]]);
  });

  it('refuses subqueries without decorrelate, and runs other plans', async () => {
    const engine = await engineWith({ disable: ['decorrelate'] });
    await expect(engine.execute(withSubquery).toTable()).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('"decorrelate"'),
    });
    expect(rowsOf(await engine.execute(topTwo).toTable())).toEqual([[4], [3]]);
  });

  it('lists the rules when it does not know the name', async () => {
    await expect(createEngine({ optimizer: { disable: ['push'] } })).rejects.toThrow(/"push".*push_filters/);
  });
});

it('keeps the order of a source under a correlated limit, whichever side of its join is built', async () => {
  const first = p.fetch(p.filter(p.read('few', 'n:i32?'), p.fn('lt', n, p.outer(0))), 1);
  const plan = p.plan(p.emit(p.project(p.filter(t, p.fn('gt', n, p.i32(2))), p.scalar(first)), 1), 'first');
  for (const disable of [[], ['order_joins'], ['estimate_rows']]) {
    const engine = await engineWith({ disable });
    await engine.register('t', numbers(1000));
    await engine.register('few', numbers(3));
    expect(new Set(rowsOf(await engine.execute(plan).toTable()).flat())).toEqual(new Set([0]));
  }
});

describe("a user's rule", () => {
  it.each(['checked', 'logical', 'physical'] as const)('changes what runs at the stage %s', async (stage) => {
    const rewrite = atFilter(({ input, condition }) => ir.filter(input, ir.call('not', [condition])));
    const engine = await engineWith({ rules: [{ name: 'negate', stage, rewrite }] });
    expect(rowsOf(await engine.execute(topTwo).toTable())).toEqual([[0]]);
  });

  it('sees subqueries only at the stage checked', async () => {
    const seen: string[] = [];
    const rules = (['physical', 'logical', 'checked'] as const).map((stage) => ({
      name: stage,
      stage,
      rewrite: (root: ir.Relation) =>
        ir.rewriteExpressions(root, (node) => (node.kind === 'any_subquery' && seen.push(stage), node)),
    }));
    expect((await (await engineWith({ rules })).execute(withSubquery).toTable()).numRows).toBe(4);
    expect(seen).toEqual(['checked']);
  });

  const stray = ir.newColumn('stray', ir.parseType('bool'));
  const retyped = (node: ir.Filter) => ({ ...ir.columnRef(node.columns[0]), type: ir.parseType('bool?') });
  it.each<[string, ir.UserRule['rewrite']]>([
    ['its result is not a relation', () => undefined as never],
    ['its output columns changed', (root) => ir.project(root, [])],
    ['column stray is not in scope', atFilter(({ input }) => ir.filter(input, ir.columnRef(stray)))],
    ['the condition of a filter is i32?', atFilter(({ input }) => ir.filter(input, ir.columnRef(input.columns[0])))],
    ['a reference to n is bool?, not i32?', atFilter((node) => ir.filter(node.input, retyped(node)))],
    [
      'a filter lists other columns',
      atFilter((node) => ({ ...node, condition: ir.and([]), input: ir.values([], []) })),
    ],
    [
      'it added a subquery',
      atFilter((node) => ({
        ...node,
        condition: { kind: 'any_subquery', relation: ir.values([], []), condition: ir.and([]), type: stray.type },
      })),
    ],
  ])('is blamed by name when %s', async (fault, rewrite) => {
    const engine = await engineWith({ rules: [{ name: 'mine', rewrite }] });
    await expect(engine.execute(topTwo).toTable()).rejects.toThrow(`the rule "mine" broke the plan: ${fault}`);
  });

  it('gives its own error back as it is', async () => {
    const error = new Error('not today');
    const rewrite = () => {
      throw error;
    };
    await expect((await engineWith({ rules: [{ name: 'mine', rewrite }] })).explain(topTwo)).rejects.toBe(error);
  });

  it('cannot take the name of another', async () => {
    const rules = [{ name: 'push_filters', rewrite: (root: ir.Relation) => root }];
    await expect(createEngine({ optimizer: { rules } })).rejects.toThrow('already a rule named "push_filters"');
  });
});
