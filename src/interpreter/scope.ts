import { MillraceError } from '../ir/errors.js';
import type { Column, Expression } from '../ir/expressions.js';
import type { Relation, SortKey } from '../ir/relations.js';
import { compareKeys, type Value } from '../ir/values.js';

export type Tuple = readonly Value[];

/** What a relation needs from the query around it. */
export interface Scope {
  rowsOf(relation: Relation): readonly Tuple[];
  /** Evaluates with `tuple` as the values of `columns`, and the enclosing queries' rows for all other columns. */
  valueOf(expression: Expression, columns: readonly Column[], tuple: Tuple): Value;
}

/** A stable sort. */
export function sortRows(
  rows: readonly Tuple[],
  columns: readonly Column[],
  keys: readonly SortKey[],
  scope: Scope,
): Tuple[] {
  return rows
    .map((row) => ({ row, values: keys.map(({ expression }) => scope.valueOf(expression, columns, row)) }))
    .sort((a, b) => compareKeys(a.values, b.values, keys))
    .map(({ row }) => row);
}

/** Well below what fills a JavaScript heap, which would end the process. */
const MAX_VALUES = 25_000_000;
/** What the array of a row costs, counted in values. */
const ROW_OVERHEAD = 8;

export function refuseTooMany(rowCount: number, width: number): void {
  const most = Math.floor(MAX_VALUES / (width + ROW_OVERHEAD));
  if (rowCount <= most) return;
  const found = `a relation of ${width} columns and more than ${most} rows`;
  throw new MillraceError('limit', 'the data is too large for the interpreter', { found });
}
