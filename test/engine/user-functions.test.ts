import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { call, field } from '../../src/index.js';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const urn = 'extension:com.example:functions';
const read = p.read('t', 'n:i32?');
const select = (expression) => p.plan(p.emit(p.project(read, expression), 1), 'result');
const ofExtension = (plan, extension = urn) => ({
  ...plan,
  extensionUrns: [{ extensionUrnAnchor: 1, urn: extension }],
});
const withNull = new arrow.Table({ n: arrow.vectorFromArray([3, null, 0], new arrow.Int32()) });

async function run(definition, plan, table = withNull) {
  const engine = await testEngine();
  engine.registerFunction({ name: 'f', urn, args: ['i32'], ...definition });
  await engine.register('t', table);
  return rowsOf(await engine.execute(plan).toTable()).flat();
}

describe("a user's scalar function", () => {
  const callF = ofExtension(select(p.fn('f:i32', p.field(0))));

  it('is found by URN and name, and sees nulls only where it asks for them', async () => {
    expect(await run({ returns: 'string', apply: (n) => '*'.repeat(n) }, callF)).toEqual(['***', null, '']);
    expect(await run({ args: ['i32?'], returns: 'i64', apply: (n) => n ?? -1 }, callF)).toEqual([3n, -1n, 0n]);
  });

  it('is not found under another URN, and does not replace a standard function of its name', async () => {
    const definition = { name: 'negate', returns: 'i32', apply: () => 7 };
    const negated = select(p.fn('negate', p.field(0)));
    expect(await run(definition, negated)).toEqual([-3, null, 0]);
    expect(await run(definition, ofExtension(negated))).toEqual([7, null, 7]);
    await expect(run(definition, ofExtension(negated, 'extension:x:y'))).rejects.toMatchObject({ code: 'unsupported' });
  });

  it('is found by name where the plan names no extension', async () => {
    expect(await run({ returns: 'i32', apply: (n) => n + 1 }, { ...callF, extensionUrns: [] })).toEqual([4, null, 1]);
  });

  it('gives its own error as the cause, and only for a row that reaches it', async () => {
    const cause = new Error('no zeros');
    const apply = (n) => {
      if (n === 0) throw cause;
      return n;
    };
    await expect(run({ returns: 'i32', apply }, callF)).rejects.toMatchObject({ code: 'execution', cause });
    const guarded = select(p.ifThen([[p.bool(false), p.fn('f', p.i32(0))]], p.i32(1)));
    expect(await run({ returns: 'i32', apply }, ofExtension(guarded))).toEqual([1, 1, 1]);
  });

  it.each([
    ['i8', 128],
    ['i32', 1.5],
    ['i32', null],
    ['decimal<5,2>', 1],
    ['string', '\ud800'],
    ['varchar<1>', 'ab'],
    ['list<i32>', [null]],
    ['fp64', Promise.resolve(1)],
  ])('may not give a %s of %s', async (returns, value) => {
    await expect(run({ returns, apply: () => value }, callF)).rejects.toThrow('the function f gave a wrong value');
  });

  it('runs in a declaration at 2 threads, with the overload that fits exactly', async () => {
    const engine = await testEngine({ threads: 2 });
    engine.registerFunction({ name: 'keeps', args: ['fp64'], returns: 'bool', apply: () => false });
    engine.registerFunction({ name: 'keeps', args: ['i32'], returns: 'bool', apply: (n) => n % 100_000 === 1 });
    const flow = engine.from(numbers(200_000)).filter(call('keeps', field('n')));
    expect(rowsOf(await flow.toTable())).toEqual([[1], [100_001]]);
  });
});

it.each([1, 2])(
  "merges the states of a user's aggregate in the order of their rows, at %i threads",
  async (threads) => {
    const engine = await testEngine({ threads });
    let merges = 0;
    engine.registerAggregate({
      name: 'ends',
      urn,
      args: ['i32'],
      returns: 'string',
      ordered: true,
      create: () => new Map<string, number>(),
      update: (state, n) => state.set('first', state.get('first') ?? n).set('last', n),
      merge: (state, later) => (merges++, new Map([...later, ...state]).set('last', later.get('last'))),
      finish: (state) => `${state.get('first')}..${state.get('last')}`,
    });
    const batches = [0, 1, 2].flatMap((i) => numbers(20_000, 20_000 * i).batches);
    await engine.register('t', { schema: batches[0].schema, batches: () => batches });
    const plan = p.plan(p.aggregate(read, [], p.measure('ends', [p.field(0)])), 'ends');
    expect(rowsOf(await engine.execute(ofExtension(plan)).toTable())).toEqual([['0..59999']]);
    expect(merges).toBeGreaterThanOrEqual(3);
  },
);
