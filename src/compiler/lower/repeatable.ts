import type { Expression } from '../../ir/expressions.js';
import { childrenOf } from '../../ir/walk-expression.js';

/**
 * Lets one operand be used in several places. An operand with a subquery is built anew for each, because two
 * relations must not define the same column.
 */
export function repeatable(build: () => Expression): () => Expression {
  const first = build();
  return hasSubquery(first) ? build : () => first;
}

export function hasSubquery(expression: Expression): boolean {
  const { kind } = expression;
  return kind === 'scalar_subquery' || kind === 'any_subquery' || childrenOf(expression).some(hasSubquery);
}
