import { aggregateCall } from '../../../dist/ir.js';
import { constant } from '../columns.js';

export const columns = {
  unit: { type: 'i32', sql: '(2 * pick(x, 0, 2) - 1)::INTEGER' },
  factor: { type: 'fp64', sql: '0.99 + pick(x, 0, 2000) / 100000' },
  growth: { type: 'decimal<5,2>', sql: '((99 + pick(x, 0, 3)) / 100)::DECIMAL(5,2)' },
  repeated: { type: 'i32', sql: 'pick(x, 0, 50)::INTEGER' },
  rare: { type: 'bool', sql: 'pick(x, 0, 100) = 0' },
  amount: { type: 'decimal<38,2>', sql: '((1 + pick(x, 0, 10000000)) / 100)::DECIMAL(38,2)' },
};

const each = (columns, sql, more = {}) => columns.map((column) => ({ args: [column], sql, ...more }));
const NUMBERS = ['i32', 'fp64', 'decimal'];
const ANY = ['i64', 'fp64', 'string'];
const inexact = { inexact: true };

const ascending = (expression) => [{ expression, descending: false, nullsFirst: false }];
const sorted = (name, args, sql) => ({
  args,
  sql,
  label: 'ordered',
  build: (all) => aggregateCall(name, all.slice(0, -1), { sorts: ascending(all.at(-1)) }),
  ...inexact,
});
/** Numeric options do not pass through `aggregateCall`. */
const withOptions = (name, options) => ({
  label: Object.values(options).join(' '),
  build: (args) => ({ ...aggregateCall(name, args), options }),
});

export const recipes = {
  any_value: each(ANY, 'any_value($0)'),
  approx_count_distinct: each(ANY, 'approx_count_distinct($0)', inexact),
  approximate_median: each(['fp64'], 'approx_quantile($0, 0.5)', inexact),
  avg: each([...NUMBERS, 'amount'], 'avg($0)', inexact),
  avg_of_sums: [{ args: ['fp64', 'i32'], sql: 'sum($0) / sum($1)' }],
  bool_and: each(['bool'], 'bool_and($0)'),
  bool_or: each(['bool'], 'bool_or($0)'),
  corr: [{ args: ['fp64', 'fp64'], sql: 'corr($0, $1)' }],
  count: [
    ...each(['i64', 'string'], 'count($0)'),
    ...each(['i64', 'repeated', 'string'], 'count(DISTINCT $0)', {
      label: 'distinct',
      build: (args) => aggregateCall('count', args, { distinct: true }),
    }),
  ],
  distinct_sketch: each(['i64', 'string'], 'approx_count_distinct($0)', inexact),
  first: [...each(ANY, 'any_value($0)'), sorted('first', ['i64', 'fp64'], 'arg_min($0, $1)')],
  index_of_true: each(['rare'], 'coalesce(list_position(list($0), true), 0) - 1'),
  last: [...each(ANY, 'last($0) FILTER ($0 IS NOT NULL)'), sorted('last', ['string', 'fp64'], 'arg_max($0, $1)')],
  list: [...each([...ANY, 'list'], 'list($0)'), sorted('list', ['i64', 'fp64'], 'list($0 ORDER BY $1)')],
  max: each([...ANY, 'decimal'], 'max($0)'),
  median: each([...ANY, 'decimal', 'date'], 'median($0)', inexact),
  min: each([...ANY, 'decimal'], 'min($0)'),
  mode: each(['repeated', ...ANY], 'mode($0)', inexact),
  modes: each(['repeated', 'string'], '[mode($0)]', inexact),
  product: each(['factor', 'unit', 'growth'], 'product($0)', inexact),
  quantile: [
    {
      args: [constant(4), 'fp64'],
      sql: 'quantile_cont($1, [0.25, 0.5, 0.75])',
      build: (args) => aggregateCall('quantile', args, { sorts: ascending(args[1]) }),
      ...inexact,
    },
  ],
  quantiles: each(
    NUMBERS,
    'quantile_cont($0::DOUBLE, [0.1, 0.5, 0.9])',
    withOptions('quantiles', { q: '0.1,0.5,0.9' }),
  ),
  std_dev: each(NUMBERS, 'stddev_samp($0)'),
  stddev_ddof: each(NUMBERS, 'stddev_pop($0)'),
  string_agg: [
    { args: ['string', constant(', ')], sql: 'string_agg($0, $1)' },
    sorted('string_agg', ['string', constant(', '), 'fp64'], 'string_agg($0, $1 ORDER BY $2)'),
  ],
  sum: each([...NUMBERS, 'amount'], 'sum($0)'),
  sum0: each(NUMBERS, 'coalesce(sum($0), 0)'),
  sum_and_count: each(NUMBERS, "{'sum': sum($0), 'count': count($0)}"),
  tdigest: each(['fp64'], 'approx_quantile($0, [0.5])', inexact),
  variance: each(NUMBERS, 'var_samp($0)'),
  variance_ddof: each(NUMBERS, 'var_pop($0)'),
  wide_product: each(['factor', 'unit'], 'product($0)', inexact),
  ...Object.fromEntries(
    ['distinct_sketch_union', 'distinct_sketch_count'].map((name) => [
      name,
      [
        {
          args: [constant(Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0), 'binary', "'a'::BLOB")],
          sql: 'approx_count_distinct($0)',
          ...inexact,
        },
      ],
    ]),
  ),
};
