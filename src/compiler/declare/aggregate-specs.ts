import type { Operand, Selector } from './expr.js';

export interface NullOptions {
  /** Whether nulls are left out. Otherwise one makes the result null. Default: true. */
  readonly skipNulls?: boolean;
  /** With fewer non-null values the result is null. Default: 1. */
  readonly minCount?: number;
}

export interface CountOptions {
  /** Which values count. Default: `only_valid`. */
  readonly mode?: 'only_valid' | 'only_null' | 'all';
}

export interface VarianceOptions extends NullOptions {
  /** The divisor is the number of values less this. Default: 0. */
  readonly ddof?: number;
}

export interface ModeOptions extends NullOptions {
  /** How many of the commonest values to give. Default: 1. */
  readonly n?: number;
}

export interface QuantileOptions extends NullOptions {
  /** One or more fractions from 0 to 1. Default: 0.5. */
  readonly q?: number | readonly number[];
  /** What a quantile between two values is. Default: `linear`. */
  readonly interpolation?: 'linear' | 'lower' | 'higher' | 'nearest' | 'midpoint';
}

export interface TDigestOptions extends Omit<QuantileOptions, 'interpolation'> {
  /** The most centroids to keep. More are more accurate. Default: 100. */
  readonly delta?: number;
  /** How many values are gathered before they join the centroids. Default: 500. */
  readonly bufferSize?: number;
}

export interface IndexOptions {
  /** The value to look for. */
  readonly value: Operand;
}

/** The options of each aggregate. */
export interface AggregateOptions {
  count: CountOptions;
  count_distinct: CountOptions;
  sum: NullOptions;
  product: NullOptions;
  mean: NullOptions;
  min: NullOptions;
  max: NullOptions;
  min_max: NullOptions;
  any: NullOptions;
  all: NullOptions;
  first: NullOptions;
  last: NullOptions;
  list: Readonly<Record<string, never>>;
  distinct: CountOptions;
  variance: VarianceOptions;
  stddev: VarianceOptions;
  mode: ModeOptions;
  quantile: QuantileOptions;
  tdigest: TDigestOptions;
  approximate_median: NullOptions;
  index: IndexOptions;
}

export type AggregateName = keyof AggregateOptions;

type ListedSpec<Name extends AggregateName> = {
  /** Both spellings work with and without keys. */
  readonly function: Name | `hash_${Name}`;
  /** The output column. Default: the call's text, such as `sum(x)`. */
  readonly name?: string;
  readonly call?: never;
} & (Name extends 'count' ? { readonly target?: Selector } : { readonly target: Selector }) &
  (Name extends 'index' ? { readonly options: IndexOptions } : { readonly options?: AggregateOptions[Name] });

/** A user's aggregate, or a built-in one under its Substrait name. */
export interface NamedAggregateSpec {
  readonly call: string;
  readonly args?: readonly Selector[];
  /** The output column. Default: the call's text. */
  readonly name?: string;
  /** Substrait's function options, such as `{ overflow: 'SATURATE' }`. */
  readonly options?: Readonly<Record<string, string>>;
  readonly function?: never;
}

/** One output column of an `aggregate` node. `count` without a target counts rows. */
export type AggregateSpec = { [Name in AggregateName]: ListedSpec<Name> }[AggregateName] | NamedAggregateSpec;
