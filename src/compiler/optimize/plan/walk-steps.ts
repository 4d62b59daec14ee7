import type { Expression } from '../../../ir/expressions.js';
import { endsStep } from '../../../ir/list-steps.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { childrenOf } from '../../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../../ir/walk-relation.js';

/**
 * Visits the expressions and all in them, parents first and from left to right. It does not enter a subquery's relation,
 * nor the children of an expression for which `visit` gives false.
 */
export function* visitExpressions(
  roots: readonly Expression[],
  visit: (expression: Expression) => unknown,
): Steps<void> {
  const pending = roots.toReversed();
  for (let i = 0; pending.length > 0; i++) {
    const expression = pending.pop()!;
    if (visit(expression) !== false && expression.kind !== 'column') pushReversed(pending, childrenOf(expression));
    if (endsStep(i)) yield;
  }
}

/** The relation and all in it, parents first. It does not enter subqueries. */
export function* relationsIn(root: Relation): Steps<Relation[]> {
  const found: Relation[] = [];
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    pushReversed(pending, inputsOf(node));
    if (endsStep(found.push(node))) yield;
  }
  return found;
}

/** The same, with those inside subqueries. */
export function* allRelationsIn(root: Relation): Steps<Relation[]> {
  const found: Relation[] = [];
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    yield* visitExpressions(expressionsOf(node), (each) => {
      if (each.kind === 'scalar_subquery' || each.kind === 'any_subquery') pending.push(each.relation);
    });
    pushReversed(pending, inputsOf(node));
    if (endsStep(found.push(node))) yield;
  }
  return found;
}

function pushReversed<T>(stack: T[], items: readonly T[]): void {
  for (let i = items.length - 1; i >= 0; i--) stack.push(items[i]);
}
