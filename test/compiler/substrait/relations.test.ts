import { describe, expect, it } from 'vitest';
import * as p from '../../support/plans.js';
import { bag, bare, bind, failure, l, outputOf, r, rows, t } from './harness.js';

const { field, fn, i32 } = p;
const sameKey = fn('equal', field(0), field(1));

describe('read', () => {
  it('binds some columns by name, in any order and case', () => {
    expect(rows(p.read('t', 'C:i64, a:i32?'))[0]).toEqual([10n, 1]);
  });

  it("scans the stored type with the plan's nullability, and converts above the scan", () => {
    const rel = p.read('t', 'c:i32');
    expect(bind(bare(rel)).query.root).toMatchObject({
      input: { kind: 'scan', fields: [2], columns: [{ type: { kind: 'i64', nullable: false } }] },
    });
    expect(rows(rel).flat()).toEqual([10, 20, 30, 40]);
    expect(failure(() => rows(p.read('t', 'b:i32'))).code).toBe('execution');
  });

  it('filters, then masks, then emits', () => {
    const projection = { select: { structItems: [{ field: 2 }, { field: 1 }] } };
    const rel = p.withFields(t, { filter: fn('equal', field(0), i32(1)), projection });
    expect(rows(p.emit(rel, 1, 0))).toEqual([['x', 10n]]);
  });

  it('assumes a missing table only when asked', () => {
    const json = p.plan(p.read('absent', 'x:date'), 'day');
    expect(bind(json, { assumeTables: true }).query.output[0]).toMatchObject({ name: 'day', type: { kind: 'date' } });
    expect(failure(() => bind(json))).toMatchObject({ found: '"absent"', expected: 'one of t, l, r' });
  });

  it('reads virtual rows: constant, computed and none', () => {
    expect(rows(p.virtual('x:i64', [i32(1)], [fn('add', i32(1), i32(1))]))).toEqual([[1n], [2n]]);
    expect(rows(p.virtual('x:i32?', [i32(1)], [p.scalar(p.fetch(r, 1))]))).toEqual([[1], [2]]);
    expect(rows(p.virtual('x:i32'))).toEqual([]);
  });

  it('names nested fields depth first', () => {
    const rel = p.virtual('s:struct<x:i32,y:list<struct<z:bool>>>, n:i8?');
    expect(outputOf(p.plan(rel, ...'abcde'))).toEqual(['a:struct<b:i32,c:list<struct<d:bool>>>', 'e:i8?']);
    expect(outputOf(p.plan(rel, ...'ab'))).toEqual(['a:struct<x:i32,y:list<struct<z:bool>>>', 'b:i8?']);
  });
});

describe('emit', () => {
  it.each([
    ['read', t],
    ['filter', p.filter(t, p.bool(true))],
    ['project', p.project(p.read('t', 'a:i32?, b:string'), fn('add', field(0), i32(1)))],
    ['sort', p.sort(t, p.sortKey(field(2), 'DESC_NULLS_LAST'))],
    ['fetch', p.fetch(t, 2)],
    ['cross', p.cross(l, t)],
    ['join', p.join('RIGHT', l, t, sameKey)],
    ['aggregate', p.aggregate(t, [field(0), field(1)], p.measure('count'))],
    ['set', p.set('UNION_ALL', t, t)],
  ])('chooses and repeats the columns of a %s', (_, rel) => {
    expect(rows(p.emit(rel, 2, 0, 2, 0))).toEqual(rows(rel).map((row) => [row[2], row[0], row[2], row[0]]));
  });

  it('repeats a subquery without defining it twice', () => {
    expect(rows(p.emit(p.project(r, p.scalar(p.fetch(l, 1))), 1, 1))[0]).toEqual([1, 1]);
  });
});

describe('sort and fetch', () => {
  it.each([
    ['ASC_NULLS_FIRST', [null, 1, 2]],
    ['ASC_NULLS_LAST', [1, 2, null]],
    ['DESC_NULLS_FIRST', [null, 2, 1]],
    ['DESC_NULLS_LAST', [2, 1, null]],
  ])('sorts %s', (direction, order) => {
    expect(rows(p.sort(l, p.sortKey(field(0), direction))).flat()).toEqual(order);
  });

  it.each<[string, p.Json, unknown[]]>([
    ['expressions', { offsetExpr: p.i64(1), countExpr: p.cast(i32(1), 'i64') }, [2]],
    ['integers', { offset: '1', count: '1' }, [2]],
    ['both', { count: '3', countExpr: p.i64(1) }, [1]],
    ['a count of 0', { count: '0' }, []],
    ['a count of -1', { offset: '1', count: '-1' }, [2, null]],
    ['the largest count', { offset: '2', count: '9223372036854775807' }, [null]],
    ['no count', { offset: '2' }, [null]],
    ['nulls', { offsetExpr: p.nullOf('i64?'), countExpr: p.nullOf('i64?') }, [1, 2, null]],
  ])('fetches with %s', (_, fields, kept) => {
    expect(rows({ fetch: { input: l, ...fields } }).flat()).toEqual(kept);
  });

  it('takes the top rows', () => {
    const sorts = [p.sortKey(field(0), 'DESC_NULLS_FIRST')];
    expect(rows({ topN: { input: l, sorts, offset: i32(1), count: i32(1), mode: 'FETCH_MODE_ROWS_ONLY' } })).toEqual([
      [2],
    ]);
  });
});

describe('joins', () => {
  const key = (simple: string) => ({
    left: p.reference(0),
    right: p.reference(0),
    comparison: { simple: `SIMPLE_COMPARISON_TYPE_${simple}` },
  });

  it.each([
    ['INNER', ['2,2']],
    ['OUTER', ['1,null', '2,2', 'null,3', 'null,null']],
    ['LEFT', ['1,null', '2,2', 'null,null']],
    ['RIGHT', ['2,2', 'null,3']],
    ['LEFT_SEMI', ['2']],
    ['RIGHT_SEMI', ['2']],
    ['LEFT_ANTI', ['1', 'null']],
    ['RIGHT_ANTI', ['3']],
    ['LEFT_SINGLE', ['1,null', '2,2', 'null,null']],
    ['RIGHT_SINGLE', ['2,2', 'null,3']],
    ['LEFT_MARK', ['1,false', '2,true', 'null,null']],
    ['RIGHT_MARK', ['2,true', '3,null']],
  ])('gives the same rows for %s in every join relation', (kind, expected) => {
    const sides = { left: l, right: r, type: `JOIN_TYPE_${kind}` };
    expect(bag(p.join(kind, l, r, sameKey))).toEqual(expected);
    expect(bag({ nestedLoopJoin: { ...sides, expression: sameKey } })).toEqual(expected);
    expect(bag({ hashJoin: { ...sides, keys: [key('EQ')] } })).toEqual(expected);
    expect(bag({ mergeJoin: { ...sides, leftKeys: [p.reference(0)], rightKeys: [p.reference(0)] } })).toEqual(expected);
  });

  it('reads the old names of join types', () => {
    expect(bag(p.join('SEMI', l, r, sameKey))).toEqual(['2']);
    expect(bag(p.join('ANTI', l, r, sameKey))).toEqual(['1', 'null']);
  });

  it('makes the padded side nullable', () => {
    expect(outputOf(p.plan(p.join('RIGHT', r, r, sameKey), 'x', 'y'))).toEqual(['x:i32?', 'y:i32']);
  });

  it('applies a post-join filter to the output, and a residual to the matches', () => {
    expect(bag(p.join('LEFT', l, r, sameKey, { postJoinFilter: fn('is_null', field(1)) }))).toEqual([
      '1,null',
      'null,null',
    ]);
    expect(bag(p.join('RIGHT_MARK', l, r, sameKey, { postJoinFilter: field(1) }))).toEqual(['2,true']);
    const hashJoin = { left: r, right: r, type: 'JOIN_TYPE_LEFT', keys: [key('EQ')] };
    expect(bag({ hashJoin: { ...hashJoin, residualExpression: fn('gt', field(1), i32(2)) } })).toEqual([
      '2,null',
      '3,3',
    ]);
  });

  it('compares keys as each says', () => {
    const joined = (right: p.Json, keys: p.Json) =>
      bag({ hashJoin: { left: l, right, type: 'JOIN_TYPE_INNER', keys: [keys] } });
    expect(joined(l, key('IS_NOT_DISTINCT_FROM'))).toEqual(['1,1', '2,2', 'null,null']);
    expect(joined(r, key('MIGHT_EQUAL'))).toEqual(['2,2', 'null,2', 'null,3']);
    expect(joined(r, { ...key('EQ'), comparison: { customFunctionReference: 'lt' } })).toEqual(['1,2', '1,3', '2,3']);
  });
});

describe('aggregate and set', () => {
  const sum = p.measure('sum', [field(2)]);

  it('groups alike in both encodings, and prefers the new one', () => {
    const current = p.aggregate(t, [field(1)], sum);
    const old = { aggregate: { input: t, groupings: [{ groupingExpressions: [field(1)] }], measures: [sum] } };
    const both = p.withFields(current, { groupings: [{ groupingExpressions: [field(0)], expressionReferences: [0] }] });
    for (const rel of [current, old, both]) expect(bag(rel)).toEqual(['x,40', 'y,20', 'z,40']);
  });

  it('outputs keys in the order of their declaration', () => {
    const rel = p.withFields(p.aggregate(t, [field(0), field(1)]), { groupings: [{ expressionReferences: [1, 0] }] });
    expect(bag(rel)).toEqual(['1,x', '2,x', '2,y', 'null,z']);
  });

  it("honours a measure's filter, DISTINCT and sorts", () => {
    const measures = [
      p.measure('sum', [field(2)], { filter: fn('equal', field(1), p.str('x')) }),
      p.measure('count', [field(0)], { invocation: 'AGGREGATION_INVOCATION_DISTINCT' }),
      p.measure('any_value', [field(2)], { sorts: [p.sortKey(field(1), 'DESC_NULLS_LAST')] }),
    ];
    expect(rows(p.aggregate(t, [], ...measures))).toEqual([[40n, 2n, 40n]]);
  });

  it('unites rows', () => {
    expect(rows(p.set('UNION_ALL', r, l)).flat()).toEqual([2, 3, 1, 2, null]);
    expect(bag(p.set('UNION_DISTINCT', r, l, l))).toEqual(['1', '2', '3', 'null']);
    expect(outputOf(p.plan(p.set('UNION_ALL', r, l), 'k'))).toEqual(['k:i32?']);
  });
});
