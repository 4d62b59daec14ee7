import { constant } from '../columns.js';

const each = (columns, sql, more = {}) => columns.map((column) => ({ args: [column], sql, ...more }));
const pairs = (name) => [name, [{ args: ['fp64', 'fp64'], sql: `${name}($0, $1)` }]];
const fraction = constant(0.9, 'fp64');
const fractions = constant([0.1, 0.5, 0.9], 'list<fp64>', '[0.1, 0.5, 0.9]');
const at = (columns, setting, sql, more = {}) => columns.map((column) => ({ args: [column, setting], sql, ...more }));
const inexact = { inexact: true };

export const recipes = {
  approx_quantile: at(['fp64'], fraction, 'approx_quantile($0, $1)', inexact),
  approx_weighted_quantile: [{ args: ['fp64', 'fp64', fraction], sql: 'approx_quantile($0, $2)', ...inexact }],
  arg_max: [{ args: ['string', 'fp64'], sql: 'arg_max($0, $1)', ...inexact }],
  arg_min: [{ args: ['i64', 'fp64'], sql: 'arg_min($0, $1)', ...inexact }],
  bit_and: each(['i32', 'i64'], 'bit_and($0)'),
  bit_or: each(['i32', 'i64'], 'bit_or($0)'),
  bit_xor: each(['i32', 'i64'], 'bit_xor($0)'),
  'count:several': [{ args: ['i64', 'string'], sql: 'count($0) FILTER ($1 IS NOT NULL)' }],
  count_if: each(['bool'], 'count_if($0)'),
  entropy: each(['repeated', 'string'], 'entropy($0)'),
  histogram: each(['repeated'], 'histogram($0)'),
  hyperloglog_count: each(['i64', 'string'], 'approx_count_distinct($0)', inexact),
  kurtosis: each(['fp64'], 'kurtosis($0)', inexact),
  mad: each(['fp64', 'decimal'], 'mad($0)'),
  nth: at(['i64'], constant(2), 'list($0)[$1]', inexact),
  quantile_cont: [
    ...at(['fp64', 'decimal', 'timestamp'], fraction, 'quantile_cont($0, $1)'),
    ...at(['fp64'], fractions, 'quantile_cont($0, $1)'),
  ],
  quantile_disc: [
    ...at(['i64', 'string'], fraction, 'quantile_disc($0, $1)'),
    ...at(['fp64'], fractions, 'quantile_disc($0, $1)'),
  ],
  sem: each(['fp64'], 'sem($0)'),
  skewness: each(['fp64'], 'skewness($0)', inexact),
  ...Object.fromEntries(['covar_pop', 'covar_samp'].map(pairs)),
  ...Object.fromEntries(
    'avgx avgy count intercept r2 slope sxx sxy syy'.split(' ').map((name) => pairs(`regr_${name}`)),
  ),
  ...Object.fromEntries(
    ['sum', 'avg'].flatMap((name) => [
      [`${name}:interval`, each([constant(90_000_000n, 'interval_day<6>', 'INTERVAL 90 SECOND')], 'avg($0)', inexact)],
      [`${name}:compound`, each([constant([1, 0n], 'interval_compound<6>', 'INTERVAL 1 MONTH')], 'avg($0)', inexact)],
    ]),
  ),
};
