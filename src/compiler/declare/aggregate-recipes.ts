import { and, conditional, type Expression, FALSE, literal, or, TRUE } from '../../ir/expressions.js';
import type { FunctionOptions } from '../../ir/functions.js';
import { isFloat, simpleType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { type AggregateDetails, call } from '../../kernels/calls.js';
import { cast } from '../../kernels/coerce.js';
import { FP64, I64 } from '../../kernels/parameters.js';
import type { AnyOptions, OptionName } from './aggregate-options.js';
import type { AggregateName } from './aggregate-specs.js';

export interface MeasureDetails extends AggregateDetails {
  /** Numeric options, which have been checked and so go to the function as they are. */
  readonly settings?: FunctionOptions;
}

export interface Ingredients {
  /** The target. For `index`, whether it equals the value. */
  readonly x: Expression;
  readonly options: AnyOptions;
  /** The result of one of the registry's aggregates. */
  readonly measure: (name: string, args: readonly Expression[], details?: MeasureDetails) => Expression;
}

/** How a declared aggregate follows from the registry's, which are fused wherever they can be. */
export interface Recipe {
  readonly options: readonly OptionName[];
  readonly build: (ingredients: Ingredients) => Expression;
}

const NULLS = ['skipNulls', 'minCount'] as const;

export const RECIPES: Readonly<Record<AggregateName, Recipe>> = {
  count: { options: ['mode'], build: count },
  count_distinct: { options: ['mode'], build: countDistinct },
  sum: { options: NULLS, build: sum },
  product: { options: NULLS, build: product },
  mean: { options: NULLS, build: mean },
  min: { options: NULLS, build: min },
  max: { options: NULLS, build: max },
  min_max: { options: NULLS, build: (from) => call('min_max_struct', [min(from), max(from)]) },
  any: { options: NULLS, build: (from) => quantifier(from, true) },
  all: { options: NULLS, build: (from) => quantifier(from, false) },
  first: { options: NULLS, build: (from) => end(from, 'first') },
  last: { options: NULLS, build: (from) => end(from, 'last') },
  list: { options: [], build: ({ x, measure }) => measure('list', [x]) },
  distinct: { options: ['mode'], build: distinct },
  variance: { options: ['ddof', ...NULLS], build: (from) => spread(from, 'variance_ddof') },
  stddev: { options: ['ddof', ...NULLS], build: (from) => spread(from, 'stddev_ddof') },
  mode: { options: ['n', ...NULLS], build: modes },
  quantile: { options: ['q', 'interpolation', ...NULLS], build: (from) => quantiles(from, 'quantiles') },
  tdigest: { options: ['q', 'delta', 'bufferSize', ...NULLS], build: (from) => quantiles(from, 'tdigest') },
  approximate_median: {
    options: NULLS,
    build: (from) => guarded(from, from.measure('approximate_median', [from.x])),
  },
  index: { options: ['value'], build: ({ x, measure }) => measure('index_of_true', [x]) },
};

function count(from: Ingredients): Expression {
  const { x, options, measure } = from;
  return options.mode === 'only_null' ? nullCount(from) : measure('count', options.mode === 'all' ? [] : [x]);
}

function countDistinct(from: Ingredients): Expression {
  const { x, options, measure } = from;
  const values = (): Expression => measure('count', [x], { distinct: true });
  const nulls = (): Expression => conditional([{ when: hasNulls(from), then: integer(1) }], integer(0));
  if (options.mode === 'only_null') return nulls();
  return options.mode === 'all' ? call('add', [values(), nulls()]) : values();
}

function distinct({ x, options: { mode }, measure }: Ingredients): Expression {
  const filter = mode === 'all' ? TRUE : call(mode === 'only_null' ? 'is_null' : 'is_not_null', [x]);
  return measure('list', [x], { distinct: true, filter });
}

function sum(from: Ingredients): Expression {
  return guarded(from, from.measure(from.options.minCount === 0 ? 'sum0' : 'sum', [asNumber(from.x)]));
}

function product(from: Ingredients): Expression {
  const result = from.measure('wide_product', [asNumber(from.x)]);
  return guarded(from, orIfEmpty(from, result, cast(integer(1), result.type)));
}

function mean(from: Ingredients): Expression {
  const { x, measure } = from;
  if (x.type.kind === 'decimal') return guarded(from, measure('avg', [x], { declared: x.type }));
  return guarded(from, orIfEmpty(from, measure('avg', [asNumber(x)], { declared: FP64 }), literal(NaN, FP64)));
}

function min(from: Ingredients): Expression {
  return guarded(from, from.measure('min', [from.x]));
}

/** NaN sorts above every number, so a minimum passes over it, and a maximum does when it is found as one. */
function max(from: Ingredients): Expression {
  const { x, measure } = from;
  return guarded(from, isFloat(x.type) ? call('negate', [measure('min', [call('negate', [x])])]) : measure('max', [x]));
}

/** Kleene logic: one `deciding` value settles the result, whatever the nulls stand for. */
function quantifier(from: Ingredients, deciding: boolean): Expression {
  const found = from.measure(deciding ? 'bool_or' : 'bool_and', [from.x]);
  const result = orIfEmpty(from, found, deciding ? FALSE : TRUE);
  const undecided = and([spoiltByNulls(from), deciding ? call('not', [result]) : result]);
  return unless(from.options.skipNulls === false ? or([tooFew(from), undecided]) : tooFew(from), result);
}

function end(from: Ingredients, name: 'first' | 'last'): Expression {
  const { x, options, measure } = from;
  const keepsNulls = options.skipNulls === false && x.type.nullable;
  return unless(tooFew(from), measure(name, [x], { options: { ignore_nulls: [keepsNulls ? 'FALSE' : 'TRUE'] } }));
}

function spread(from: Ingredients, name: string): Expression {
  return guarded(from, from.measure(name, [from.x], { settings: asText({ ddof: from.options.ddof }) }));
}

function modes(from: Ingredients): Expression {
  return guarded(from, from.measure('modes', [from.x], { settings: asText({ n: from.options.n }) }), []);
}

function quantiles(from: Ingredients, name: string): Expression {
  const { q, interpolation, delta, bufferSize } = from.options;
  const result = from.measure(name, [from.x], {
    options: interpolation && { interpolation: [interpolation] },
    settings: asText({ q, delta, buffer_size: bufferSize }),
  });
  return guarded(from, result, Array.isArray(q) ? q.map(() => null) : [null]);
}

/** Applies `skipNulls` and `minCount` to a result that leaves nulls out. */
function guarded(from: Ingredients, result: Expression, missing: Value = null): Expression {
  return unless(or([tooFew(from), spoiltByNulls(from)]), result, missing);
}

function unless(when: Expression, result: Expression, missing: Value = null): Expression {
  return when === FALSE ? result : conditional([{ when, then: literal(missing, result.type) }], result);
}

function orIfEmpty({ options }: Ingredients, result: Expression, identity: Expression): Expression {
  return options.minCount === 0 ? call('coalesce', [result, identity]) : result;
}

/** Without any value the registry's aggregates have no result already, so a least count of 1 needs no test. */
function tooFew({ x, options: { minCount = 1 }, measure }: Ingredients): Expression {
  return minCount <= 1 ? FALSE : call('lt', [measure('count', [x]), integer(minCount)]);
}

function spoiltByNulls(from: Ingredients): Expression {
  return from.options.skipNulls === false && from.x.type.nullable ? hasNulls(from) : FALSE;
}

function hasNulls(from: Ingredients): Expression {
  return call('gt', [nullCount(from), integer(0)]);
}

function nullCount({ x, measure }: Ingredients): Expression {
  return measure('count', [], { filter: call('is_null', [x]) });
}

function asNumber(x: Expression): Expression {
  return x.type.kind === 'bool' ? cast(x, simpleType('u8')) : x;
}

function integer(value: number): Expression {
  return literal(BigInt(value), I64);
}

function asText(settings: Readonly<Record<string, number | readonly number[] | undefined>>): FunctionOptions {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([name, value]) => [name, String(value)]));
}
