import type { Column, Expression } from '../ir/expressions.js';
import type { Relation, SortKey } from '../ir/relations.js';
import { compareValues, type Value } from '../ir/values.js';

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
    .sort((a, b) => keys.reduce((order, key, i) => order || compareBy(key, a.values[i], b.values[i]), 0))
    .map(({ row }) => row);
}

function compareBy({ descending, nullsFirst }: SortKey, a: Value, b: Value): number {
  const reversed = a === null || b === null ? nullsFirst : descending;
  return reversed ? compareValues(b, a) : compareValues(a, b);
}
