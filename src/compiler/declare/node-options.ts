import type { AggregateSpec } from './aggregate-specs.js';
import type { Expr, NullPlacement, Selector, SortKeyOptions } from './expr.js';

export interface FilterOptions {
  /** Rows are kept where it is true, and dropped where it is false or null. */
  readonly filterExpression: Expr;
}

export interface ProjectOptions {
  readonly expressions: readonly Selector[];
  /** By position. A missing name is that of the column, or the expression's text. */
  readonly names?: readonly (string | undefined)[];
  /** Keeps the input's columns too. An expression replaces the column of its name, or else comes last. */
  readonly keepInput?: boolean;
}

/** The output is the keys and then the aggregates. Without keys it is one row. */
export interface AggregateNodeOptions {
  readonly aggregates: readonly AggregateSpec[];
  readonly keys?: readonly Selector[];
}

export type HashJoinType =
  'inner' | 'left_outer' | 'right_outer' | 'full_outer' | 'left_semi' | 'right_semi' | 'left_anti' | 'right_anti';

/** `eq` is `=`, which null and NaN never satisfy. `is` is IS NOT DISTINCT FROM. */
export type KeyComparison = 'eq' | 'is';

/** The first input is the left one. The output is the left columns and then the right, in no particular row order. */
export interface HashJoinOptions {
  /** Default: `inner`. */
  readonly joinType?: HashJoinType;
  readonly leftKeys: readonly Selector[];
  readonly rightKeys: readonly Selector[];
  /** One for each key. Default: all `eq`. */
  readonly keyCmp?: readonly KeyComparison[];
  /** What a pair of rows must also satisfy to match. It reads all left and then all right columns, with suffixes. */
  readonly filter?: Expr;
  /** Default: all columns, or none where a semi or anti join drops this side. */
  readonly leftOutput?: readonly (string | number)[];
  readonly rightOutput?: readonly (string | number)[];
  /** Added to a left name that the right has too. Default: none. */
  readonly outputSuffixForLeft?: string;
  /** Added to a right name that the left has too. Default: `_right`. */
  readonly outputSuffixForRight?: string;
  /** Outputs a pair of key columns once, as the left one, with the value of whichever side has a row. */
  readonly coalesceKeys?: boolean;
}

export type UnionOptions = Readonly<Record<string, never>>;

/** A bare selector sorts in ascending order. */
export type SortKeySpec = Selector | SortKeyOptions;

/** The sort is stable. NaN is above every number. */
export interface OrderByOptions {
  readonly sortKeys: readonly SortKeySpec[];
  /** For keys that state none. Default: `at_end`. */
  readonly nullPlacement?: NullPlacement;
}

/** The first `k` rows of the sort: the bottom k for ascending keys, and the top k for descending ones. */
export interface SelectKOptions extends OrderByOptions {
  /** A number, or an integer expression of constants and parameters. */
  readonly k: number | Expr;
}

export interface UnnestOptions {
  /** The name or position of a list column. Its elements take its place, and a null or empty list gives no row. */
  readonly column: string | number;
}

/** Each is a number, or an integer expression of constants and parameters. Null stands for the default. */
export interface FetchOptions {
  /** Rows to skip. Default: 0. */
  readonly offset?: number | Expr;
  /** Default: all remaining rows. */
  readonly count?: number | Expr;
}

/** The nodes that compile into fused pipelines, with their options. */
export interface RelationalNodeOptions {
  filter: FilterOptions;
  project: ProjectOptions;
  unnest: UnnestOptions;
  aggregate: AggregateNodeOptions;
  hash_join: HashJoinOptions;
  union: UnionOptions;
  order_by: OrderByOptions;
  select_k: SelectKOptions;
  fetch: FetchOptions;
}
