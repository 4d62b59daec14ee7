import { type DataType, decimalType } from '../../../ir/types.js';
import type { UserFunctions } from '../../../kernels/user-functions.js';
import type { Dialect } from './dialect.js';
import { fileOf, originOf, type Source } from './extension-origin.js';
import { IGNORING_CASE, STRING_ALIASES } from './string-aliases.js';

export interface FunctionName {
  /** The name in the standard catalogue. */
  readonly name: string;
  /** The name in the plan, without its signature. */
  readonly written: string;
  /** Options that the written name implies. */
  readonly options?: Readonly<Record<string, readonly string[]>>;
  /** The result type, where the function's extension tells it from a namesake by that alone. */
  readonly returns?: DataType;
  /** Whether it comes from Arrow's extension, whose names only pyarrow's profile changes. */
  readonly isArrow?: boolean;
  /** Whether it comes from our own extension, whose calls need no adapting. */
  readonly isOwn?: boolean;
  /** Present where it is one of these, and no standard function. */
  readonly functions?: UserFunctions;
}

type Alias = Omit<FunctionName, 'written'>;

/** What the counts of `functions_aggregate_decimal_output` return. Known by identity. */
export const DECIMAL_COUNT: DataType = decimalType(38, 0);

const sample = { distribution: ['SAMPLE'] };
const population = { distribution: ['POPULATION'] };

/** The other names, and DuckDB's operators, of the functions on numbers and truth values. */
const NUMERIC_NAMES = {
  abs: '@',
  bitwise_and: '&',
  bitwise_not: '~',
  bitwise_or: '|',
  ceil: 'ceiling',
  coalesce: 'ifnull nvl',
  factorial: '!__postfix',
  is_finite: 'isfinite',
  is_infinite: 'isinf',
  is_not_null: 'is_not_unknown',
  is_null: 'is_unknown',
  logb: 'log',
  modulus: '% modulo',
  negate: 'negative',
  power: '** ^',
  shift_left: '<< bitwise_shift_left',
  shift_right: '>> bitwise_shift_right',
};

const ALIASES = new Map<string, Alias>([
  ...Object.entries(NUMERIC_NAMES).flatMap(([name, all]) => all.split(' ').map((other) => [other, { name }] as const)),
  ['round_even', { name: 'round', options: { rounding: ['TIE_TO_EVEN'] } }],
  ...STRING_ALIASES,
  ['approx_distinct', { name: 'approx_count_distinct' }],
  ['array_agg', { name: 'list' }],
  ['btrim', { name: 'trim' }],
  ['character_length', { name: 'char_length' }],
  ['count_star', { name: 'count' }],
  ['isnan', { name: 'is_nan' }],
  ['mod', { name: 'modulus' }],
  ['pow', { name: 'power' }],
  ['regex_not_imatch', { name: 'regexp_like', options: IGNORING_CASE }],
  ['regex_not_match', { name: 'regexp_like' }],
  ['regexp_count', { name: 'regexp_count_substring' }],
  ['signum', { name: 'sign' }],
  ['stddev', { name: 'std_dev' }],
  ['stddev_pop', { name: 'std_dev', options: population }],
  ['stddev_samp', { name: 'std_dev', options: sample }],
  ['substr', { name: 'substring' }],
  ['trunc', { name: 'round', options: { rounding: ['TRUNCATE'] } }],
  ['var', { name: 'variance' }],
  ['var_pop', { name: 'variance', options: population }],
  ['var_samp', { name: 'variance', options: sample }],
]);

const ARROW_RENAMES = {
  and_kleene: 'and',
  bit_wise_and: 'bitwise_and',
  bit_wise_not: 'bitwise_not',
  bit_wise_or: 'bitwise_or',
  bit_wise_xor: 'bitwise_xor',
  count_all: 'count',
  greater: 'gt',
  greater_equal: 'gte',
  invert: 'not',
  is_inf: 'is_infinite',
  is_valid: 'is_not_null',
  less: 'lt',
  less_equal: 'lte',
  mean: 'avg',
  or_kleene: 'or',
  utf8_length: 'char_length',
  utf8_lower: 'lower',
  utf8_reverse: 'reverse',
  utf8_upper: 'upper',
};

/** Arrow functions that mean what the standard function of the same name does. Its `and` and `or` do not. */
const ARROW_SAME = 'ceil coalesce equal exp floor is_finite is_nan is_null max min not_equal sign sum xor'.split(' ');

/** Arrow numbers these as SQL does. */
const ARROW_DATE_PARTS = 'year quarter month day hour minute second'.split(' ');

/** These wrap around, unless their name ends in `_checked`. */
const ARROW_ARITHMETIC = ['abs', 'add', 'divide', 'multiply', 'negate', 'subtract'];

const ARROW_ALIASES = new Map<string, Alias>([
  ...Object.entries(ARROW_RENAMES).map(([written, name]): [string, Alias] => [written, { name }]),
  ...[...ARROW_SAME, ...ARROW_DATE_PARTS].map((name): [string, Alias] => [name, { name }]),
  ...ARROW_ARITHMETIC.flatMap((name): [string, Alias][] => [
    [name, { name, options: { overflow: ['SILENT'] } }],
    [`${name}_checked`, { name }],
  ]),
]);

const TYPE_CODE =
  /^(req|opt|any\d?|bool|i(8|16|32|64)|fp(32|64)|str|vbin|ts|tstz|date|time|iyear|iday|icompound|uuid|fchar|vchar|fbin|dec|pt|pts|ptstz|struct|list|map|func|u!.+|)$/;

/** The standard function that a declaration means, or undefined where it means none. */
export function standardName(declared: string, source: Source, dialect: Dialect): FunctionName | undefined {
  const origin = originOf(source, dialect);
  if (origin === 'foreign') return undefined;
  const [base, signature] = declared.split(':') as [string, string?];
  if (origin === 'library') return { name: base, written: base, isOwn: true };
  if (!signature?.split('_').every((code) => TYPE_CODE.test(code))) dialect.note('signature');
  const written = base.toLowerCase();
  if (written !== base) dialect.note('functionAlias');
  if (fileOf(source) === 'functions_aggregate_decimal_output')
    return { name: written, written, returns: DECIMAL_COUNT };
  const isArrow = origin === 'arrow';
  const isProfiled = isArrow && dialect.traits.namesArrowFunctions && dialect.profile?.scalars?.has(written);
  const alias = isProfiled ? { name: written } : (isArrow ? ARROW_ALIASES : ALIASES).get(written);
  if (alias === undefined) return isArrow ? undefined : { name: written, written };
  dialect.note('functionAlias');
  return { ...alias, written, isArrow };
}
