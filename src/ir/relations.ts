import { type Column, columnRef, type Expression, TRUE } from './expressions.js';
import type { AggregateFunction, FunctionOptions } from './functions.js';
import type { Table } from './table.js';
import { type DataType, type Field, withNullable } from './types.js';
import type { Value } from './values.js';
import type { WindowColumn } from './windows.js';

interface Node<K extends string> {
  readonly kind: K;
  /** The output schema. */
  readonly columns: readonly Column[];
  /** The optimizer's guess at the number of output rows. */
  readonly estimatedRows?: number;
}

/**
 * Reads field `fields[i]` of the table as `columns[i]`, which has the field's type apart from nullability.
 * A null in a column that is not nullable is an `invalid_data` error.
 */
export interface Scan extends Node<'scan'> {
  readonly table: Table;
  readonly fields: readonly number[];
}

export interface Values extends Node<'values'> {
  readonly rows: readonly (readonly Value[])[];
}

export interface Filter extends Node<'filter'> {
  readonly input: Relation;
  readonly condition: Expression;
}

/** Defines `column`, or passes it through when the expression is a reference to that same id. */
export interface Assignment {
  readonly column: Column;
  readonly expression: Expression;
}

/** Outputs exactly its assignments, which read the input and not each other. */
export interface Project extends Node<'project'> {
  readonly input: Relation;
  readonly assignments: readonly Assignment[];
}

/** Repeats each row for each element of its list, in order, with that element as a last column. A null list has none. */
export interface Unnest extends Node<'unnest'> {
  readonly input: Relation;
  readonly list: Expression;
  readonly element: Column;
}

/**
 * Right joins are written as left joins with their inputs swapped. `semi` and `anti` output left rows. `single` is
 * a left join that fails on a second match. `mark` adds to each left row the three-valued OR of the condition.
 */
export type JoinType = 'inner' | 'left' | 'full' | 'semi' | 'anti' | 'single' | 'mark';

/** An equality between directly comparable types that a hash table decides. */
export interface JoinKey {
  readonly left: Expression;
  readonly right: Expression;
  /**
   * `differ`: false when either side is null or NaN. `match`: IS NOT DISTINCT FROM. `unknown`: SQL's three-valued
   * `=`, only as the one key of a mark join whose condition is `true`.
   */
  readonly nulls: 'differ' | 'match' | 'unknown';
}

/** A pair of rows matches when every key and then the condition is true. */
export interface Join extends Node<'join'> {
  readonly type: JoinType;
  readonly left: Relation;
  readonly right: Relation;
  readonly keys: readonly JoinKey[];
  readonly condition: Expression;
  /** The input that is held in the hash table. Always `right` for single and mark joins. */
  readonly build: 'left' | 'right';
  readonly mark?: Column;
  /** `right` is evaluated for each left row, and may read its columns. Never full, and removed with the subqueries. */
  readonly lateral?: boolean;
}

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface AggregateCall {
  readonly fn: AggregateFunction;
  readonly args: readonly Expression[];
  readonly options: FunctionOptions;
  readonly type: DataType;
  /** Keeps the first row of each distinct tuple of arguments. */
  readonly distinct: boolean;
  /** Guards the arguments and the sort keys. */
  readonly filter: Expression;
  readonly sorts: readonly SortKey[];
  readonly place?: string;
}

export interface Measure {
  readonly column: Column;
  readonly call: AggregateCall;
}

/** Outputs keys, then measures. Without keys it gives one row, also for empty input. */
export interface Aggregate extends Node<'aggregate'> {
  readonly input: Relation;
  readonly keys: readonly Assignment[];
  readonly measures: readonly Measure[];
}

/** Outputs its input's rows in their order, with a column for each call. Ties in the sort keep that order too. */
export interface Window extends Node<'window'> {
  readonly input: Relation;
  readonly partitions: readonly Expression[];
  readonly sorts: readonly SortKey[];
  readonly calls: readonly WindowColumn[];
}

/** A stable sort. */
export interface OrderBy extends Node<'order_by'> {
  readonly input: Relation;
  readonly keys: readonly SortKey[];
}

/** The first `count` rows of a stable sort. */
export interface SelectK extends Node<'select_k'> {
  readonly input: Relation;
  readonly keys: readonly SortKey[];
  readonly count: number;
}

export interface Fetch extends Node<'fetch'> {
  readonly input: Relation;
  readonly offset: number;
  /** `Infinity` for all remaining rows. */
  readonly count: number;
}

/** All rows of each input in turn. Inputs match its own, new columns by position and have their types. */
export interface Union extends Node<'union'> {
  readonly inputs: readonly Relation[];
}

/** Computes `definition` once, for the `reuse` nodes in `body` that carry this `id`. Outputs the body. */
export interface With extends Node<'with'> {
  readonly id: number;
  readonly definition: Relation;
  readonly body: Relation;
}

/** Reads the definition's column with id `sources[i]` as the new column `columns[i]`, in no particular row order. */
export interface Reuse extends Node<'reuse'> {
  readonly id: number;
  readonly sources: readonly number[];
}

export type Relation =
  | Scan
  | Values
  | Filter
  | Project
  | Unnest
  | Join
  | Aggregate
  | Window
  | OrderBy
  | SelectK
  | Fetch
  | Union
  | With
  | Reuse;

/** A checked query. Its output is the root's columns, in order, under these names and types. */
export interface Query {
  readonly root: Relation;
  readonly output: readonly Field[];
}

export function scan(table: Table, fields: readonly number[], columns: readonly Column[]): Scan {
  return { kind: 'scan', table, fields, columns };
}

export function values(columns: readonly Column[], rows: Values['rows']): Values {
  return { kind: 'values', columns, rows };
}

export function filter(input: Relation, condition: Expression): Relation {
  if (condition.kind === 'literal' && condition.value === true) return input;
  return { kind: 'filter', input, condition, columns: input.columns };
}

/** No two assignments may have the same column id. */
export function project(input: Relation, assignments: readonly Assignment[]): Project {
  return { kind: 'project', input, assignments, columns: assignments.map(({ column }) => column) };
}

export function unnest(input: Relation, list: Expression, element: Column): Unnest {
  return { kind: 'unnest', input, list, element, columns: [...input.columns, element] };
}

export function passThrough(column: Column): Assignment {
  return { column, expression: columnRef(column) };
}

export function join(
  type: JoinType,
  left: Relation,
  right: Relation,
  { keys = [], condition = TRUE, build = 'right', mark, lateral }: Partial<Omit<Join, 'columns'>>,
): Join {
  return {
    kind: 'join',
    type,
    left,
    right,
    keys,
    condition,
    build,
    mark,
    ...(lateral && { lateral }),
    columns: joinColumns(type, left, right, mark),
  };
}

function joinColumns(type: JoinType, left: Relation, right: Relation, mark: Column | undefined): readonly Column[] {
  const padded = ({ columns }: Relation): Column[] =>
    columns.map((column) => ({ ...column, type: withNullable(column.type, true) }));
  switch (type) {
    case 'inner':
      return [...left.columns, ...right.columns];
    case 'left':
    case 'single':
      return [...left.columns, ...padded(right)];
    case 'full':
      return [...padded(left), ...padded(right)];
    case 'semi':
    case 'anti':
      return left.columns;
    case 'mark':
      return [...left.columns, mark!];
  }
}

export function aggregate(input: Relation, keys: readonly Assignment[], measures: readonly Measure[]): Aggregate {
  return { kind: 'aggregate', input, keys, measures, columns: [...keys, ...measures].map(({ column }) => column) };
}

export function window(
  input: Relation,
  partitions: Window['partitions'],
  sorts: Window['sorts'],
  calls: Window['calls'],
): Window {
  const columns = [...input.columns, ...calls.map(({ column }) => column)];
  return { kind: 'window', input, partitions, sorts, calls, columns };
}

export function orderBy(input: Relation, keys: readonly SortKey[]): OrderBy {
  return { kind: 'order_by', input, keys, columns: input.columns };
}

export function selectK(input: Relation, keys: readonly SortKey[], count: number): SelectK {
  return { kind: 'select_k', input, keys, count, columns: input.columns };
}

export function fetchRows(input: Relation, offset: number, count: number): Fetch {
  return { kind: 'fetch', input, offset, count, columns: input.columns };
}

export function union(inputs: readonly Relation[], columns: readonly Column[]): Union {
  return { kind: 'union', inputs, columns };
}

export function withShared(id: number, definition: Relation, body: Relation): With {
  return { kind: 'with', id, definition, body, columns: body.columns };
}

export function reuse(id: number, sources: readonly number[], columns: readonly Column[]): Reuse {
  return { kind: 'reuse', id, sources, columns };
}
