import { expect, it } from 'vitest';
import { interpret } from '../../../src/interpreter/interpret.js';
import { newColumn } from '../../../src/ir/column-ids.js';
import { columnRef, type Expression, literal } from '../../../src/ir/expressions.js';
import { parseType } from '../../../src/ir/parse-type.js';
import { aggregate, type Relation, values } from '../../../src/ir/relations.js';
import type { Value } from '../../../src/ir/values.js';
import { type AggregateDetails, aggregateCall } from '../../../src/kernels/calls.js';
import '../../../src/kernels/library/library.js';
import { runQuery } from '../../support/run-query.js';

const DATA: Readonly<Record<string, readonly [string, readonly Value[]]>> = {
  x: ['fp64?', [4, null, 1, 9, 2]],
  y: ['fp64?', [9, 0, 3, 19, 5]],
  flat: ['fp64?', [7, 7, 7, 7, 7]],
  none: ['fp64?', [null, null, null, null, null]],
  nan: ['fp64?', [NaN, 1, 2, null, null]],
  n: ['i32?', [-1, 14, 7, null, 7]],
  u: ['u64?', [2n ** 64n - 1n, 2n ** 63n + 1n, null, null, null]],
  dec: ['decimal?<4,1>', [11n, 45n, null, 22n, 33n]],
  wide: ['decimal?<38,0>', [10n ** 30n, 10n ** 30n + 10n, null, null, null]],
  s: ['string?', ['b', 'a', null, 'a longer text than a view holds', 'b']],
  b: ['bool?', [true, null, false, true, false]],
  unknown: ['bool?', [null, null, null, null, null]],
  day: ['date?', [-1, 2, null, null, null]],
  span: ['interval_day?<3>', [-5n, 0n, null, -2n, null]],
  period: ['interval_compound?<0>', [[1, 1n], [0, 3n], null, null, null]],
};
const COLUMNS = Object.entries(DATA).map(([name, [type]]) => newColumn(name, parseType(type)));
const ROWS = DATA.x[1].map((_, row) => Object.values(DATA).map(([, cells]) => cells[row]));

/** A name is a column, and anything else a constant. */
type Argument = string | number | bigint | number[];
type Case = readonly [name: string, args: Argument[], expected: Value, details?: AggregateDetails];

function operand(arg: Argument): Expression {
  if (typeof arg === 'string') return columnRef(COLUMNS.find(({ name }) => name === arg)!);
  return literal(arg, parseType(Array.isArray(arg) ? 'list<fp64>' : typeof arg === 'number' ? 'fp64' : 'i64'));
}

const option = (name: string, value: string): AggregateDetails => ({ options: { [name]: [value] } });
const near = (x: number): Value => expect.closeTo(x, 12) as Value;
const POPULATION = option('distribution', 'POPULATION');
const descending = { sorts: [{ expression: operand('y'), descending: true, nullsFirst: false }] };

/** With no options, the values are DuckDB's wherever it has the function and that is exact. */
const CASES: readonly Case[] = [
  ['bit_and', ['n'], 6],
  ['bit_and', ['u'], 2n ** 63n + 1n],
  ['bit_or', ['n'], -1],
  ['bit_xor', ['n'], -15],
  ['bit_xor', ['n'], -10, { distinct: true }],
  ['count', ['x', 'n', 's'], 2n],
  ['count_if', ['b'], 2n],
  ['count_if', ['unknown'], null],
  ['count_if', ['unknown'], 0n, option('on_empty', 'ZERO')],
  ['hyperloglog_count', ['s'], 3n],
  ['hyperloglog_count', ['dec'], 4n],
  ['covar_pop', ['y', 'x'], near(19)],
  ['covar_samp', ['y', 'x'], near(76 / 3)],
  ['covar_samp', ['y', 'none'], null],
  ['regr_count', ['y', 'x'], 4n],
  ['regr_avgx', ['y', 'x'], near(4)],
  ['regr_avgy', ['y', 'x'], near(9)],
  ['regr_sxx', ['y', 'x'], near(38)],
  ['regr_syy', ['y', 'x'], near(152)],
  ['regr_sxy', ['y', 'x'], near(76)],
  ['regr_slope', ['y', 'x'], near(2)],
  ['regr_slope', ['y', 'flat'], NaN],
  ['regr_slope', ['y', 'flat'], null, option('on_constant_x', 'NULL')],
  ['regr_intercept', ['y', 'x'], near(1)],
  ['regr_intercept', ['y', 'flat'], null],
  ['regr_r2', ['y', 'x'], near(1)],
  ['regr_r2', ['flat', 'x'], 1],
  ['regr_r2', ['flat', 'x'], null, option('on_constant_y', 'NULL')],
  ['corr', ['flat', 'x'], null, option('on_constant', 'NULL')],
  ['corr', ['nan', 'y'], null, option('on_nan', 'NULL_IF_ONE_SIDE')],
  ['corr', ['nan', 'nan'], NaN, option('on_nan', 'NULL_IF_ONE_SIDE')],
  ['skewness', ['x'], near(1.3309377322476703)],
  ['skewness', ['x'], near(22.5 / 9.5 ** 1.5), POPULATION],
  ['skewness', ['flat'], null],
  ['kurtosis', ['x'], near(1.5)],
  ['kurtosis', ['x'], near(-1), POPULATION],
  ['sem', ['x'], near(1.541103500742244)],
  ['entropy', ['s'], 1.5],
  ['entropy', ['none'], 0],
  [
    'histogram',
    ['n'],
    [
      [-1, 1n],
      [7, 2n],
      [14, 1n],
    ],
  ],
  ['histogram', ['none'], null],
  ['mad', ['x'], 1.5],
  ['mad', ['dec'], 11n],
  ['arg_min', ['n', 'x'], 7],
  ['arg_min', ['s', 'x'], 'b'],
  ['arg_min', ['s', 'x'], null, option('ignore_nulls', 'FALSE')],
  ['arg_max', ['x', 'flat'], 4],
  ['arg_max', ['x', 'none'], null],
  ['nth', ['s', 2n], 'a'],
  ['nth', ['x', -2n], 1, descending],
  ['nth', ['x', 6n], null],
  ['list', ['n'], [-1, 14, 7], { ...option('ignore_nulls', 'TRUE'), distinct: true }],
  ['list', ['none'], null, { options: { ignore_nulls: ['TRUE'], on_empty: ['NULL'] } }],
  ['quantile_cont', ['x', 0.25], 1.75],
  ['quantile_cont', ['x', -0.25], 5.25],
  ['quantile_cont', ['x', [0, 0.5, -0.5, 1]], [1, 3, 3, 9]],
  ['quantile_cont', ['x', 1 / 9], near(1.333333), option('weight', 'MILLIONTHS')],
  ['quantile_cont', ['n', 0.25], 3, { distinct: true }],
  ['quantile_cont', ['nan', 1], NaN],
  ['quantile_cont', ['dec', 0.33], 21n],
  ['quantile_cont', ['wide', 0.5], 10n ** 30n + 5n],
  ['quantile_cont', ['day', 0.5], 43_200_000_000n],
  ['quantile_cont', ['none', [0.5]], null],
  ['quantile_disc', ['x', [0, 0.25, 0.26, 0.5, 0.51, 1, -0.25]], [1, 1, 2, 2, 4, 9, 9]],
  ['quantile_disc', ['s', 0.75], 'b'],
  ['approx_quantile', ['x', 0.5], 2.25],
  ['approx_quantile', ['x', 0.9, 1n], 4],
  ['approx_weighted_quantile', ['x', 'n', 0.75], 2],
  ['avg', ['dec'], 27n, option('rounding', 'TRUNCATE')],
  ['sum', ['u'], 2n ** 63n, option('overflow', 'SILENT')],
  ['sum', ['span'], -7n],
  ['avg', ['span'], -2n],
  ['sum', ['period'], [1, 4n]],
  ['avg', ['period'], [0, 15n * 86_400n + 2n]],
];

function planOf(cases: readonly Case[]): Relation {
  const calls = cases.map(([name, args, , details]) => aggregateCall(name, args.map(operand), details));
  const measures = calls.map((call) => ({ column: newColumn('result', call.type), call }));
  return aggregate(values(COLUMNS, ROWS), [], measures);
}

const labelled = (row: readonly Value[]): [string, Value][] =>
  CASES.map(([name, args], i) => [`${name}(${args.join()})`, row[i]]);
const EXPECTED = labelled(CASES.map(([, , expected]) => expected));

it('gives known values by definition', () => {
  expect(labelled(interpret(planOf(CASES), () => [])[0])).toEqual(EXPECTED);
});

it('gives them compiled', async () => {
  const [row] = await runQuery(planOf(CASES), { threads: 1, optimize: false, morselRows: 2 });
  expect(labelled(row)).toEqual(EXPECTED);
});

it.each<[string, Argument[], RegExp]>([
  ['quantile_cont', ['x', 1.5], /from -1 to 1/],
  ['quantile_disc', ['x', 'y'], /must be constant/],
  ['approx_quantile', ['x', 0.5, 0n], /at least 1 centroid/],
])('refuses bad settings of %s', (name, args, message) => {
  expect(() => interpret(planOf([[name, args, null]]), () => [])).toThrow(message);
});
