import { describe, expect, it } from 'vitest';
import { newColumn } from '../../../src/ir/column-ids.js';
import {
  anySubquery,
  columnRef,
  conditional,
  type Expression,
  or,
  scalarSubquery,
} from '../../../src/ir/expressions.js';
import { fetchRows, orderBy, type Relation, union } from '../../../src/ir/relations.js';
import {
  ascending,
  check,
  compute,
  cross,
  eq,
  fn,
  from,
  group,
  gt,
  INT,
  int,
  nodesOf,
  on,
  planOf,
  rowsOf,
  table,
  tenOver,
  where,
} from './support.js';

const T = table('t', 'k x', [
  [1, 10],
  [2, 20],
  [3, 30],
  [null, 40],
]);
const U = table('u', 'k y', [
  [1, 5],
  [1, null],
  [2, 1],
  [4, 0],
  [null, 7],
]);

const total = (input: Relation, name: string, argument?: Expression) =>
  scalarSubquery(group(input, [], [name, argument]));
const first = (relation: Relation) => columnRef(relation.columns[0]);

describe('the cheap form', () => {
  it('gives a count of 0 to an outer row without a match', async () => {
    const [[t, tk], [u, uk]] = [from(T), from(U)];
    const { plan, rows } = await check(compute(t, total(where(u, eq(uk, tk)), 'count')));
    expect(rows).toEqual([[2n], [1n], [0n], [0n]]);
    expect(nodesOf(plan, 'scan')).toHaveLength(2);
  });

  it.each([
    ['semi', false],
    ['anti', true],
  ])('makes EXISTS a %s join with a key and a residual', async (type, negated) => {
    const [[t, tk, x], [u, uk, y]] = [from(T), from(U)];
    const exists = anySubquery(where(u, eq(uk, tk), gt(x, y)));
    const { joins } = await check(where(t, negated ? fn('not', exists) : exists));
    expect(joins).toMatchObject([{ type, keys: [{ nulls: 'differ' }], condition: { kind: 'call' } }]);
  });

  it('hashes a nullable NOT IN with the three-valued key', async () => {
    const [[t, tk], [u, uk]] = [from(T), from(U)];
    const { joins, rows, fired } = await check(where(t, fn('not', anySubquery(u, eq(tk, uk)))));
    expect(rows).toEqual([]);
    expect(fired).not.toContain('mark_to_semi');
    expect(joins).toMatchObject([{ type: 'mark', keys: [{ nulls: 'unknown' }] }]);
  });

  it('drops the row of a correlated NOT IN whose subquery holds a null', async () => {
    const [[t, tk, x], [u, uk, y]] = [from(T), from(U)];
    const { rows, joins } = await check(where(t, fn('not', anySubquery(where(u, eq(uk, tk)), eq(x, y)))));
    expect(rows).toEqual([
      [2, 20],
      [3, 30],
      [null, 40],
    ]);
    expect(joins).toMatchObject([{ type: 'mark', keys: [{ nulls: 'differ' }] }]);
  });
});

describe('the domain form', () => {
  it('handles an inequality under an aggregate', async () => {
    const [[t, tk], [u, uk]] = [from(T), from(U)];
    const { rows } = await check(compute(t, total(where(u, gt(uk, tk)), 'count')));
    expect(rows).toEqual([[2n], [1n], [1n], [0n]]);
  });

  it('passes a union and a full join', async () => {
    const [[t, tk], [u, uk], [v], [w, wk]] = [from(T), from(U), from(U), from(T)];
    const both = union([compute(where(u, eq(uk, tk)), uk), compute(v, tk)], [newColumn('c', INT)]);
    await check(compute(t, total(on('full', both, where(w, gt(wk, tk)), eq(first(both), wk)), 'count')));
  });

  it('reaches two levels out', async () => {
    const [[t, tk], [u, uk], [v, vk]] = [from(T), from(U), from(U)];
    const inner = total(where(v, gt(vk, uk), gt(vk, tk)), 'count');
    const { rows } = await check(compute(t, total(where(u, gt(inner, 1)), 'count')));
    expect(rows).toEqual([[2n], [0n], [0n], [0n]]);
  });

  it('takes the first row of a correlated sort, even if it holds a null', async () => {
    const [[t, tk], [u, uk, y]] = [from(T), from(U)];
    const sorted = orderBy(where(u, eq(uk, tk)), [{ ...ascending(y), nullsFirst: true }]);
    const { rows } = await check(compute(t, scalarSubquery(fetchRows(compute(sorted, y), 0, 1))));
    expect(rows).toEqual([[null], [1], [null], [null]]);
  });

  it('takes several rows of a correlated fetch', async () => {
    const [[t, tk], [u, uk]] = [from(T), from(U)];
    const root = compute(t, total(fetchRows(where(u, eq(uk, tk)), 0, 2), 'count'));
    expect((await check(root)).rows).toEqual([[2n], [1n], [0n], [0n]]);
  });
});

it.each(['inner', 'left', 'full', 'semi', 'anti'] as const)(
  'lifts a subquery over both sides of a %s join',
  async (type) => {
    const [[t, tk], [u, uk], [v, vk, vy]] = [from(T), from(U), from(U)];
    const { rows } = await check(on(type, t, u, anySubquery(where(v, eq(vk, tk), gt(vy, uk)))));
    expect(rows.length).toBeGreaterThan(0);
  },
);

describe('errors', () => {
  it('still fails on a second row', async () => {
    const [[t, tk], [u, uk, y]] = [from(T), from(U)];
    const { plan, fired } = await planOf(compute(t, scalarSubquery(compute(where(u, eq(uk, tk)), y))));
    expect(fired).not.toContain('single_to_left');
    expect(() => rowsOf(plan)).toThrow('more than one row');
  });

  it('does not for the rows that a branch, an OR or an earlier conjunct guards', async () => {
    const shapes: ((t: Relation, guard: Expression, value: Expression) => Relation)[] = [
      (t, guard, value) => compute(t, conditional([{ when: guard, then: value }], int(0))),
      (t, guard, value) => where(t, or([fn('not', guard), gt(value, 0)])),
      (t, guard, value) => where(t, guard, gt(value, 0)),
    ];
    for (const shape of shapes) {
      const [[t, tk], [u, uk, y]] = [from(T), from(U)];
      await check(shape(t, gt(tk, 1), scalarSubquery(compute(where(u, eq(uk, tk)), y))));
    }
  });

  it('does not compute the groups that no outer row asks for', async () => {
    const [[t, tk], [u, uk, y]] = [from(T), from(U)];
    const { rows } = await check(compute(t, total(where(u, eq(uk, tk)), 'max', tenOver(y))));
    expect(rows).toEqual([[2], [10], [null], [null]]);
  });

  it('does not run an uncorrelated subquery that no row reaches', async () => {
    const [[t, , x], [u, , y]] = [from(T), from(U)];
    const { rows } = await check(where(t, gt(x, 99), gt(total(u, 'max', tenOver(y)), 0)));
    expect(rows).toEqual([]);
  });
});

describe('row order', () => {
  const large = table('large', 'k', [[1], [2]], { rowCount: 1e7 });

  it('streams a small outer table whose order shows', async () => {
    const [[t, tk], [u, uk]] = [from(T), from(large)];
    expect((await check(where(t, anySubquery(u, eq(tk, uk))))).joins).toMatchObject([{ build: 'right' }]);
  });

  it('holds it when the order cannot show', async () => {
    const [[t, tk], [u, uk]] = [from(T), from(large)];
    const root = group(where(t, anySubquery(u, eq(tk, uk))), [], ['count']);
    expect((await check(root)).joins).toMatchObject([{ type: 'semi', build: 'left' }]);
  });

  it('reads an ordered outer table twice, since shared rows have no order', async () => {
    const [[t, tk], [u, uk]] = [from(T), from(U)];
    const { plan } = await planOf(compute(t, total(where(u, gt(uk, tk)), 'count')), false);
    expect(nodesOf(plan, 'reuse')).toEqual([]);
  });

  it('shares an outer join result', async () => {
    const [[t, tk], [s], [u, uk]] = [from(T), from(T), from(U)];
    const { plan } = await planOf(compute(cross(t, s), total(where(u, gt(uk, tk)), 'count')), false);
    expect(nodesOf(plan, 'reuse')).toHaveLength(2);
  });
});
