import type { ColumnIds } from '../../ir/column-ids.js';
import { type Column, columnRef, type Expression, inList, TRUE } from '../../ir/expressions.js';
import { join, type Relation, values } from '../../ir/relations.js';
import { simpleType } from '../../ir/types.js';

export interface Duplicates {
  readonly relation: Relation;
  readonly count: number;
  /** The number of the copy, from 0. */
  readonly index: Column;
  /** Whether a row belongs to one of these copies. */
  readonly isCopy: (numbers: readonly number[]) => Expression;
}

/** Each row of `input`, `count` times over. The input is computed once, and streams past the list of numbers. */
export function duplicateRows(ids: ColumnIds, input: Relation, count: number): Duplicates {
  const index = ids.column('copy', simpleType('i32'));
  const numbers = Array.from({ length: count }, (_, i) => [i]);
  return {
    relation: join('inner', input, values([index], numbers), {}),
    count,
    index,
    isCopy: (chosen) => (chosen.length === count ? TRUE : inList(columnRef(index), chosen)),
  };
}
