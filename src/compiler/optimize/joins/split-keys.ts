import { attempt, type Expression } from '../../../ir/expressions.js';
import type { JoinKey, JoinType } from '../../../ir/relations.js';
import { directlyComparable } from '../../../ir/types.js';
import { canFail } from '../../../ir/walk-expression.js';
import { type IdSet, isConstant } from '../plan/columns.js';
import { asEqualityAcross, testedForTruth } from '../plan/predicates.js';
import { widenedInput } from '../plan/widening.js';

export interface SplitCondition {
  readonly keys: readonly JoinKey[];
  readonly rest: readonly Expression[];
}

/**
 * Finds the hash keys among a join's predicates. A key is evaluated on every row of its input, so an equality that can
 * fail becomes one only if there is no other, and then under `try` if an earlier predicate guards it.
 */
export function splitKeys(type: JoinType, predicates: readonly Expression[], leftIds: IdSet): SplitCondition {
  const candidates = predicates.map((predicate) => {
    if (type !== 'mark') return asKey(predicate, leftIds);
    // The keys of a mark join are two-valued.
    const tested = testedForTruth(predicate);
    return tested || !predicate.type.nullable ? asKey(tested ?? predicate, leftIds) : undefined;
  });
  let keys = candidates.map((key, i) => (key && !canFail(predicates[i]) ? key : undefined));
  if (!keys.some(Boolean)) {
    const chosen = candidates.findIndex((key, i) => key && (i === 0 || key.nulls === 'differ'));
    keys = candidates.map((key, i) => (i !== chosen ? undefined : i === 0 ? key : guarded(key!)));
  }
  if (type === 'mark' && predicates.length === 1 && !keys[0]) {
    const key = asKey(predicates[0], leftIds);
    if (key) return { keys: [key.nulls === 'differ' ? { ...key, nulls: 'unknown' } : key], rest: [] };
  }
  return { keys: keys.filter((key) => key !== undefined), rest: predicates.filter((_, i) => !keys[i]) };
}

/** The key, with a side that fails matching nothing. */
export function guarded({ left, right, nulls }: JoinKey): JoinKey {
  const safe = (side: Expression): Expression => (canFail(side) ? attempt(side) : side);
  return { left: safe(left), right: safe(right), nulls };
}

/** The equality without casts that a hash table does not need, or nothing if one cannot decide it. */
export function hashable(equality: JoinKey): JoinKey | undefined {
  const variants = (side: Expression): Expression[] => [widenedInput(side) ?? side, side];
  for (const left of variants(equality.left)) {
    for (const right of variants(equality.right)) {
      if (directlyComparable(left.type, right.type)) return { left, right, nulls: equality.nulls };
    }
  }
  return undefined;
}

function asKey(predicate: Expression, leftIds: IdSet): JoinKey | undefined {
  const equality = asEqualityAcross(predicate, leftIds);
  return equality && !isConstant(equality.right) ? hashable(equality) : undefined;
}
