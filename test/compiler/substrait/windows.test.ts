import { describe, expect, it } from 'vitest';
import { formatType } from '../../../src/ir/types.js';
import * as p from '../../support/plans.js';
import { runQuery } from '../../support/run-query.js';
import { bare, bind, failure, rows } from './harness.js';

const column = (...values) => p.virtual('n:i32?', ...values.map((n) => [n === null ? p.nullOf('i32?') : p.i32(n)]));
const input = column(4, 1, null, 2, 2);
const n = p.field(0);
const [current, unbounded] = [{ currentRow: {} }, { unbounded: {} }];
const preceding = (offset) => ({ preceding: { offset } });

function over(name, args = [], extra = {}) {
  const { scalarFunction } = p.fn(name, ...args);
  return { windowFunction: { ...scalarFunction, sorts: [p.sortKey(n)], ...extra } };
}
const frame = (unit, lowerBound, upperBound) => ({ boundsType: `BOUNDS_TYPE_${unit}`, lowerBound, upperBound });

/** The rows as text, which the interpreter and the compiled engine must agree on. */
async function run(rel, tidy = (lines) => lines) {
  const text = (tuples) => tidy(tuples.map((row) => row.map(String).join(':'))).join(' ');
  const compiled = text(await runQuery(bind(bare(rel)).query.root, { threads: 2, optimize: true, morselRows: 2 }));
  expect(text(rows(rel))).toBe(compiled);
  return compiled;
}
const results = (expression, from = input) => run(p.emit(p.project(from, expression), 1));

describe('a window function over 4, 1, null, 2, 2', () => {
  it.each([
    ['row_number', over('row_number'), '4 1 5 2 3'],
    ['rank', over('rank'), '4 1 5 2 2'],
    ['dense_rank', over('dense_rank'), '3 1 4 2 2'],
    ['percent_rank', over('percent_rank'), '0.75 0 1 0.25 0.25'],
    ['cume_dist', over('cume_dist'), '0.8 0.2 1 0.6 0.6'],
    ['ntile', over('ntile', [p.i32(3)]), '2 1 3 1 2'],
    ['lag', over('lag', [n]), '2 null 4 1 2'],
    ['lag declared required', over('lag', [n], { outputType: p.type('i32') }), '2 null 4 1 2'],
    ['rank declared nullable', over('rank', [], { outputType: p.type('i64?') }), '4 1 5 2 2'],
    [
      'nth_value from the last row',
      over('nth_value', [n, p.i32(2)], {
        ...frame('ROWS', unbounded, current),
        options: [{ name: 'from', preference: ['LAST'] }],
      }),
      '2 null 4 1 2',
    ],
    ['lead with a default', over('lead', [n, p.i32(2), p.i32(-1)]), '-1 2 -1 4 null'],
    ['nth_value', over('nth_value', [n, p.i32(2)], frame('ROWS', unbounded, current)), '2 null 2 2 2'],
    ['a sum with no bounds', over('sum', [n]), '9 9 9 9 9'],
    ['a running sum of rows', over('sum', [n], frame('ROWS', unbounded, current)), '9 1 9 3 5'],
    ['a running sum of peers', over('sum', [n], frame('RANGE', unbounded, current)), '9 1 9 5 5'],
    ['a range of values', over('count', [], frame('RANGE', preceding(1), current)), '1 1 1 3 3'],
    ['an empty frame', over('max', [n], frame('ROWS', preceding(1), preceding(2))), 'null null null null null'],
    ['bounds with no type', over('min', [n], { lowerBound: preceding(1), upperBound: current }), '2 1 4 1 2'],
    ['partitions', over('count', [], { partitions: [n] }), '1 1 1 2 2'],
    [
      'DISTINCT',
      over('sum', [n], { ...frame('ROWS', preceding(2), current), invocation: 'AGGREGATION_INVOCATION_DISTINCT' }),
      '6 1 6 3 3',
    ],
  ])('gives %s in the order of its input', async (_, expression, expected) => {
    expect(await results(expression)).toBe(expected);
  });

  it('takes an interval as the offset of dates', async () => {
    const dates = p.virtual('d:date', ...['2024-01-31', '2024-02-29', '2024-03-30'].map((day) => [p.date(day)]));
    const month = { preceding: { offsetExpr: p.lit({ intervalYearToMonth: { months: 1 } }) } };
    expect(await results(over('count', [], frame('RANGE', month, current)), dates)).toBe('1 2 2');
    expect(await results(over('count', [], frame('RANGE', preceding(29), current)), dates)).toBe('1 2 1');
  });

  it('runs as a relation and in a filter', async () => {
    const { sorts, ...call } = over('rank').windowFunction;
    expect(await run({ window: { input, sorts, windowFunctions: [call] } })).toBe('4:4 1:1 null:5 2:2 2:2');
    expect(await run(p.filter(input, p.fn('equal', over('rank'), p.i64(2))))).toBe('2 2');
  });

  it('fails on an offset that is negative or null, and on a count below 1', async () => {
    const byRow = over('count', [], frame('ROWS', { preceding: { offsetExpr: n } }, current));
    await expect(results(byRow)).rejects.toThrow("a window frame's offset is negative or null");
    await expect(results(over('ntile', [p.i32(0)]))).rejects.toThrow('the count of ntile must be above 0');
  });

  it('is refused inside another, and with a range over two keys', () => {
    const refusal = (expression) => failure(() => bind(bare(p.project(input, expression)))).reason;
    expect(refusal(over('sum', [over('rank')]))).toBe('a window function is out of place');
    const sorts = [p.sortKey(n), p.sortKey(n)];
    expect(refusal(over('count', [], { ...frame('RANGE', preceding(1), current), sorts }))).toMatch(
      'number of sort keys',
    );
  });
});

it.each([
  [0, 2, '1 2 2'],
  [1, 1, '2 2'],
  [2, 2, '2 4'],
  [2, 0, ''],
])('takes from offset %i a count of %i with ties', async (offset, count, expected) => {
  const limits = { offset: p.i64(offset), count: p.i64(count), mode: 'FETCH_MODE_WITH_TIES' };
  expect(await run({ topN: { input, sorts: [p.sortKey(n)], ...limits } })).toBe(expected);
});

describe('a set operation', () => {
  const inputs = [column(1, 2, 2, 2, 3, 3, 3, 5, 5, null, null), column(2, 2, 3, null, 7), column(1, 2, 2, 2, null)];
  it.each([
    ['MINUS_PRIMARY', '5'],
    ['MINUS_PRIMARY_ALL', '3 3 5 5'],
    ['MINUS_MULTISET', '1 3 3 3 5 5'],
    ['INTERSECTION_PRIMARY', '1 2 3 null'],
    ['INTERSECTION_MULTISET', '2 null'],
    ['INTERSECTION_MULTISET_ALL', '2 2 null'],
  ])('gives the rows of %s', async (op, expected) => {
    expect(await run(p.set(op, ...inputs), (lines) => lines.sort())).toBe(expected);
  });

  it('makes an intersection required where an input is', async () => {
    const both = p.set('INTERSECTION_MULTISET', input, p.virtual('n:i32', [p.i32(2)]));
    expect([formatType(bind(bare(both)).query.output[0].type), await run(both)]).toEqual(['i32', '2']);
  });
});
