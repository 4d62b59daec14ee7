import { describe, expect, it } from 'vitest';
import { RULES } from '../../../src/compiler/substrait/dialect/rules.js';
import { interpret } from '../../../src/interpreter/interpret.js';
import * as p from '../../support/plans.js';
import { field, fp64, i32, i64, measure } from '../../support/plans.js';
import { runQuery } from '../../support/run-query.js';
import { bag, bare, bind, failure, outputOf, rows, run, t } from './harness.js';

const column = (type: string, ...values: p.Json[]) => p.virtual(`x:${type}`, ...values.map((value) => [value]));
const ints = (...values: number[]) => column('i32', ...values.map(i32));
const floats = (...values: number[]) => column('fp64', ...values.map(fp64));
const option = (name: string, value: string) => ({ options: [{ name, preference: [value] }] });
const x = field(0);

async function result(input: p.Json, name: string, args: (p.Json | string)[] = [x], extra: p.Json = {}) {
  const { root } = bind(bare(p.aggregate(input, [], measure(name, args, extra)))).query;
  const interpreted = interpret(root, () => []);
  expect(await runQuery(root, { threads: 1, optimize: true })).toEqual(interpreted);
  return interpreted[0][0];
}

describe('the catalogue', () => {
  it('multiplies, and overflows only in the end', async () => {
    const large = Array<number>(4).fill(2 ** 30);
    expect(await result(ints(2, -3, 4), 'product')).toBe(-24);
    expect(await result(ints(), 'product')).toBe(1);
    expect(await result(ints(...large, 0), 'product')).toBe(0);
    expect(await result(ints(...large, -1), 'product', [x], option('overflow', 'SATURATE'))).toBe(-(2 ** 31));
    expect(await result(ints(65537, 65537), 'product', [x], option('overflow', 'SILENT'))).toBe(131073);
    await expect(result(ints(...large), 'product')).rejects.toThrow('overflow in product');
    expect(await result(ints(...large), 'product', [x], { outputType: p.type('fp64') })).toBe(2 ** 120);
    expect(await result(column('decimal<2,1>', p.decimal('1.5'), p.decimal('4.0')), 'product')).toBe(60n);
  });

  it.each([
    ['product', floats(1 + 2 ** -52, -1 - 2 ** -52), [x], -1 - 3 * 2 ** -52, -1 - 2 ** -51],
    ['variance', floats(0, 0, 1), ['SAMPLE', x], 0.3333333333333333, 0.33333333333333337],
    ['std_dev', floats(0, 2), ['SAMPLE', x], 1.414213562373095, Math.SQRT2],
    ['std_dev', floats(0, 4), ['POPULATION', x], 2, 2],
    ['corr', floats(0, 1, 3), [x, p.fn('negate', x)], -1, -1],
    ['median', floats(1, 1 + 2 ** -52), ['EXACT', x], 1, 1 + 2 ** -52],
    ['median', ints(-2, -1), ['APPROXIMATE', x], -2, -1],
  ])('rounds %s down and up (%#)', async (name, input, args, floor, ceiling) => {
    expect(await result(input, name, args, option('rounding', 'FLOOR'))).toBe(floor);
    expect(await result(input, name, args, option('rounding', 'CEILING'))).toBe(ceiling);
  });

  it('keeps the digits of a small spread among large values', async () => {
    const top = 2n ** 63n - 1n;
    expect(await result(column('i64', i64(-top), i64(2n - top), i64(4n - top)), 'variance', ['SAMPLE', x])).toBe(4);
    expect(await result(floats(1e15, 1e15 + 2, 1e15 + 4), 'std_dev', ['SAMPLE', x])).toBe(2);
    expect(await result(ints(1, 3), 'std_dev', ['POPULATION', p.cast(x, 'fp64')])).toBe(1);
    expect(await result(ints(1), 'variance', ['SAMPLE', x])).toBe(null);
    const prices = column('decimal<15,2>', p.decimal('9999999999998.25', 15), p.decimal('9999999999999.25', 15));
    expect(await result(prices, 'variance', ['POPULATION', x])).toBe(0.25);
  });

  it('correlates the pairs that have no null', async () => {
    const pairs = [1, 3, 2].map((y, i) => [fp64(i), fp64(y)]);
    const input = p.virtual('x:fp64, y:fp64?', ...pairs, [fp64(9), p.nullOf('fp64?')]);
    expect(await result(input, 'corr', [x, field(1)])).toBe(0.5);
    expect(await result(floats(), 'corr', [x, x])).toBe(null);
    expect(await result(floats(1, 1), 'corr', [x, x])).toBe(NaN);
  });

  it('finds modes, medians and quantiles', async () => {
    expect(await result(ints(3, 1, 3, 2, 2), 'mode')).toBe(2);
    expect(await result(ints(9, 2, 3, 1), 'median', ['EXACT', x])).toBe(2);
    expect(await result(ints(9, 2, 3, 1), 'median', ['EXACT', x], { outputType: p.type('fp64') })).toBe(2.5);
    expect(await result(floats(1, 1 + 2 ** -52), 'median', ['EXACT', x])).toBe(1);
    const quantile = (input: p.Json, boundaries: string, n: number) =>
      result(input, 'quantile', [boundaries, 'EXACT', i64(n), x], { sorts: [p.sortKey(x)] });
    expect(await quantile(floats(8, 0, 2), 'BOTH', 4)).toEqual([0, 1, 2, 5, 8]);
    expect(await quantile(ints(8, 0, 2), 'MAXIMUM', 2)).toEqual([2, 8]);
    expect(await quantile(column('string', p.str('b'), p.str('a')), 'MINIMUM', 3)).toEqual(['a', 'a', 'b']);
    expect(await quantile(ints(1), 'NEITHER', 1)).toEqual([]);
    expect(await quantile(ints(1), 'BOTH', 0)).toBe(null);
    expect(await quantile(column('i32?', i32(1), p.nullOf('i32?')), 'BOTH', 1)).toBe(null);
  });
});

describe('phases', () => {
  const phase = (name: string) => ({ phase: `AGGREGATION_PHASE_${name}` });

  it('gives the sum and count of an average', async () => {
    expect(await result(ints(1, 2, 4), 'avg', [x], phase('INITIAL_TO_INTERMEDIATE'))).toEqual([7n, 3n]);
    expect(await result(floats(), 'avg', [x], phase('INITIAL_TO_INTERMEDIATE'))).toEqual([0, 0n]);
  });

  it('refuses a function that is not decomposable, and a wrong intermediate value', async () => {
    const merging = (name: string) => bare(p.aggregate(t, [], measure(name, [x], phase('INTERMEDIATE_TO_RESULT'))));
    expect(failure(() => bind(merging('mode')))).toMatchObject({
      code: 'invalid_plan',
      message: expect.stringContaining('not decomposable'),
    });
    expect(failure(() => bind(merging('avg'))).message).toContain('wrong intermediate value');
    const bytes = column('binary', p.lit({ binary: 'AQI=' }));
    await expect(result(bytes, 'approx_count_distinct', [x], phase('INTERMEDIATE_TO_RESULT'))).rejects.toThrow(
      'sketch',
    );
  });
});

describe('grouping sets', () => {
  const sum = measure('sum', [field(2)]);
  const rollup = p.withFields(p.aggregate(t, [field(1)], sum, measure('count')), {
    groupings: [{ expressionReferences: [0] }, {}],
  });

  it('reads inline keys as the distinct ones, in order of first mention', () => {
    const groupings = [{ groupingExpressions: [field(1)] }, { groupingExpressions: [x, field(1), x] }];
    const input = p.fetch(t, 1);
    expect(bag({ aggregate: { input, groupings, measures: [sum] } })).toEqual(['x,1,10,1', 'x,null,10,0']);
  });

  it('gives the total of no rows in a correlated subquery', async () => {
    const matching = p.filter(ints(1, 1, 2), p.fn('equal', x, p.outer(0)));
    const groups = p.withFields(p.aggregate(matching, [x], measure('count')), {
      groupings: [{ expressionReferences: [0] }, {}],
    });
    const total = p.scalar(p.aggregate(groups, [], measure('sum', [field(1)])));
    const { root } = bind(bare(p.project(ints(1, 2, 3), total))).query;
    expect((await runQuery(root, { threads: 1, optimize: true })).map(([, sum]) => sum)).toEqual([4n, 2n, 0n]);
  });

  it('accepts root names with and without the index', () => {
    expect(outputOf(p.plan(rollup, 'b', 's', 'n', 'set'))).toEqual(['b:string?', 's:i64?', 'n:i64', 'set:i32']);
    const unnamed = p.plan(p.sort(rollup, p.sortKey(x, 'ASC_NULLS_FIRST')), 'b', 's', 'n');
    expect(run(unnamed)[0]).toEqual([null, 100n, 4n]);
    expect(bind(unnamed).adaptations).toContain(RULES.unnamedSetIndex);
  });
});

describe('expand', () => {
  const switching = (...duplicates: p.Json[]) => ({ switchingField: { duplicates } });
  const input = p.fetch(t, 1);

  it('pads short fields, passes the other columns and numbers the duplicates', () => {
    const fields = [switching(x, i32(7), x), switching(field(1))];
    expect(bag({ expand: { input, fields } })).toEqual(['1,null,10,2', '1,x,10,0', '7,null,10,1']);
    expect(rows({ expand: { input, fields: [{ consistentField: field(2) }] } })).toEqual([[10n, 'x', 10n, 0]]);
  });

  it('outputs only the fields where it names only those, as Spark does', () => {
    const rel = { expand: { input, fields: [switching(x, i32(7))], common: { hint: { outputNames: ['a'] } } } };
    expect(bag(rel)).toEqual(['1', '7']);
    expect(bind(bare(rel)).adaptations).toContain(RULES.bareExpand);
  });

  it.each([{}, switching(), switching(x, p.bool(true))])('refuses a bad field (%#)', (bad) => {
    expect(failure(() => bind(bare({ expand: { input, fields: [bad] } }))).message).toContain('expand.fields[0]');
  });
});
