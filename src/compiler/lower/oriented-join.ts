import type { ColumnIds } from '../../ir/column-ids.js';
import { columnRef, type Expression } from '../../ir/expressions.js';
import { join, type JoinType, type Relation } from '../../ir/relations.js';
import { simpleType } from '../../ir/types.js';
import { select } from './select.js';

export interface JoinKind {
  readonly type: JoinType;
  /** Whether the right input plays the part that `type` gives to the left. */
  readonly mirrored?: boolean;
}

/** A join of either orientation. Where it outputs both inputs, the left's columns come first. */
export function orientedJoin(
  ids: ColumnIds,
  kind: JoinKind,
  left: Relation,
  right: Relation,
  condition: Expression,
): Relation {
  const { type, mirrored } = kind;
  const mark = type === 'mark' ? ids.column('mark', simpleType('bool', true)) : undefined;
  if (!mirrored) return join(type, left, right, { condition, mark });
  const joined = join(type, right, left, { condition, mark });
  if (type === 'semi' || type === 'anti' || type === 'mark') return joined;
  const swapped = joined.columns.map(columnRef);
  return select(ids, joined, [...swapped.slice(right.columns.length), ...swapped.slice(0, right.columns.length)]);
}
