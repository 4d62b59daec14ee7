import { constant } from '../columns.js';

const calls = (sql, ...lists) => lists.map((args) => ({ args: [args].flat(), sql }));
const inexact = (recipes) => recipes.map((recipe) => ({ ...recipe, inexact: true }));

export const recipes = {
  pi: [{ args: [], sql: 'pi()' }],
  cot: inexact(calls('cot($0)', 'aboveOne')),
  sec: inexact(calls('1 / cos($0)', 'measure')),
  csc: inexact(calls('1 / sin($0)', 'aboveOne')),
  cbrt: inexact(calls('cbrt($0)', 'measure')),
  expm1: inexact(calls('exp($0) - 1', 'fp64')),
  gamma: inexact(calls('gamma($0)', 'aboveOne')),
  lgamma: inexact(calls('lgamma($0)', 'aboveOne')),
  even: calls('even($0)', 'measure'),
  hypot: inexact(calls('sqrt($0 * $0 + $1 * $1)', ['measure', 'measure'])),
  width_bucket: calls('floor(20 * $0 / 200)::BIGINT + 1', [
    'aboveOne',
    constant(0, 'fp64'),
    constant(200, 'fp64'),
    constant(20),
  ]),
  gcd: calls('gcd($0, $1)', ['i64', 'i64'], ['i64', 'base']),
  lcm: calls('lcm($0, $1)', ['i64', 'base']),
  pmod: [
    ...calls('($0 % $1 + $1) % $1', ['i64', 'i32']),
    ...inexact(calls('($0 % $1 + $1) % $1', ['measure', 'aboveOne'])),
  ],
  bit_count: calls('bit_count($0)', 'i64'),
  signbit: calls('signbit($0)', 'measure'),
  nextafter: calls('nextafter($0, $1)', ['aboveOne', 'measure']),
  // DuckDB's nearest is the bytes that sort as a value does.
  float_order: inexact(calls("create_sort_key($0, 'ASC NULLS LAST')", 'measure')),
  parse_number: calls('$0::DOUBLE', 'floatText'),
  parse_boolean: calls('$0::BOOLEAN', 'boolText'),
  format_float: calls('$0::VARCHAR', 'measure'),
};
