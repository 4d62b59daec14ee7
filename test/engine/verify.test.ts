import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { callOf } from '../../src/engine/engine.js';
import { verify as verifyCall } from '../../src/engine/tools/verify.js';
import * as ir from '../../src/ir.js';
import { endlessNumbers, numbers, rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';
import { write } from '../support/statements.js';

const verify = (engine, plan, options?) => verifyCall(callOf(engine, plan, options));

type Step = (node: ir.Relation) => ir.Relation;

/** The extension under which `p.plan` declares every function. */
const URN = 'extension:io.substrait:functions_arithmetic';
const [K, V, X] = [0, 1, 2].map((i) => p.field(i));
const t = p.read('t', 'k:i32, v:i32, x:fp64');
/** The rows of `t`, in no defined order. */
const shuffled = p.emit(p.cross(t, p.virtual('one:i32', [p.i32(1)])), 0, 1, 2);
const whole = (rel: p.Json) => p.plan(rel, 'k', 'v', 'x');

/** An engine whose compiled plans first go through `step`. */
async function engineWith(step: Step = (node) => node, x = [0.1, 0.2, 0.3, 0.4]) {
  const rule = { name: 'step', stage: 'checked', rewrite: (root) => ir.rewriteUp(root, step) } as const;
  const engine = await testEngine({ threads: 1, optimizer: { rules: [rule] } });
  const [k, v] = [Int32Array.of(1, 2, 2, 3), Int32Array.of(10, 20, 30, 40)];
  await engine.register('t', arrow.tableFromArrays({ k, v, x: Float64Array.from(x) }));
  return engine;
}

const byV = (input: ir.Relation) =>
  ir.orderBy(input, [{ expression: ir.columnRef(input.columns[1]), descending: true, nullsFirst: false }]);
const after =
  (kind: string, change: Step): Step =>
  (node) =>
    node.kind === kind ? change(node) : node;
const reverseJoins = after('join', byV);
const reverseScans = after('scan', byV);
const dropFirstRow = after('scan', (scan) => ir.fetchRows(scan, 1, Infinity));

const failure = async (step: Step | undefined, plan: p.Json, x?: number[]) => {
  const error = await verify(await engineWith(step, x), plan).then(
    () => undefined,
    (caught) => caught,
  );
  return error && `${error.code}: ${error.message}`;
};

describe('verify finds', () => {
  it('wrong rows, and shows the first', async () => {
    expect(await failure(dropFirstRow, whole(shuffled))).toBe(
      'execution: the compiled plan disagrees with the interpreter: the rows differ, 3 in place of 4: found no other row, expected (1, 10, 0.1)',
    );
  });

  it.each([
    ['a table', t, 1],
    ['ties in a stable sort', p.sort(t, p.sortKey(K)), 2],
    ['a union', p.set('UNION_ALL', p.filter(t, p.fn('lt', K, p.i32(2))), t), 2],
  ])('a wrong order of %s', async (_, rel, row) => {
    expect(await failure(reverseScans, whole(rel))).toMatch(
      new RegExp(`^execution: .*the order differs at row ${row}:`),
    );
  });

  it('a sort that is left out', async () => {
    const plan = whole(p.sort(shuffled, p.sortKey(K)));
    expect(await failure(after('order_by', byV), plan)).toMatch(/^execution: .*order differs at row 1: found \(3, 40/);
  });

  it('a row under a limit that is not among the ties', async () => {
    const plan = whole(p.fetch(p.sort(shuffled, p.sortKey(K)), 2));
    expect(await failure(dropFirstRow, plan)).toMatch(/^execution: .*order differs at row 1/);
  });

  it('a float sum that is off by more than rounding', async () => {
    const plan = p.plan(p.aggregate(t, [], p.measure('sum', [X])), 'sum');
    expect(await failure(dropFirstRow, plan, [1e-7, 1, 2, 3])).toMatch(
      /^execution: .*found \(6\), expected \(6.0000001/,
    );
  });

  it('an error that the optimizer has added', async () => {
    const unguard = after('filter', (node) => node.input);
    const minusOne = p.fn('subtract', K, p.i32(1));
    const rel = p.project(p.filter(t, p.fn('gt', K, p.i32(1))), p.fn('divide', V, minusOne));
    expect(await failure(unguard, p.plan(p.emit(rel, 3), 'q'))).toMatch(
      /^execution: .*only the compiled plan fails \(.*zero/,
    );
  });
});

describe('verify accepts', () => {
  const values = async (plan: p.Json) =>
    rowsOf(await verify(await engineWith(reverseJoins), plan)).map((row) => row.at(1) ?? row[0]);

  it('any order after a join, and gives the compiled one', async () => {
    expect(await values(whole(p.fetch(shuffled, 9)))).toEqual([40, 30, 20, 10]);
  });

  it('any order of ties, and any of them under a limit', async () => {
    const sorted = p.sort(shuffled, p.sortKey(K));
    expect(await values(whole(sorted))).toEqual([10, 30, 20, 40]);
    expect(await values(whole(p.fetch(sorted, 2)))).toEqual([10, 30]);
    expect(await values(p.plan(p.emit(p.project(p.fetch(sorted, 2, 2), p.fn('negate', V)), 3), 'n'))).toEqual([
      -20, -40,
    ]);
    expect(await values(whole(p.fetch(shuffled, 1)))).toEqual([40]);
  });

  it('other last bits of a float sum', async () => {
    const ordered = p.measure('first', [V]);
    const plan = p.plan(p.emit(p.aggregate(t, [], p.measure('sum', [X]), ordered), 0), 'sum');
    const keepSort = after('aggregate', (node) => ({ ...node, input: ir.fetchRows(byV(node.input), 0, 9) }));
    const [[sum]] = rowsOf(await verify(await engineWith(keepSort), plan));
    expect([sum, 0.1 + 0.2 + 0.3 + 0.4]).toEqual([0.4 + 0.3 + 0.2 + 0.1, 1]);
    expect(sum).not.toBe(1);
  });

  it("other last bits of a user's float aggregate, even over integers", async () => {
    const engine = await engineWith(after('join', (join) => ir.fetchRows(byV(join), 0, 9)));
    const add = (sum: number, x: number) => sum + x;
    const steps = { create: () => 0, update: (sum: number, k: number) => sum + k / 100, merge: add, finish: Number };
    engine.registerAggregate({ name: 'percents', urn: URN, args: ['i32'], returns: 'fp64', ...steps });
    const plan = p.plan(p.aggregate(shuffled, [], p.measure('percents', [V])), 'sum');
    expect(rowsOf(await verify(engine, plan))).toEqual([[0.4 + 0.3 + 0.2 + 0.1]]);
  });
});

describe('verify says that it cannot decide', () => {
  const reversed = after('join', (join) => ir.fetchRows(byV(join), 0, 9));
  const sum = p.aggregate(shuffled, [], p.measure('sum', [X]));
  const rowNumber = { windowFunction: { functionReference: 'row_number' } };

  it.each([
    ['a limit chooses', whole(p.sort(p.fetch(shuffled, 1), p.sortKey(K)))],
    ['first depends on an order', p.plan(p.aggregate(shuffled, [], p.measure('first', [V])), 'v')],
    ['any_value depends on an order', p.plan(p.aggregate(shuffled, [K], p.measure('any_value', [V])), 'k', 'v')],
    ['the window function row_number', p.plan(p.emit(p.project(shuffled, rowNumber), 1, 3), 'v', 'n')],
    ['the plan computes with, or decides by', p.plan(p.filter(sum, p.fn('lt', K, p.fp64(1))), 'sum')],
  ])('where %s', async (reason, plan) => {
    expect(await failure(reversed, plan)).toMatch(
      new RegExp(`^unsupported: cannot verify: ${reason}.*found .*expected`),
    );
  });

  it('where floats cancel', async () => {
    const found = await failure(reversed, p.plan(sum, 'sum'), [1e16, -1e16, 0, 1]);
    expect(found).toMatch(/^unsupported: cannot verify: sum of these floats depends on their order/);
  });

  it('where the optimizer has removed an error, and otherwise gives that error', async () => {
    const failing = p.project(t, p.fn('divide', V, p.i32(0)));
    expect(await failure(undefined, p.plan(p.aggregate(failing, [K]), 'k'))).toMatch(
      /^unsupported: cannot verify: only the interpreter fails/,
    );
    expect(await failure(undefined, p.plan(p.emit(failing, 3), 'q'))).toMatch(/^execution: division by zero/);
  });

  it('where a join key fails on a row that has no partner', async () => {
    const key = p.fn('equal', p.fn('divide', V, p.fn('subtract', K, p.i32(1))), p.field(3));
    const none = p.filter(p.read('t', 'k:i32'), p.fn('equal', p.fn('modulus', K, p.i32(7)), p.i32(6)));
    const found = await failure(undefined, p.plan(p.emit(p.join('LEFT', t, none, key), 0, 3), 'k', 'other'));
    expect(found).toMatch(/^unsupported: cannot verify: a join key that can fail/);
  });
});

describe('verify', () => {
  const n = p.read('n', 'n:i32');

  it('reads a stream once, however often the plan does', async () => {
    const engine = await testEngine();
    let opened = 0;
    await engine.register('n', {
      schema: numbers(0).schema,
      batches: () => (opened++ === 0 ? numbers(3).batches : []),
    });
    const plan = p.plan(p.filter(n, p.inSubquery([K], p.filter(n, p.fn('gt', K, p.i32(0))))), 'n');
    expect([rowsOf(await verify(engine, plan)), opened]).toEqual([[[1], [2]], 1]);
  });

  it('refuses a change, and does not make it', async () => {
    const engine = await testEngine();
    await engine.register('n', numbers(1));
    await expect(verify(engine, p.plan(write('INSERT', 'n', 'n:i32', n)))).rejects.toThrow(
      'cannot verify: the plan changes "n"',
    );
    expect((await verify(engine, p.plan(n, 'n'))).numRows).toBe(1);
  });

  it('refuses an endless table, and closes it', async () => {
    const [engine, source] = [await testEngine(), endlessNumbers()];
    await engine.register('n', source);
    await expect(verify(engine, p.plan(n, 'n'))).rejects.toMatchObject({ code: 'limit' });
    expect(source.closed).toBe(true);
  });

  it('stops in the middle of a join that would take hours', async () => {
    const engine = await testEngine();
    const controller = new AbortController();
    await engine.register('n', numbers(50_000));
    const stop = () => (setTimeout(() => controller.abort()), false);
    engine.registerFunction({ name: 'stop', urn: URN, args: ['i32'], returns: 'bool', apply: stop });
    const condition = p.ifThen([[p.fn('equal', p.fn('add', K, V), p.i32(0)), p.fn('stop', K)]], p.bool(false));
    const verifying = verify(engine, p.plan(p.join('LEFT_SEMI', n, n, condition), 'n'), { signal: controller.signal });
    await expect(verifying).rejects.toMatchObject({ code: 'cancelled' });
  });
});
