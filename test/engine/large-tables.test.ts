import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { call, field } from '../../src/index.js';
import { rowsOf, testEngine } from '../support/engines.js';
import * as p from '../support/plans.js';

const ROWS = 120_000;
const all = Array.from({ length: ROWS }, (_, i) => i);
const scattered = (i: number) => (i * 7919) % 50_021;
const columns = {
  id: [new arrow.Int32(), (i) => i],
  key: [new arrow.Int32(), scattered],
  sparse: [new arrow.Int64(), (i) => BigInt(scattered(i)) << 30n],
  small: [new arrow.Int8(), (i) => (i % 7 === 0 ? null : (i % 200) - 100)],
  half: [new arrow.Int16(), (i) => (i % 999) - 500],
  tag: [new arrow.Utf8(), (i) => (i % 11 === 0 ? null : `t${i % 50}`)],
  text: [new arrow.Utf8(), (i) => (i % 3 === 0 ? null : `row ${i}`)],
};
const table = new arrow.Table(
  Object.fromEntries(
    Object.entries(columns).map(([name, [type, at]]) => [name, arrow.vectorFromArray(all.map(at), type)]),
  ),
);
const rowAt = (i: number) => Object.values(columns).map(([, at]) => at(i));
const [small, half, tag] = [3, 4, 5].map((column) => (i: number) => Object.values(columns)[column][1](i));

describe.each([1, 2])('a large table at %i threads', (threads) => {
  it.each([
    ['few rows', field('small').eq(-3).and(field('half').lt(0)), (i) => small(i) === -3 && half(i) < 0],
    [
      'codes',
      field('tag').isIn(['t7', 't31']).and(field('key').ge(45_000)),
      (i) => ['t7', 't31'].includes(tag(i)) && scattered(i) >= 45_000,
    ],
    [
      'two columns',
      field('key').gt(field('id')).and(field('half').ne(0)).and(field('small').gt(80)),
      (i) => scattered(i) > i && half(i) !== 0 && small(i) > 80,
    ],
    ['no row', field('half').gt(500), () => false],
  ])('gives every column of the rows that a filter selects by %s', async (_, condition, keeps) => {
    const engine = await testEngine({ threads });
    expect(rowsOf(await engine.from(table).filter(condition).toTable())).toEqual(all.filter(keeps).map(rowAt));
  });

  it.each(['key', 'sparse'])('is joined and grouped on a scattered %s', async (key) => {
    const engine = await testEngine({ threads });
    const count = { function: 'count', name: 'n' } as const;
    const groups = engine.from(table).filter(field('id').lt(40_000)).groupBy(key).aggregate(count);
    const matches = engine.from(table).select(key).join(groups, { on: key }).aggregate(count);
    const keys = new Set(all.slice(0, 40_000).map(scattered));
    expect(rowsOf(await matches.toTable())).toEqual([[BigInt(all.filter((i) => keys.has(scattered(i))).length)]]);
  });

  it('is sorted stably, and gives its top rows where all prefixes tie', async () => {
    const engine = await testEngine({ threads });
    const ids = async (flow) => [...(await flow.select('id').toTable()).getChild('id').toArray()];
    expect(await ids(engine.from(table).orderBy(field('half').desc()))).toEqual(
      all.toSorted((a, b) => half(b) - half(a)),
    );
    const named = engine.from(table).withColumns({ name: call('concat', 'a long common start ', field('tag')) });
    const byTag = all.filter((i) => tag(i) !== null).sort((a, b) => Number(tag(a) > tag(b)) - Number(tag(a) < tag(b)));
    expect(await ids(named.selectK(3000, 'name'))).toEqual(byTag.slice(0, 3000));
    expect((await ids(named.orderBy('name'))).slice(0, byTag.length)).toEqual(byTag);
  });

  it('is counted before a left join, unless the padded row would count', async () => {
    const engine = await testEngine({ threads });
    await engine.register('t', table);
    const left = p.virtual('k:i16', ...[-500, -500, 7, 600].map((i16) => [p.lit({ i16 })]));
    const joined = p.join('LEFT', left, p.read('t', 'half:i16?, small:i8?'), p.fn('equal', p.field(0), p.field(1)));
    const planOf = (...measures) =>
      p.plan(p.sort(p.aggregate(joined, [p.field(0)], ...measures), p.sortKey(p.field(0))), 'k', 'a', 'b');
    const highest = p.measure('max', [p.field(2)]);
    const present = (k) => all.filter((i) => half(i) === k && small(i) !== null).map(small);
    const early = planOf(p.measure('count', [p.field(2)]), highest);
    expect((await engine.explain(early)).match(/aggregate by/g)).toHaveLength(2);
    expect(rowsOf(await engine.execute(early).toTable())).toEqual([
      [-500, BigInt(2 * present(-500).length), Math.max(...present(-500))],
      [7, BigInt(present(7).length), Math.max(...present(7))],
      [600, 0n, null],
    ]);
    expect(rowsOf(await engine.execute(planOf(p.measure('count'), highest)).toTable())[2]).toEqual([600, 1n, null]);
  });
});
