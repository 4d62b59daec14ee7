import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { callOf } from '../../src/engine/engine.js';
import { verify } from '../../src/engine/tools/verify.js';
import { call, field, when } from '../../src/index.js';
import { numbers, rowsOf, testEngine } from '../support/engines.js';
import { runs, timeout } from './support/settings.js';

const [n, m] = [field('n'), field('m')];
const column = async (flow) => rowsOf(await flow.toTable()).flat();

const half = (x: number) => {
  if (x % 2 !== 0) throw new Error(`${x} is odd`);
  return x / 2;
};

async function setUp(rows = 20_000) {
  const engine = await testEngine();
  const halves = vi.fn((values) => values.map(half));
  engine.registerFunction({ name: 'half', args: ['i32'], returns: 'i32', applyToVectors: halves });
  await engine.register('t', numbers(rows));
  const seen = () => halves.mock.calls.flatMap(([values]) => [...values]);
  return { engine, halves, seen };
}

describe('a function of vectors', () => {
  const isEven = n.call('modulus', 2).eq(0);

  it.each([
    ['a filter', (t) => t.filter(isEven).select({ h: call('half', n) })],
    ['a branch', (t) => t.select({ h: when(isEven, call('half', n)) })],
    ['an AND', (t) => t.filter(isEven.and(call('half', n).gt(5)))],
    ['the input of a sum', (t) => t.aggregate({ function: 'sum', target: when(isEven, call('half', n), 0) })],
    [
      'a join',
      (t) =>
        t
          .join(t.filter(isEven).select({ m: n }), { leftKeys: 'n', rightKeys: 'm' })
          .select({ h: call('half', n.add(m).sub(m)) }),
    ],
    [
      'an aggregate',
      (t) =>
        t
          .filter(isEven)
          .groupBy('n')
          .aggregate()
          .select({ h: call('half', n) }),
    ],
    [
      'a sort',
      (t) =>
        t
          .filter(isEven)
          .orderBy(n.desc())
          .limit(1e6)
          .select({ h: call('half', n) }),
    ],
  ])('is given many rows at a time, and once each row that passes %s', async (_, build) => {
    const { engine, halves, seen } = await setUp();
    await build(engine.from('t')).toTable();
    expect(seen().sort((a, b) => a - b)).toEqual(Array.from({ length: 10_000 }, (_, i) => 2 * i));
    expect(halves.mock.calls.length).toBeLessThan(1000);
    expect(halves.mock.calls[0][0]).toBeInstanceOf(Int32Array);
  });

  it('takes its own results, and is named by explain', async () => {
    const { engine, halves } = await setUp();
    const flow = engine.from('t').select({ h: call('half', call('half', n.mul(4))) });
    expect(await column(flow)).toEqual(Array.from({ length: 20_000 }, (_, i) => i));
    expect(halves.mock.calls.length).toBeLessThan(1000);
    expect(await engine.explain(flow)).toContain('(in JavaScript: half)');
    expect(await engine.explain(engine.from('t').select({ h: n.mul(4) }))).not.toContain('JavaScript');
  });

  it('fails with the error of the first row that does', async () => {
    const { engine } = await setUp();
    await expect(
      engine
        .from('t')
        .select({ h: call('half', n) })
        .toTable(),
    ).rejects.toThrow('the function half failed: 1 is odd');
  });

  it.each([
    [() => [], 'gave a wrong vector: found 0 results'],
    [() => undefined, 'gave a wrong vector: found undefined'],
    [(values) => Array.from(values, () => 1.5), 'gave a wrong value: found the number 1.5'],
  ])('is refused a wrong result: %#', async (applyToVectors, message) => {
    const { engine } = await setUp(5);
    engine.registerFunction({ name: 'bad', args: ['i32'], returns: 'i32', applyToVectors });
    await expect(
      engine
        .from('t')
        .select({ x: call('bad', n) })
        .toTable(),
    ).rejects.toThrow(message);
  });

  it('is given nulls only where its parameter allows them', async () => {
    const engine = await testEngine();
    const join = (a, b) => Array.from(a, (x, i) => `${a.constructor.name} ${x} ${b[i]}`);
    engine.registerFunction({ name: 'pair', args: ['i32', 'i32?'], returns: 'string', applyToVectors: join });
    const table = new arrow.Table({
      n: arrow.vectorFromArray([1, null, 3], new arrow.Int32()),
      m: arrow.vectorFromArray([null, 2, 4], new arrow.Int32()),
    });
    expect(await column(engine.from(table).select({ p: call('pair', n, m) }))).toEqual([
      'Int32Array 1 null',
      null,
      'Int32Array 3 4',
    ]);
  });
});

it('looks up a function of a coded column that gives floats and nulls', async () => {
  const engine = await testEngine();
  const apply = vi.fn((word: string) => (word === 'bb' ? null : word.length / 2));
  engine.registerFunction({ name: 'weigh', args: ['string'], returns: 'fp64?', apply });
  const words = Array.from({ length: 3000 }, (_, i) => ['a', 'bb', 'ccc', null][i % 4]);
  await engine.register('t', new arrow.Table({ w: arrow.vectorFromArray(words, new arrow.Utf8()) }));
  expect(await column(engine.from('t').select({ x: call('weigh', field('w')) }))).toEqual(
    words.map((_, i) => [0.5, null, 1.5, null][i % 4]),
  );
  expect(apply).toHaveBeenCalledTimes(3);
});

it('gives the rows of the interpreter wherever batched calls stand', { timeout }, async () => {
  const engine = await testEngine();
  engine.registerFunction({
    name: 'half',
    args: ['i32'],
    returns: 'i32',
    applyToVectors: (values) => values.map(half),
  });
  engine.registerFunction({
    name: 'mix',
    args: ['i32', 'i32?'],
    returns: 'i32?',
    apply: (a, b) => (a === b ? null : (a * 3 + (b ?? 1)) % 7),
  });
  engine.registerFunction({
    name: 'spell',
    args: ['i32'],
    returns: 'string',
    applyToVectors: (values) => Array.from(values, (x) => 'x'.repeat(x)),
  });
  const { number } = fc.letrec((tie) => ({
    number: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(n, m),
      fc.tuple(tie('number'), tie('number')).map((args) => call('mix', ...args)),
      tie('number').map((x) => when(x.call('modulus', 2).eq(0), call('half', x), x)),
      tie('number').map((x) => call('spell', x).call('char_length').cast('i32')),
      fc.tuple(tie('number'), tie('number')).map(([a, b]) => when(a.gt(2).or(b.lt(3)), a, b)),
    ),
  }));
  const cell = fc.option(fc.integer({ min: 0, max: 6 }), { freq: 8 });
  const step = fc.tuple(fc.constantFrom('filter', 'select', 'join', 'group', 'sort'), number, number);
  const property = fc.asyncProperty(
    fc.array(fc.tuple(cell, cell), { maxLength: 12 }),
    fc.array(step, { minLength: 1, maxLength: 3 }),
    async (rows, steps) => {
      const [first, second] = [0, 1].map((i) =>
        arrow.vectorFromArray(
          rows.map((row) => row[i]),
          new arrow.Int32(),
        ),
      );
      const t = engine.from(new arrow.Table({ n: first, m: second }));
      const flow = steps.reduce((input, [kind, a, b]) => {
        if (kind === 'filter') return input.filter(a.lt(b).or(a.eq(1)));
        if (kind === 'select') return input.select({ n: a, m: b });
        if (kind === 'sort') return input.orderBy(a.asc(), 'n', 'm').limit(9);
        if (kind === 'group') return input.groupBy('n').aggregate({ function: 'max', target: a, name: 'm' });
        return input
          .join(t.select({ k: a, v: m }), { joinType: 'left_outer', leftKeys: [b], rightKeys: 'k' })
          .select({ n, m: field('v') });
      }, t);
      await verify(callOf(engine, flow));
    },
  );
  await fc.assert(property, runs(60));
});
