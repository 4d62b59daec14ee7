import type { Expression } from '../../../ir/expressions.js';
import { type DataType, isNumeric, scaleOf } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { columnsRead } from '../../../ir/walk-expression.js';
import { argumentsOf } from '../plan/predicates.js';

/** A table or a set of groups, before any filter. It stands for itself by identity. */
export interface Source {
  readonly rows: number;
  /** Groups may hold only some values of the tables that they come from. */
  readonly grouped?: boolean;
}

export interface ColumnEstimate {
  readonly distinct: number;
  /** Whether `distinct` is only an upper bound, from a row count or a range. */
  readonly guessed: boolean;
  readonly nullFraction: number;
  readonly min?: number;
  readonly max?: number;
  /** Where the column comes from, and where the columns that joins have equated with it do. */
  readonly sources: readonly Source[];
}

export type ColumnEstimates = Pick<ReadonlyMap<number, ColumnEstimate>, 'get'>;

export interface Estimate {
  readonly rows: number;
  readonly columns: ReadonlyMap<number, ColumnEstimate>;
  /** Whether the rows come from a stream, so that `rows` is arbitrary and they may not fit in memory. */
  readonly unbounded: boolean;
  /** The keys of the predicates whose weakened forms have been applied, and which so remove no more rows. */
  readonly applied: readonly string[];
}

/** Keeps products of many estimates finite. */
const MOST_ROWS = 1e30;

export function clampRows(rows: number): number {
  return Math.min(Math.max(rows, 1), MOST_ROWS);
}

export function unknownColumn(rows: number): ColumnEstimate {
  return { distinct: rows, guessed: true, nullFraction: 0, sources: [] };
}

/** The values of an expression over `rows` rows. */
export function estimateValues(expression: Expression, columns: ColumnEstimates, rows: number): ColumnEstimate {
  const column = underlyingColumn(expression);
  if (column !== undefined) return columns.get(column) ?? unknownColumn(rows);
  if (expression.kind === 'literal') {
    return { distinct: 1, guessed: false, nullFraction: Number(expression.value === null), sources: [] };
  }
  let distinct = 1;
  for (const id of columnsRead(expression)) distinct *= columns.get(id)?.distinct ?? rows;
  return unknownColumn(Math.min(distinct, rows, expression.type.kind === 'bool' ? 2 : Infinity));
}

/** The column whose values an expression has, looking through numeric casts. */
export function underlyingColumn(expression: Expression): number | undefined {
  if (expression.kind === 'column') return expression.id;
  if (expression.kind === 'try') return underlyingColumn(expression.input);
  const input = argumentsOf('cast', expression)?.[0];
  const keepsValues = input && isNumeric(input.type) === isNumeric(expression.type);
  return keepsValues && (isNumeric(input.type) || magnitudesAgree(input.type, expression.type))
    ? underlyingColumn(input)
    : undefined;
}

/** A value's place on the number line, for the types that have one. */
export function magnitudeOf(value: Value | undefined, type: DataType): number | undefined {
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const digits = type.kind === 'decimal' ? scaleOf(type) : 'precision' in type ? type.precision : 0;
  const magnitude = Number(value) / 10 ** digits;
  return Number.isFinite(magnitude) ? magnitude : undefined;
}

/** How many of `distinct` values, spread evenly over `rows` rows, are left in a random fraction of the rows. */
export function distinctAfter(distinct: number, rows: number, fraction: number): number {
  return Math.max(1, distinct * (1 - (1 - fraction) ** Math.max(1, rows / distinct)));
}

function magnitudesAgree(a: DataType, b: DataType): boolean {
  return (a.kind === 'date') === (b.kind === 'date');
}
