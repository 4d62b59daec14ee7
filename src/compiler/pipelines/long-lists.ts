// Work on lists that may be as long as the plan, in steps.
import { type Expression, logical } from '../../ir/expressions.js';
import { endsStep } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';

const SORTED_IN_A_STEP = 4096;

/** `map(condition)`, for a map that keeps the ANDs and ORs. It is undefined if it is so for one of their operands. */
export function* mapCondition<T extends Expression | undefined>(
  condition: Expression,
  map: (operand: Expression) => T,
): Steps<Expression | T> {
  if (condition.kind !== 'and' && condition.kind !== 'or') return map(condition);
  const operands: Expression[] = [];
  for (const operand of condition.operands) {
    const mapped = yield* mapCondition(operand, map);
    if (!mapped) return mapped;
    if (endsStep(operands.push(mapped))) yield;
  }
  return operands.every((operand, i) => operand === condition.operands[i])
    ? condition
    : logical(condition.kind, operands);
}

/** A merge sort. */
export function* sortInSteps<T>(items: readonly T[], compare: (a: T, b: T) => number): Steps<T[]> {
  yield;
  if (items.length <= SORTED_IN_A_STEP) return items.toSorted(compare);
  const left = yield* sortInSteps(items.slice(0, items.length >> 1), compare);
  const right = yield* sortInSteps(items.slice(left.length), compare);
  const merged = new Array<T>(items.length);
  for (let i = 0, j = 0; i + j < merged.length;) {
    const takesLeft = j === right.length || (i < left.length && compare(left[i], right[j]) <= 0);
    merged[i + j] = takesLeft ? left[i++] : right[j++];
    if ((i + j) % SORTED_IN_A_STEP === 0) yield;
  }
  return merged;
}
