// Kinds of fault that other engines have shipped: one test for each, with the right value, through the public engine.
import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import { workbench } from '../io/parquet/support.js';
import * as p from '../support/plans.js';
import { bag, engineWith, lines, linesOf, overT, planOf, t, typesOf } from './support.js';

const { field, fn, i32 } = p;
const count = p.measure('count');
const vector = arrow.vectorFromArray;
const strings = (values: (string | null)[]) => vector(values, new arrow.Utf8());
const bench = await workbench();

it('gives the same rows for a limit or a grouping in either encoding', async () => {
  const limits = [p.fetch(t, 1, 2), { fetch: { input: t, offset: '2', count: '1' } }];
  for (const limit of limits) expect(await lines(planOf(limit, 3))).toEqual(['2,x,30']);
  const inline = { aggregate: { input: t, groupings: [{ groupingExpressions: [field(0)] }], measures: [count] } };
  for (const grouping of [inline, p.aggregate(t, [field(0)], count)]) {
    expect(await bag(planOf(grouping, 2))).toEqual(['1,1', '2,2', 'null,1']);
  }
});

it.each<[string, p.Json, string[]]>([
  ['read', t, ['10,1', '20,2', '30,2', '40,null']],
  ['filter', p.filter(t, fn('equal', field(1), p.str('x'))), ['10,1', '30,2']],
  ['sort', p.sort(t, p.sortKey(field(1))), ['10,1', '20,2', '30,2', '40,null']],
  ['fetch', p.fetch(t, 1, 1), ['20,2']],
  ['join', p.join('INNER', t, p.virtual('k:i32', [i32(1)]), fn('equal', field(0), field(3))), ['10,1']],
  ['aggregate', p.aggregate(t, [field(1)], count, p.measure('sum', [field(2)])), ['20,y', '40,x', '40,z']],
])('applies emit [2, 0] after a %s', async (_, rel, expected) => {
  expect(await bag(planOf(p.emit(rel, 2, 0), 2))).toEqual(expected);
});

it('binds a base schema with three of six columns by name', async () => {
  const wide = arrow.tableFromArrays(Object.fromEntries([...'uvwxyz'].map((name, i) => [name, Int32Array.of(i)])));
  expect(await lines(planOf(p.read('wide', 'z:i32?, v:i32?, x:i32?'), 3), { wide })).toEqual(['5,1,3']);
});

it('derives decimal(21,8) for decimal(10,2) / decimal(5,1)', async () => {
  const operands = p.virtual('x:decimal<10,2>, y:decimal<5,1>', [p.decimal('2.00', 10), p.decimal('3.0', 5)]);
  const plan = planOf(p.emit(p.project(operands, fn('divide', field(0), field(1))), 2));
  expect([await typesOf(plan), await lines(plan)]).toEqual([['decimal<21,8>'], ['66666667']]);
});

it('gives the sum and the count for the first phase of avg', async () => {
  const partial = p.measure('avg:i32', [field(0)], { phase: 'AGGREGATION_PHASE_INITIAL_TO_INTERMEDIATE' });
  expect(await lines(p.plan(p.aggregate(t, [], partial), 'avg', 'sum', 'count'))).toEqual(['{5 3}']);
});

it("ends two grouping sets with an i32 that holds the set's position", async () => {
  const groupings = [{ expressionReferences: [1] }, { expressionReferences: [0] }];
  const plan = planOf(p.withFields(p.aggregate(t, [field(0), field(1)], count), { groupings }), 4);
  expect((await typesOf(plan)).at(-1)).toBe('i32');
  expect(await bag(plan)).toEqual([
    '1,null,1,1',
    '2,null,2,1',
    'null,null,1,1',
    'null,x,2,0',
    'null,y,1,0',
    'null,z,1,0',
  ]);
});

it('drops a row whose correlated NOT IN subquery holds only null', async () => {
  const sameText = p.emit(p.filter(t, fn('equal', field(1), p.outer(1))), 0);
  const kept = p.filter(t, fn('not', p.inSubquery([i32(1)], sameText)));
  expect(await lines(planOf(kept, 3))).toEqual(['2,y,20']);
});

describe('honours', () => {
  const window = (name: string, args: p.Json[], details: p.Json) => ({
    windowFunction: p.measure(name, args, details).measure,
  });

  it('a sort inside an aggregate call', async () => {
    const joined = p.measure('string_agg', [field(1), p.str('-')], { sorts: [p.sortKey(field(2), 'DESC_NULLS_LAST')] });
    expect(await lines(planOf(p.aggregate(t, [], joined)))).toEqual(['z-x-y-x']);
  });

  it('DISTINCT in a window', async () => {
    const distinct = window('count', [field(1)], {
      invocation: 'AGGREGATION_INVOCATION_DISTINCT',
      sorts: [p.sortKey(field(2))],
      boundsType: 'BOUNDS_TYPE_ROWS',
      upperBound: { currentRow: {} },
    });
    expect(await bag(overT(field(2), distinct))).toEqual(['10,1', '20,2', '30,2', '40,3']);
  });

  it('an interval frame', async () => {
    const rows = [1, 2, 3, 9].map((day) => [p.lit({ precisionTimestamp: { value: day * 86_400 } }), i32(day)]);
    const recent = window('sum', [field(1)], {
      sorts: [p.sortKey(field(0))],
      boundsType: 'BOUNDS_TYPE_RANGE',
      lowerBound: { preceding: { offsetExpr: p.lit({ intervalDayToSecond: { days: 1, precision: 0 } }) } },
      upperBound: { currentRow: {} },
    });
    const plan = planOf(p.emit(p.project(p.virtual('at:timestamp<0>, n:i32', ...rows), recent), 1, 2), 2);
    expect(await bag(plan)).toEqual(['1,1', '2,3', '3,5', '9,9']);
  });
});

describe.each([1, 2])('on %i threads', (threads) => {
  const ROWS = 40_000;
  const each = <T>(value: (i: number) => T) => Array.from({ length: ROWS }, (_, i) => value(i));

  it('loses no match in a join on a timestamp and two long strings', async () => {
    const keys = new arrow.Table({
      at: vector(
        each((i) => i % 1000),
        new arrow.TimestampMillisecond(),
      ),
      x: strings(each((i) => `${'a long common prefix '.repeat(3)}${i % 41}`)),
      y: strings(each((i) => `${i % 7} and a long common suffix, beyond any inline length`)),
    });
    const all = p.read('keys', 'at:timestamp?<3>, x:string?, y:string?');
    const condition = fn('and', ...[0, 1, 2].map((i) => fn('equal', field(i), field(i + 3))));
    const matches = p.aggregate(p.join('INNER', all, p.fetch(all, 5000, 123), condition), [], count);
    expect(await linesOf(await engineWith({ keys }, threads), planOf(matches))).toEqual(['5000']);
  });

  it('makes one group of many equal rows with a null in one of two keys', async () => {
    // Different bytes lie under the nulls.
    const hidden = arrow.makeData({
      type: new arrow.Int32(),
      data: Int32Array.from(each((i) => i)),
      nullBitmap: new Uint8Array(ROWS / 8),
      nullCount: ROWS,
    });
    const pairs = new arrow.Table({ x: arrow.makeVector(hidden), y: strings(each(() => 'k')) });
    const groups = p.aggregate(p.read('pairs', 'x:i32?, y:string?'), [field(0), field(1)], count);
    expect(await linesOf(await engineWith({ pairs }, threads), planOf(groups, 3))).toEqual([`null,k,${ROWS}`]);
  });

  it('groups by value where the dictionary changes between batches', async () => {
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
    const batches = [
      ['a', 'b', 'a'],
      ['b', 'c', 'a'],
    ].map((values) => new arrow.Table({ k: vector(values, type) }).batches[0]);
    const tables = {
      stored: new arrow.Table(batches),
      streamed: { schema: batches[0].schema, batches: () => batches },
    };
    const engine = await engineWith(tables, threads);
    for (const name of Object.keys(tables)) {
      const groups = planOf(p.aggregate(p.read(name, 'k:string?'), [field(0)], count), 2);
      expect((await linesOf(engine, groups)).sort()).toEqual(['a,3', 'b,2', 'c,1']);
    }
  });
});

it("never rules NaN out by a Parquet row group's statistics", async () => {
  const floats = await bench.write('nan.parquet', `SELECT unnest(['1', 'NaN', '1']::DOUBLE[]) AS x`);
  const where = (condition: p.Json) => lines(planOf(p.filter(p.read('floats', 'x:fp64?'), condition)), { floats });
  expect(await where(fn('is_nan', field(0)))).toEqual(['NaN']);
  expect(await where(fn('not_equal', field(0), p.fp64(1)))).toEqual(['NaN']);
  expect(await where(fn('not', fn('lte', field(0), p.fp64(1))))).toEqual(['NaN']);
});

it('carries list and struct columns through both sides of a join', async () => {
  const int = (name: string) => new arrow.Field(name, new arrow.Int32(), true);
  const nested = new arrow.Table({
    k: vector([1, 2], new arrow.Int32()),
    list: vector([[1, null], null], new arrow.List(int('item'))),
    struct: vector([{ x: 5 }, { x: null }], new arrow.Struct([int('x')])),
  });
  const side = p.read('nested', 'k:i32?, list:list?<i32?>, struct:struct?<x:i32?>');
  const joined = p.join('LEFT', side, side, fn('equal', field(0), fn('add', field(3), i32(1))));
  expect(await bag(planOf(joined, 6), { nested })).toEqual([
    '1,[1 null],{5},null,null,null',
    '2,null,{null},1,[1 null],{5}',
  ]);
});

it('keeps negative decimals, dates before 1970 and integers above 2^53 exact', async () => {
  const decimals = new Uint32Array(BigInt64Array.of(-12345678901234567n, -1n).buffer);
  const exact = new arrow.Table({
    d: arrow.makeVector(arrow.makeData({ type: new arrow.Decimal(2, 20, 128), data: decimals, length: 1 })),
    day: arrow.makeVector(arrow.makeData({ type: new arrow.DateDay(), data: Int32Array.of(-25_567) })),
    n: arrow.makeVector(BigInt64Array.of(2n ** 53n + 1n)),
  });
  const read = p.read('exact', 'd:decimal?<20,2>, day:date?, n:i64?');
  const plan = planOf(
    p.project(read, p.cast(field(0), 'string?'), p.cast(field(1), 'string?'), fn('add', field(2), p.i64(2))),
    6,
  );
  expect(await lines(plan, { exact })).toEqual([
    `-12345678901234567,${Date.parse('1900-01-01')},9007199254740993,-123456789012345.67,1900-01-01,9007199254740995`,
  ]);
});

describe('respects offset and length', () => {
  const item = new arrow.Field('item', new arrow.Utf8(), true);
  const identity = (table: arrow.Table) => {
    const read = { read: { baseSchema: { names: ['x'] }, namedTable: { names: ['table'] } } };
    return lines(planOf(read), { table });
  };

  it.each<[string, arrow.DataType, (i: number) => unknown, (i: number) => string]>([
    ['bool', new arrow.Bool(), (i) => i % 3 === 0, (i) => `${i % 3 === 0}`],
    ['i16', new arrow.Int16(), (i) => -i, (i) => `${-i}`],
    ['u64', new arrow.Uint64(), BigInt, String],
    ['fp64', new arrow.Float64(), (i) => i / 2, (i) => `${i / 2}`],
    ['timestamp', new arrow.TimestampMillisecond(), Number, String],
    ['decimal', new arrow.Decimal(0, 9, 128), (i) => Uint32Array.of(i, 0, 0, 0), String],
    ['string', new arrow.Utf8(), String, String],
    ['large string', new arrow.LargeUtf8(), String, String],
    ['string view', new arrow.Utf8View(), (i) => 'x'.repeat(i), (i) => 'x'.repeat(i)],
    ['binary', new arrow.Binary(), (i) => Uint8Array.of(i), String],
    ['fixed binary', new arrow.FixedSizeBinary(1), (i) => Uint8Array.of(i), String],
    ['dictionary', new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), String, String],
    ['list', new arrow.List(item), (i) => [`${i}`, null], (i) => `[${i} null]`],
    ['struct', new arrow.Struct([item]), (i) => ({ item: `${i}` }), (i) => `{${i}}`],
  ])('of a sliced %s', async (_, type, value, text) => {
    const whole = vector(
      Array.from({ length: 20 }, (_, i) => (i % 5 === 0 ? null : value(i))),
      type,
    );
    const expected = [9, 10, 11, 12, 13, 14].map((i) => (i === 10 ? 'null' : text(i)));
    expect(await identity(new arrow.Table({ x: whole }).slice(9, 15))).toEqual(expected);
  });

  it('where the offsets have padding', async () => {
    const data = new TextEncoder().encode('..abc..');
    const padded = arrow.makeData({
      type: new arrow.Utf8(),
      length: 2,
      valueOffsets: Int32Array.of(2, 3, 5, 0, 0),
      data,
    });
    expect(await identity(new arrow.Table({ x: arrow.makeVector(padded) }))).toEqual(['a', 'bc']);
  });
});
