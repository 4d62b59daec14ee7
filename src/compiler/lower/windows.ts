import type { ColumnIds } from '../../ir/column-ids.js';
import { type Column, columnRef, type Expression, literal } from '../../ir/expressions.js';
import { filter, type Relation, type SortKey, window } from '../../ir/relations.js';
import { call } from '../../kernels/calls.js';
import { I64 } from '../../kernels/parameters.js';
import { windowCall } from '../../kernels/window-functions.js';
import { select } from './select.js';

/** The rows with one more column: their number or rank, from 1, within each partition. */
export function numbered(
  ids: ColumnIds,
  input: Relation,
  fn: 'row_number' | 'rank',
  partitions: readonly Column[],
  sorts: readonly SortKey[] = [],
): { relation: Relation; number: Expression } {
  const column = ids.column(fn, I64);
  const relation = window(input, partitions.map(columnRef), sorts, [{ column, call: windowCall(fn, []) }]);
  return { relation, number: columnRef(column) };
}

/** Of the rows that agree on `keys`, those that a fetch would take. */
export function fetchPerGroup(
  ids: ColumnIds,
  input: Relation,
  keys: readonly Column[],
  offset: number,
  count: number,
): Relation {
  const { relation, number } = numbered(ids, input, 'row_number', keys);
  const after = filter(relation, call('gt', [number, literal(BigInt(offset), I64)]));
  return select(ids, upTo(after, number, offset + count), input.columns.map(columnRef));
}

/** The rows that a sort would put among its first `count`, and those that tie with them. */
export function topWithTies(ids: ColumnIds, input: Relation, sorts: readonly SortKey[], count: number): Relation {
  const { relation, number } = numbered(ids, input, 'rank', [], sorts);
  return select(ids, upTo(relation, number, count), input.columns.map(columnRef));
}

function upTo(input: Relation, number: Expression, most: number): Relation {
  return most === Infinity ? input : filter(input, call('lte', [number, literal(BigInt(most), I64)]));
}
