import assert from 'node:assert/strict';
import { it } from 'node:test';
import { call, Expr, field, literal, when } from 'millrace';
import { flowOf } from '../stored/datasets.js';
import { firstColumn, openEngine } from '../support/engines.js';
import { numbers } from '../support/tables.js';

const engine = await openEngine();
const n = field('n');
const [T, F, N] = [true, false, null];

/** Over the numbers 7, -2 and null. */
const CASES: [Expr, unknown[]][] = [
  [n.eq(7), [T, F, N]],
  [n.ne(7), [F, T, N]],
  [n.lt(7), [F, T, N]],
  [n.le(7), [T, T, N]],
  [n.gt(-2), [T, F, N]],
  [n.ge(-2), [T, T, N]],
  [n.isNotDistinctFrom(null), [F, F, T]],
  [n.between(0, 7), [T, F, N]],
  [n.isIn([7, null]), [T, N, N]],
  [n.isIn(new Set([-2])), [F, T, N]],
  [n.gt(0).and(false), [F, F, F]],
  [n.gt(0).or(n.isNull()), [T, F, T]],
  [n.isNotNull().not(), [F, F, T]],
  [n.add(1).sub(2).mul(3).neg(), [-18, 9, N]],
  [n.div(2), [3, -1, N]],
  [n.mod(4), [3, -2, N]],
  [n.add(0.5), [7.5, -1.5, N]],
  [n.add(2n ** 40n), [2n ** 40n + 7n, 2n ** 40n - 2n, N]],
  [n.coalesce(null, 0), [7, -2, 0]],
  [n.cast('decimal<5,2>').add(0.25), [725n, -175n, N]],
  [n.cast('string').like('-_'), [F, T, N]],
  [n.tryCast('u8'), [7, N, N]],
  [n.call('abs'), [7, 2, N]],
  [n.mul(2 ** 30).withOptions({ overflow: 'saturate' }), [2 ** 31 - 1, -(2 ** 31), N]],
  [call('greater', field(0), 0), [T, F, N]],
  [when(n.gt(0), 'up', 'down'), ['up', 'down', 'down']],
  [when(n.ne(7), literal(18).div(n.sub(7))), [N, -2, N]],
];

for (const [expression, expected] of CASES) {
  it(`${expression} gives its values`, async () => {
    assert.ok(expression instanceof Expr);
    assert.deepEqual(await firstColumn(engine.from(numbers(7, -2, null)).select(expression)), expected);
  });
}

it('a literal has its type and value', async () => {
  const literals: [Expr, string, unknown][] = [
    [literal(1), 'i32', 1],
    [literal(1n), 'i64', 1n],
    [literal(0.5), 'fp64', 0.5],
    [literal('n'), 'string', 'n'],
    [literal(true), 'bool', true],
    [literal(Uint8Array.of(1)), 'binary', Uint8Array.of(1)],
    [literal(new Date(5)), 'timestamp_tz<3>', 5_000_000n],
    [literal('1970-01-03', 'date'), 'date', 2],
    [literal(null, 'i16'), 'i16?', null],
  ];
  for (const [expression, type, value] of literals) {
    const flow = engine.from(numbers(1)).select(expression);
    assert.deepEqual([(await engine.check(flow)).fields[0].type, await firstColumn(flow)], [type, [value]]);
  }
});

it('`get` reaches into a struct, a list and a map', async () => {
  const type = 'struct<items:list<map<string,i32>>>';
  const nested = flowOf(engine, [{ name: 's', type, values: [[[[], [['k', 5]]]]] }]);
  const items = field('s').get('items');
  assert.deepEqual(await firstColumn(nested.select(items.get(-1).get('k'))), [5]);
  assert.deepEqual(await firstColumn(nested.select(items.get(0).get('k'))), [null]);
});
