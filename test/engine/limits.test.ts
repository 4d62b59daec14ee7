import { describe, expect, it } from 'vitest';
import { parseCommand } from '../../src/cli/parse-command.js';
import type { Limits } from '../../src/index.js';
import { endlessNumbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const VALUES = [0, 3, 299, 1000, null];
const ROWS = p.virtual('a:i32?', ...VALUES.map((a) => [a === null ? p.nullOf('i32?') : p.i32(a)]));
const select = (...expressions: p.Json[]) =>
  p.plan(
    p.emit(p.project(ROWS, ...expressions), ...expressions.map((_, i) => i + 1)),
    ...expressions.map((_, i) => `c${i}`),
  );
const nest = (count: number, wrap: (inner: p.Json) => p.Json) => range(count).reduce(wrap, p.field(0));
const plus = (i: number) => p.fn('add', p.field(0), p.i32(i));

async function run(plan: object | string, limits: Partial<Limits> = {}) {
  const engine = await testEngine({ threads: 1, limits });
  return rowsOf(await engine.execute(plan).toTable());
}

const past = (name: string) => ({ code: 'limit', message: expect.stringContaining(`limits.${name}`) });

describe('limits', () => {
  const sets = {
    aggregate: {
      input: ROWS,
      groupingExpressions: [p.field(0)],
      groupings: range(3).map(() => ({ expressionReferences: [0] })),
    },
  };

  it.each<[keyof Limits, number, object | string]>([
    ['planBytes', 100, JSON.stringify(select(plus(1)))],
    ['depth', 10, select(nest(10, (inner) => p.fn('negate', inner)))],
    ['nodes', 20, select(plus(1))],
    ['groupingSets', 2, p.plan(sets, 'a', 'set')],
    ['valueLength', 5, select(p.fn('repeat', p.str('ab'), p.i64(3)))],
  ])('refuses a plan past %s, which runs by default', async (name, limit, plan) => {
    await expect(run(plan, { [name]: limit })).rejects.toMatchObject(past(name));
    expect((await run(plan)).length).toBeGreaterThanOrEqual(VALUES.length);
  });

  it('counts an operand at each of its uses', async () => {
    const doubling = nest(60, (inner) => p.fn('nullif', inner, p.i32(1)));
    await expect(run(select(doubling))).rejects.toMatchObject(past('nodes'));
  });

  it('gives a limit error where the stack ends before the depth does', async () => {
    const deep = `${'{"filter":{"input":'.repeat(20_000)}{}${'}}'.repeat(20_000)}`;
    await expect(run(`{"relations":[{"rel":${deep}}]}`, { depth: Infinity })).rejects.toMatchObject(past('depth'));
  });

  it('refuses cycles of references, and an object that holds itself', async () => {
    const relations = [
      { root: { input: { reference: { subtreeOrdinal: 1 } }, names: ['a'] } },
      { rel: { reference: { subtreeOrdinal: 0 } } },
    ];
    await expect(run({ relations })).rejects.toMatchObject({ code: 'invalid_plan', reason: 'references form a cycle' });
    const rel = { filter: { input: {} } };
    rel.filter.input = rel;
    await expect(run({ relations: [{ rel }] })).rejects.toMatchObject(past('depth'));
  });

  it('ends a query at its time limit, and closes its source', async () => {
    const engine = await testEngine({ threads: 1, limits: { milliseconds: 300 } });
    const source = endlessNumbers();
    await engine.register('t', source);
    const plan = p.plan(p.aggregate(p.read('t', 'n:i32?'), [], p.measure('count')), 'n');
    await expect(engine.execute(plan).toTable()).rejects.toMatchObject(past('milliseconds'));
    expect(source.closed).toBe(source.pulled > 0);
  });

  it('checks the options', async () => {
    for (const limits of [{ depth: 0 }, { valueLength: 2 ** 30 }, { deep: 1 } as object]) {
      await expect(testEngine({ limits })).rejects.toThrow(RangeError);
    }
    expect(parseCommand(['run', 'plan.json', '--time-limit', '1.5m'])).toMatchObject({ timeLimit: 90_000 });
    expect(() => parseCommand(['run', 'plan.json', '--time-limit', 'soon'])).toThrow('--time-limit');
  });
});

describe('large plans', () => {
  const each = (value: (a: number) => unknown) => VALUES.map((a) => [a === null ? null : value(a)]);

  it.each([
    ['or', 'equal'],
    ['and', 'not_equal'],
  ])('runs a chain of %s as a value and as a filter', async (name, test) => {
    const chain = range(300)
      .map((i) => p.fn(test, plus(i), p.i32(2 * i)))
      .reduce((a, b) => p.fn(name, a, b));
    const holds = (a: number) => a < 300 === (name === 'or');
    expect(await run(select(chain))).toEqual(each(holds));
    expect((await run(p.plan(p.filter(ROWS, chain), 'a'))).flat()).toEqual(
      VALUES.filter((a) => a !== null && holds(a)),
    );
  });

  it('reads a chain that is deeper than the stack', async () => {
    const test = (i: number) => JSON.stringify(p.fnWith('', [p.field(0), p.i32(i)], { functionReference: 2 }));
    const links = range(5000).map((i) => `},{"value":${test(i + 4)}}]}}`);
    const chain =
      '{"scalarFunction":{"functionReference":1,"arguments":[{"value":'.repeat(5000) + test(0) + links.join('');
    const plan = p.plan(p.filter(ROWS, p.fn('or', p.fn('equal'))), 'a');
    const text = JSON.stringify(plan, (key, value: unknown) => (key === 'condition' ? 'CHAIN' : value));
    expect((await run(text.replace('"CHAIN"', chain))).flat()).toEqual([0, 299, 1000]);
  }, 30_000);

  it('runs an expression nested almost to the default depth', async () => {
    expect(await run(select(nest(490, (inner) => p.fn('add', inner, p.i32(1)))))).toEqual(each((a) => a + 490));
  });

  it('runs a CASE of many branches', async () => {
    const branches = range(300).map((i): [p.Json, p.Json] => [p.fn('lte', p.field(0), p.i32(i)), p.str(`to ${i}`)]);
    const rows = await run(select(p.ifThen(branches, p.str('other'))));
    expect(rows.flat()).toEqual(['to 0', 'to 3', 'to 299', 'other', 'other']);
  });

  it('computes and aggregates many columns', async () => {
    const columns = range(150);
    expect(await run(select(...columns.map(plus)))).toEqual(
      VALUES.map((a) => columns.map((i) => (a === null ? null : a + i))),
    );
    const sums = p.aggregate(ROWS, [], ...columns.map((i) => p.measure('sum', [plus(i)])));
    const [totals] = await run(p.plan(sums, ...columns.map((i) => `c${i}`)));
    expect(totals.map(Number)).toEqual(columns.map((i) => 1302 + 4 * i));
  });
});
