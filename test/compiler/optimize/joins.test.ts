import { describe, expect, it } from 'vitest';
import { forEachRelation } from '../../../src/compiler/optimize/plan/subqueries.js';
import { newColumn } from '../../../src/ir/column-ids.js';
import { anySubquery, or, scalarSubquery } from '../../../src/ir/expressions.js';
import { union } from '../../../src/ir/relations.js';
import {
  check,
  compute,
  cross,
  eq,
  fn,
  from,
  group,
  gt,
  INT,
  named,
  nodesOf,
  on,
  planOf,
  table,
  tablesIn,
  tenOver,
  where,
} from './support.js';

const ROWS = [
  [1, 1],
  [2, 2],
  [3, 0],
  [null, 4],
];
const sized = (name: string, rowCount: number | null, distinct?: Record<string, number>) =>
  from(table(name, 'k v', ROWS, { rowCount, distinct }));

describe('join order', () => {
  it('streams the fact table through its most selective probe first', async () => {
    const [fact, f1, f2] = sized('fact', 1e7, { k: 1000, v: 1000 });
    const [[loose, lk], [tight, tk, tv]] = [sized('loose', 1000), sized('tight', 1000, { k: 1000, v: 100 })];
    const { plan } = await check(where(cross(loose, tight, fact), eq(f1, lk), eq(f2, tk), eq(tv, 1)));
    expect(tablesIn(plan)).toEqual(['fact', 'tight', 'loose']);
    forEachRelation(plan, ({ estimatedRows }) => expect(estimatedRows).toBeGreaterThan(0));
  });

  it('never builds on a stream', async () => {
    const [[stream, sk], [huge, hk]] = [sized('stream', null), sized('huge', 1e9)];
    expect(tablesIn((await check(on('inner', huge, stream, eq(sk, hk)))).plan)).toEqual(['stream', 'huge']);
  });

  it('takes two keys between two tables as one foreign key', async () => {
    const [[big, b1, b2], [small, s1, s2]] = [
      sized('big', 6e6, { k: 2e5, v: 1e4 }),
      sized('small', 8e5, { k: 2e5, v: 1e4 }),
    ];
    expect((await check(on('inner', big, small, eq(b1, s1), eq(b2, s2)))).plan.estimatedRows).toBe(6e6);
  });

  it('joins two tables whose keys are equal only through a third', async () => {
    const [[a, ak], [big, bk], [c, ck]] = [sized('a', 10), sized('big', 1e7, { k: 10 }), sized('c', 10)];
    const { joins } = await check(where(cross(a, big, c), eq(ak, bk), eq(bk, ck)));
    expect(tablesIn(joins[0].right).sort()).toEqual(['a', 'c']);
  });

  it('equates two columns of one table that both equal a third', async () => {
    const [[a, ak, av], [b, bk]] = [sized('a', 10), sized('b', 10)];
    expect((await check(on('inner', a, b, eq(ak, bk), eq(av, bk)))).rows).toHaveLength(2);
  });

  it('puts a selective semi join before an inner join', async () => {
    const [[a, ak, av], [b, bk], [few, fk]] = [sized('a', 1e6, { v: 1000 }), sized('b', 1e6), sized('few', 10)];
    const { joins } = await check(where(cross(a, b), eq(ak, bk), anySubquery(few, eq(av, fk))));
    expect(joins.map(({ type }) => type)).toEqual(['inner', 'semi']);
  });
});

describe('predicates that can fail', () => {
  it('stay above the join, with a weakening below it', async () => {
    const [[a, ak, av], [b, bk]] = [sized('a', 100), from(table('b', 'k', [[1], [2]]))];
    const { text } = await check(where(on('inner', a, b, eq(ak, bk)), gt(tenOver(av), 6)));
    expect(text).toMatch(/^filter \(10 \/ v\) > 6.*join inner.*filter case when not\(try/s);
  });

  it('become a strict key as the only link', async () => {
    const [[a, ak], [b, bk]] = [sized('a', 100), sized('b', 10)];
    expect((await check(where(cross(a, b), eq(fn('add', ak, 1), bk)))).text).toContain('on (k + 1) = k#2');
  });

  it.each(['inner', 'left'] as const)('become a key of a %s join under try when guarded', async (type) => {
    const [[a, , av], [b, bk, bv]] = [sized('a', 100), sized('b', 10)];
    expect((await check(on(type, a, b, gt(av, bv), eq(tenOver(av), bk)))).text).toContain('on try(10 / v) = k');
  });
});

describe('restrict_groups', () => {
  const plan = (outerRows: number, type: 'inner' | 'left') => {
    const [[outer, ok], [big, bk, bv]] = [sized('outer', outerRows), sized('big', 1e7, { k: 1e6 })];
    const [groups, key] = named(group(big, [bk], ['max', bv]));
    return check(on(type, groups, outer, eq(key, ok)));
  };

  it('filters the input of groups that meet a small side', async () => {
    const { fired, plan: result } = await plan(100, 'inner');
    expect(fired).toContain('restrict_groups');
    expect(tablesIn(nodesOf(result, 'aggregate')[0])).toEqual(['big', 'outer']);
  });

  it('leaves groups that are all wanted', async () => {
    expect((await plan(1e6, 'inner')).fired).not.toContain('restrict_groups');
    expect((await plan(100, 'left')).fired).not.toContain('restrict_groups');
  });
});

it.each([
  [1000, true],
  [null, false],
])('with %s rows, inline_shared reading a table again is %s', async (rowCount, inlined) => {
  const [[outer, ok], [inner, ik]] = [sized('outer', rowCount), sized('inner', 1000)];
  const [counts, count] = named(compute(outer, scalarSubquery(group(where(inner, gt(ik, ok)), [], ['count']))));
  const { fired } = await check(group(counts, [], ['max', count]));
  expect(fired.includes('inline_shared')).toBe(inlined);
});

describe('large plans', () => {
  it.each([12, 40])('joins %i tables by keys alone', async (count) => {
    const inputs = Array.from({ length: count }, (_, i) => sized(`t${i}`, 10 ** (1 + (i % 6))));
    const links = inputs.slice(1).map(([, key], i) => eq(key, inputs[i][count === 12 ? 1 : 2]));
    const { plan } = await planOf(where(cross(...inputs.map(([input]) => input)), ...links));
    expect(nodesOf(plan, 'join').map(({ keys }) => keys.length)).toEqual(Array(count - 1).fill(1));
  });

  it('makes one list of 5,000 equalities', async () => {
    const [t, k] = sized('t', 4);
    const { text } = await check(where(t, or(Array.from({ length: 5000 }, (_, i) => eq(k, i + 2)))));
    expect(text).toContain('and 4988 more');
  });

  it('does not double a predicate at each of 100 projections', async () => {
    let [input, k] = sized('t', 4);
    for (let i = 0; i < 100; i++) [input, k] = named(compute(input, fn('subtract', k, k)));
    expect((await check(where(input, eq(k, 0)))).text.length).toBeLessThan(50_000);
  });

  it('filters each input of a 200-way union', async () => {
    const inputs = Array.from({ length: 200 }, () => sized('t', 4)[0]);
    const [all, k] = named(union(inputs, [newColumn('k', INT), newColumn('v', INT)]));
    expect(nodesOf((await check(where(all, gt(k, 2)))).plan, 'filter')).toHaveLength(200);
  });
});
