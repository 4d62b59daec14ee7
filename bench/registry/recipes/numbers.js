import { constant } from '../columns.js';

const FRACTION = '(1 + pick(x, 0, 999999)) / 1000000';
const SIGNED = '(pick(x, 0, 2000000000) - 1000000000)';
const AMOUNT = `(${SIGNED} / 100)::DECIMAL(15,2)`;
const WIDE = "((1 + pick(x, 0, 1000000000000)) || '.' || pick(x, 1, 10000000000))::DECIMAL(38,10)";

export const columns = {
  fp32: { type: 'fp32', sql: `(${FRACTION})::FLOAT` },
  measure: { type: 'fp64', sql: `${SIGNED} / 9973` },
  measure32: { type: 'fp32', sql: `(${SIGNED} / 9973)::FLOAT` },
  aboveOne: { type: 'fp64', sql: `1.5 + 100 * ${FRACTION}` },
  small: { type: 'i32', sql: 'pick(x, 0, 7)::INTEGER' },
  smallDecimal: { type: 'decimal<2,0>', sql: 'pick(x, 0, 30)::DECIMAL(2,0)' },
  base: { type: 'i64', sql: 'pick(x, 0, 1000)' },
  wide: { type: 'decimal<38,10>', sql: WIDE },
  rate: { type: 'decimal<38,4>', sql: '((1 + pick(x, 0, 1000000)) / 10000)::DECIMAL(38,4)' },
  integerText: { type: 'string', sql: `${SIGNED}::VARCHAR` },
  decimalText: { type: 'string', sql: `${AMOUNT}::VARCHAR` },
  wideText: { type: 'string', sql: `${WIDE}::VARCHAR` },
  floatText: { type: 'string', sql: `(${SIGNED} / 9973)::VARCHAR` },
  boolText: { type: 'string', sql: '(pick(x, 0, 2) = 0)::VARCHAR' },
};

const SQL_TYPES = {
  bool: 'BOOLEAN',
  i32: 'INTEGER',
  i64: 'BIGINT',
  fp32: 'FLOAT',
  fp64: 'DOUBLE',
  string: 'VARCHAR',
  'decimal<15,2>': 'DECIMAL(15,2)',
  'decimal<18,1>': 'DECIMAL(18,1)',
  'decimal<38,10>': 'DECIMAL(38,10)',
};

const CASTS = {
  bool: ['i32', 'fp64', 'string'],
  i32: ['i64', 'fp64', 'string'],
  i64: ['bool', 'i32', 'fp32', 'fp64', 'decimal<15,2>', 'decimal<38,10>', 'string'],
  decimal: ['i64', 'fp64', 'decimal<18,1>', 'decimal<38,10>', 'string'],
  wide: ['bool', 'i64', 'fp64', 'decimal<15,2>', 'string'],
  measure: ['bool', 'i64', 'fp32', 'decimal<15,2>', 'decimal<38,10>', 'string'],
  measure32: ['i32', 'fp64', 'decimal<15,2>', 'string'],
  integerText: ['i32', 'i64'],
  decimalText: ['decimal<15,2>', 'fp32', 'fp64'],
  wideText: ['decimal<38,10>'],
  floatText: ['fp64'],
  boolText: ['bool'],
};

/** One recipe for each list of arguments. The last digits of a float may differ between libraries. */
const calls = (sql, ...lists) => lists.map((args) => ({ args: [args].flat(), sql }));
const inexact = (recipes) => recipes.map((recipe) => ({ ...recipe, inexact: true }));
const ofFloats = (name, column = 'fp64') => [name, inexact(calls(`${name}($0)`, column))];

export const recipes = {
  ...Object.fromEntries([
    ...['exp', 'asin', 'acos', 'atanh', 'sinh', 'cosh', 'tanh'].map((name) => ofFloats(name)),
    ...['cos', 'tan', 'atan', 'asinh', 'radians', 'degrees'].map((name) => ofFloats(name, 'measure')),
    ...['acosh', 'ln', 'log10', 'log2'].map((name) => ofFloats(name, 'aboveOne')),
  ]),
  sin: inexact(calls('sin($0)', 'measure', 'fp32')),
  sqrt: inexact(calls('sqrt($0)', 'fp64', 'fp32', 'decimal')),
  log1p: inexact(calls('ln(1 + $0)', 'fp64')),
  logb: inexact(calls('log($0, $1)', ['aboveOne', 'fp64'], [constant(3, 'fp64'), 'fp64'])),
  atan2: inexact(calls('atan2($0, $1)', ['measure', 'measure'])),
  power: [
    ...inexact(calls('power($0, $1)', ['aboveOne', 'fp64'], ['measure', constant(2, 'fp64')])),
    ...inexact(calls('power($0, $1)::BIGINT', ['base', 'small'])),
  ],
  factorial: calls('factorial($0::INTEGER)', 'small', 'smallDecimal'),
  ceil: calls('ceil($0)', 'measure', 'decimal', 'wide'),
  floor: calls('floor($0)', 'measure', 'decimal', 'wide'),
  round: [
    ...calls('round($0)', 'measure', 'decimal'),
    ...calls('round($0, $1)', ...['measure', 'measure32', 'decimal', 'wide'].map((x) => [x, constant(1)])),
    ...calls('round($0, $1)', ['measure', 'small'], ['i64', constant(-2)]),
    { args: ['measure', constant(1)], options: { rounding: 'TIE_TO_EVEN' }, sql: 'round_even($0, $1)' },
    { args: ['decimal', constant(1)], options: { rounding: 'TRUNCATE' }, sql: 'trunc($0, $1)' },
  ],
  modulus: calls('$0 % $1', ['i64', 'i32'], ['decimal', 'decimal'], ['wide', 'rate'], ['measure', 'aboveOne']),
  index_in: calls('list_position($1, $0) - 1', ['small', 'list']),
  abs: calls('abs($0)', 'i64', 'decimal', 'wide', 'measure'),
  sign: calls('sign($0)', 'i64', 'decimal', 'wide', 'measure'),
  // DuckDB keeps every place of a product, and divides decimals as floats.
  multiply: inexact(calls('$0 * $1', ['wide', 'rate'], ['rate', 'rate'])),
  divide: inexact(calls('$0 / $1', ['wide', 'rate'], ['wide', 'wide'], ['rate', 'rate'])),
  cast: Object.entries(CASTS).flatMap(([column, targets]) =>
    targets.map((to) => ({ args: [column], to, sql: `$0::${SQL_TYPES[to]}` })),
  ),
};
