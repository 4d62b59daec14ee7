import { columnRef, type Expression } from '../../ir/expressions.js';
import { orderBy, type Relation, type SortKey } from '../../ir/relations.js';
import type { Choices } from './choices.js';
import type { Generated } from './context.js';

export function sortKey(choices: Choices, expression: Expression): SortKey {
  return { expression, descending: choices.chance(40), nullsFirst: choices.chance(40) };
}

/** The keys, followed by every column unless a stable sort of this input breaks their ties anyway. */
export function totalKeys(choices: Choices, { relation, ordered }: Generated, keys: readonly SortKey[]): SortKey[] {
  const tieBreakers = ordered ? [] : relation.columns;
  return [...keys, ...tieBreakers.map((column) => choices.part('tie', (tie) => sortKey(tie, columnRef(column))))];
}

/** The rows in an order that leaves nothing open, as a limit needs. */
export function inFixedOrder(choices: Choices, input: Generated): Relation {
  const { relation, ordered } = input;
  if (ordered && !choices.chance(70)) return relation;
  const first = sortKey(choices, columnRef(choices.oneOf(relation.columns)));
  return orderBy(relation, totalKeys(choices, input, [first]));
}
