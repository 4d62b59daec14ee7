import { describe, expect, it } from 'vitest';
import { createEngine } from '../../../src/index.js';
import * as p from '../../support/plans.js';
import { bare, bind, failure, l, onOneRow, outputOf, r, run } from './harness.js';

const { field, fn, i32, str } = p;
const written = (rel: p.Json): p.Json => p.producedBy('datafusion', 85, bare(rel));
const varied = (type: p.Json): p.Json => p.withFields(type, { typeVariationReference: 1 });
const nullOf = (type: p.Json): p.Json => onOneRow(p.lit({ null: type }));
const equalKeys = fn('equal', field(0), field(1));

describe("DataFusion's types", () => {
  it.each([
    ['a dictionary', { map: { key: p.type('i8?'), value: p.type('string?') } }, 'string?'],
    ['a duration', { intervalDay: { precision: 3 } }, 'interval_day?<3>'],
    ['a date of 64 bits', { date: {} }, 'date?'],
    ['a decimal of 256 bits', { decimal: { precision: 50, scale: 2 } }, 'decimal?<38,2>'],
  ])('reads %s', (_, type, expected) => {
    expect(outputOf(written(nullOf(varied(type))))).toEqual([`expr:${expected}`]);
  });

  it('gives a column of untyped nulls the type of its surroundings', () => {
    const nulls = p.filter(nullOf({}), p.bool(true));
    expect(run(written(p.project(nulls, fn('coalesce', field(0), str('a')))))).toEqual([[null, 'a']]);
  });
});

it("makes the mark of DataFusion's mark join false for a null key", () => {
  const marked = p.join('LEFT_MARK', l, r, equalKeys);
  expect(run(written(marked)).map(([, mark]) => mark)).toEqual([false, true, false]);
  expect(run(bare(marked)).map(([, mark]) => mark)).toEqual([false, true, null]);
});

it("sorts -0 before 0 in DataFusion's plans alone", () => {
  const zeros = p.virtual('x:fp64', [p.fp64(0)], [p.lit({ fp64: '-0' })], [p.fp64(-1)]);
  const sorted = p.sort(zeros, p.sortKey(field(0)));
  expect([run(written(sorted)).flat(), run(bare(sorted)).flat()]).toEqual([
    [-1, -0, 0],
    [-1, 0, -0],
  ]);
});

it("gives 0 as the key of DataFusion's group of zeros", () => {
  const zeros = p.virtual('x:fp64', [p.lit({ fp64: '-0' })], [p.fp64(0)]);
  expect(run(written(p.aggregate(zeros, [field(0)], p.measure('count'))))).toEqual([[0, 2n]]);
});

it("converts the inputs of a union with DataFusion's casts", async () => {
  const union = p.set('UNION_ALL', onOneRow(p.fp64(1)), onOneRow(str('a')));
  const engine = await createEngine({ threads: 1 });
  const table = await engine.execute(written(union)).toTable();
  await engine.close();
  expect([...table.getChildAt(0)!].sort()).toEqual(['1.0', 'a']);
});

it("unites structs by their fields' names", () => {
  const pair = (names: string[], ...values: number[]): p.Json => ({
    read: {
      baseSchema: {
        names: ['s', ...names],
        struct: { types: [{ struct: { types: [p.type('i32'), p.type('i32')] } }] },
      },
      virtualTable: { expressions: [{ fields: [p.lit({ struct: { fields: values.map((i32) => ({ i32 })) } })] }] },
    },
  });
  const union = p.set('UNION_ALL', pair(['a', 'b'], 1, 2), pair(['b', 'a'], 4, 3));
  expect(run(written(union)).flat(2)).toEqual([1, 2, 3, 4]);
});

it('refuses a table function, whose arguments DataFusion leaves out', () => {
  const error = failure(() => bind(written(p.read('range()', 'value:i64'))));
  expect(error).toMatchObject({ code: 'unsupported', message: expect.stringContaining('range()') });
});

describe('a grouping key that DataFusion repeats', () => {
  const masked = p.withFields(r, { projection: { select: { structItems: [{ field: 0 }] } } });
  const grouped = (input: p.Json): p.Json => p.aggregate(input, [field(0), field(0)], p.measure('count'));

  it('is one column, unless the plan is optimized', () => {
    expect([run(written(grouped(r)))[0], run(written(grouped(masked)))[0]]).toEqual([
      [2, 1n],
      [2, 2, 1n],
    ]);
  });

  it('is refused in the grouping sets of an optimized plan', () => {
    const rollup = p.withFields(grouped(masked), { groupings: [{ expressionReferences: [0, 1] }, {}] });
    expect(failure(() => bind(written(rollup))).code).toBe('unsupported');
  });
});

describe('what DataFusion may have left out', () => {
  const lost = (rel: p.Json): unknown[] => bind(written(rel)).ambiguities.map(({ value }) => value);
  const over = (name: string, input: p.Json, frame: p.Json = {}): p.Json => {
    const { scalarFunction } = fn(name, field(0));
    return p.project(input, { windowFunction: { ...(scalarFunction as p.Json), ...frame } });
  };
  const notIn = fn('not', p.inSubquery([field(0)], r));
  const lists = nullOf({ list: { type: p.type('i32?') } });
  const running = {
    sorts: [p.sortKey(field(0))],
    boundsType: 'BOUNDS_TYPE_RANGE',
    lowerBound: { unbounded: {} },
    upperBound: { currentRow: {} },
  };

  const pair = { nested: { struct: { fields: [i32(1), i32(2)] } } };
  const structCast = { cast: { input: pair, type: { struct: { types: [p.type('i64'), p.type('i64')] } } } };

  it('cannot be the greatest of structs with nulls, which is refused', () => {
    const withNull = { nested: { struct: { fields: [field(0)] } } };
    expect(() => lost(p.aggregate(l, [], p.measure('max', [withNull])))).toThrow(
      'max of structs whose fields may be null',
    );
  });

  it.each<[string, p.Json, string[]]>([
    ['an anti join on a nullable key', p.join('LEFT_ANTI', l, r, equalKeys), ['not_in']],
    ['a project over that', p.project(p.join('LEFT_ANTI', l, r, equalKeys), field(0)), ['not_in']],
    ['an anti join on required keys', p.join('LEFT_ANTI', r, r, equalKeys), []],
    ['EXCEPT', p.join('LEFT_ANTI', l, l, fn('is_not_distinct_from', field(0), field(1))), []],
    ['NOT IN by itself', p.filter(l, notIn), []],
    ['NOT IN under OR', p.filter(l, fn('or', notIn, fn('is_null', field(0)))), ['nested_not_in']],
    [
      'a date of 64 bits',
      { read: { baseSchema: { names: ['d'], struct: { types: [varied({ date: {} })] } }, virtualTable: {} } },
      ['date64'],
    ],
    ['lists with nulls first', p.sort(lists, p.sortKey(field(0), 'ASC_NULLS_FIRST')), ['nested_null_order']],
    ['lists with nulls last', p.sort(lists, p.sortKey(field(0))), []],
    [
      'a cast to a zone',
      onOneRow({ cast: { input: p.lit({ null: {} }), type: { precisionTimestampTz: {} } } }),
      ['time_zone'],
    ],
    ['a cast of a struct', onOneRow(structCast), ['struct_cast']],
    ['a running total', over('sum', r, running), ['window_filter', 'range_offset']],
    ['lag of a nullable column', over('lag', l, running), ['ignore_nulls']],
    ['lag of a required column', over('lag', r, running), []],
  ])('in %s', (_, rel, names) => {
    expect(lost(rel)).toEqual(names);
  });

  it('is told by check, with its place, and not by a run or for another producer', async () => {
    const keys = p.virtual('k:i32?', [i32(1)]);
    const anti = p.join('LEFT_ANTI', keys, keys, equalKeys);
    const told: unknown[] = [];
    const engine = await createEngine({ threads: 1, onNote: (note) => told.push(note) });
    await engine.execute(written(anti)).toTable();
    expect((await engine.check(bare(anti))).notes).toEqual([]);
    const { notes } = await engine.check(written(anti));
    await engine.close();
    expect(notes).toMatchObject([{ topic: 'ambiguous_plan', value: 'not_in', place: 'relations[0].rel.join' }]);
    expect(told).toEqual(notes);
  });
});
