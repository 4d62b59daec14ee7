import { MillraceError } from '../../../../ir/errors.js';
import { type Expression, literal } from '../../../../ir/expressions.js';
import {
  type DataType,
  decimalType,
  isFloat,
  isInteger,
  isNumeric,
  MAX_DECIMAL_PRECISION,
  rangeOf,
  simpleType,
} from '../../../../ir/types.js';
import { isComposite } from '../../../../ir/value-bytes.js';
import { cast } from '../../../../kernels/coerce.js';
import { BOOL, FP64, STRING } from '../../../../kernels/parameters.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meaning, Meanings } from '../../dialect/profile.js';
import { typedAs } from '../../dialect/untyped-null.js';
import { unsupported } from '../../plan-errors.js';

const EXTRA_AVERAGE_DIGITS = 4;
const EXTRA_SUM_DIGITS = 10;

const PLAIN_REGRESSIONS = 'regr_avgx regr_avgy regr_intercept regr_sxx regr_sxy regr_syy'.split(' ');

const U64 = simpleType('u64');
const SAMPLE = { distribution: ['SAMPLE'] };
const POPULATION = { distribution: ['POPULATION'] };
const TRUNCATE = { rounding: ['TRUNCATE'] };
const RESPECT_NULLS = { ignore_nulls: ['FALSE'] };

/** Integers wrap around. */
const sum: Adapt = ({ args, options, declared }) => {
  const type = args.at(0)?.type;
  if (declared || !type) return undefined;
  if (type.kind === 'decimal') return { declared: widened(type.precision + EXTRA_SUM_DIGITS, type.scale), sorts: [] };
  // A sum of narrower ones needs billions of rows to overflow.
  const mayWrap = isInteger(type) && rangeOf(type)!.max > 2n ** 32n;
  return { options: mayWrap ? { overflow: ['SILENT'], ...options } : options, sorts: [] };
};

/** The catalogue gives these the type of their argument, which would cut the average of integers to an integer. */
const statistic: Adapt = ({ args, declared, place }, site) => {
  if (declared || !args.some(({ type }) => isNumeric(type) && type.kind !== 'fp64')) return undefined;
  site.note('sqlStatistics');
  return { args: args.map((arg) => (isNumeric(arg.type) ? cast(arg, FP64, place) : arg)) };
};

const average: Adapt = (invocation, site) => {
  const { args, options, declared } = invocation;
  const type = args.at(0)?.type;
  if (declared || type?.kind !== 'decimal') return statistic(invocation, site);
  site.note('sqlStatistics');
  const result = widened(type.precision + EXTRA_AVERAGE_DIGITS, type.scale + EXTRA_AVERAGE_DIGITS);
  return { declared: result, options: { ...TRUNCATE, ...options } };
};

/** That of integers is a float, and that of decimals keeps their scale. */
const median: Adapt = (invocation, site) => {
  const type = invocation.args.at(0)?.type;
  if (type?.kind === 'decimal') return { options: { ...TRUNCATE, ...invocation.options } };
  return type && isInteger(type) ? statistic(invocation, site) : undefined;
};

/** WITHIN GROUP arrives as the first argument and also as a sort key, which only gives the direction. */
function percentile(fractionAt: number): Adapt {
  return (invocation) => {
    const { args, place } = invocation;
    if (args.length <= fractionAt) return undefined;
    const fraction = literal(fractionOf(args[fractionAt], invocation), FP64);
    return { args: args.with(0, asFloat(args[0], place)).with(fractionAt, fraction), sorts: [] };
  };
}

function fractionOf(given: Expression, { written, sorts, place, limits }: Invocation): number {
  const fraction = constantValue(cast(given, FP64, place), limits);
  if (typeof fraction !== 'number' || !(fraction >= 0 && fraction <= 1)) {
    throw new MillraceError('invalid_plan', `the fraction of ${written} must be a constant from 0 to 1`, { place });
  }
  return sorts?.at(0)?.descending ? 1 - fraction : fraction;
}

function asFloat(value: Expression, place: string): Expression {
  return isNumeric(value.type) && value.type.kind !== 'fp32' ? cast(value, FP64, place) : value;
}

const approximateMedian: Adapt = ({ args, place }) => ({
  args: [...args.map((arg) => asFloat(arg, place)), literal(0.5, FP64)],
  sorts: [],
});

const stringAggregation: Adapt = ({ args, place }, site) => ({
  args: args.map((arg) => site.cast(typedAs(arg, STRING), STRING, place)),
});

const ofTruths: Adapt = ({ args }) => ({
  args: args.map((arg) => (arg.kind === 'literal' && arg.value === null ? literal(null, BOOL) : arg)),
});

/** DataFusion passes over a null field as it compares two structs, which is no order. */
const extreme: Adapt = ({ args, written, place }) => {
  if (args.some(({ type }) => type.kind === 'struct' && type.fields.some((field) => field.type.nullable)))
    throw unsupported(`${written} of structs whose fields may be null`, place);
  return undefined;
};

export const unsigned: Adapt = ({ declared }) => (declared ? undefined : { declared: U64 });

/** Values of up to 16 bits are counted exactly. Nested ones get our own estimate, which has the same error. */
const distinctCount: Adapt = ({ args, declared = U64 }) => {
  const type = args.at(0)?.type;
  if (!type || isComposite(type) || isFloat(type) || type.kind === 'uuid')
    return { name: 'approx_count_distinct', declared };
  const isSmall = ['bool', 'i8', 'u8', 'i16', 'u16'].includes(type.kind);
  return isSmall ? { name: 'count', distinct: true, declared } : { declared };
};

/** DataFusion accepts DISTINCT on these, and ignores it. */
function ignoringDistinct(name: string, options?: Meaning['options'], adapt?: Adapt): Meaning {
  return { name, options, adapt: (invocation, site) => ({ ...adapt?.(invocation, site), distinct: false }) };
}

function widened(precision: number, scale: number): DataType {
  return decimalType(Math.min(precision, MAX_DECIMAL_PRECISION), Math.min(scale, MAX_DECIMAL_PRECISION), true);
}

export const AGGREGATES: Meanings = {
  approx_distinct: { name: 'hyperloglog_count', adapt: distinctCount },
  approx_median: { name: 'approx_quantile', adapt: approximateMedian },
  approx_percentile_cont: ignoringDistinct('approx_quantile', {}, percentile(1)),
  approx_percentile_cont_with_weight: { name: 'approx_weighted_quantile', adapt: percentile(2) },
  array_agg: { name: 'list', options: { on_empty: ['NULL'] } },
  'avg mean': { name: 'avg', adapt: average },
  bool_and: { name: 'bool_and', adapt: ofTruths },
  bool_or: { name: 'bool_or', adapt: ofTruths },
  corr: ignoringDistinct('corr', { on_constant: ['NULL'], on_nan: ['NULL_IF_ONE_SIDE'] }, statistic),
  covar_pop: ignoringDistinct('covar_pop'),
  'covar_samp covar': ignoringDistinct('covar_samp'),
  first_value: ignoringDistinct('first', RESPECT_NULLS),
  last_value: ignoringDistinct('last', RESPECT_NULLS),
  max: { name: 'max', adapt: extreme },
  median: { name: 'median', adapt: median },
  min: { name: 'min', adapt: extreme },
  nth_value: ignoringDistinct('nth'),
  'percentile_cont quantile_cont': { name: 'quantile_cont', options: { weight: ['MILLIONTHS'] }, adapt: percentile(1) },
  regr_count: ignoringDistinct('regr_count', {}, unsigned),
  regr_r2: ignoringDistinct('regr_r2', { on_constant_y: ['NULL'] }),
  regr_slope: ignoringDistinct('regr_slope', { on_constant_x: ['NULL'] }),
  ...Object.fromEntries(PLAIN_REGRESSIONS.map((name) => [name, ignoringDistinct(name)])),
  'std_dev stddev': { name: 'std_dev', adapt: statistic },
  stddev_pop: { name: 'std_dev', options: POPULATION, adapt: statistic },
  stddev_samp: { name: 'std_dev', options: SAMPLE, adapt: statistic },
  string_agg: { name: 'string_agg', adapt: stringAggregation },
  sum: { name: 'sum', adapt: sum },
  'variance var': { name: 'variance', adapt: statistic },
  'var_pop var_population': { name: 'variance', options: POPULATION, adapt: statistic },
  'var_samp var_sample': { name: 'variance', options: SAMPLE, adapt: statistic },
};
