import { attempt, type Expression } from '../../../ir/expressions.js';
import { argumentsOf, isLiteral, isNotFalse } from './predicates.js';

/** A predicate that cannot fail, and that keeps every row on which the given one is true or fails. */
export function weaken(predicate: Expression): Expression {
  return isNotFalse(attempt(predicate));
}

/** The `p` of an expression that `weaken(p)` gives. */
export function weakenedFrom(expression: Expression): Expression | undefined {
  if (expression.kind !== 'if' || expression.branches.length !== 1) return undefined;
  const [{ when, then }] = expression.branches;
  const negated = argumentsOf('not', when)?.[0];
  return negated?.kind === 'try' && isLiteral(then, false) && isLiteral(expression.otherwise, true)
    ? negated.input
    : undefined;
}
