import type { Expression } from '../../ir/expressions.js';
import { hasSubquery, mapChildren } from '../../ir/walk-expression.js';

/**
 * Lets one operand be used in several places. An operand with a subquery is built anew for each, because two
 * relations must not define the same column.
 */
export function repeatable(build: () => Expression): () => Expression {
  const first = build();
  return hasSubquery(first) ? build : () => first;
}

/** The same for an expression that is already built: each further use of an operand with a subquery is rebuilt. */
export function unshare(
  expression: Expression,
  operands: readonly Expression[],
  rebuild: (operand: number) => Expression,
): Expression {
  const used = new Set<Expression>();
  const visit = (node: Expression): Expression => {
    const index = operands.indexOf(node);
    if (index < 0) return mapChildren(node, visit);
    if (used.has(node) && hasSubquery(node)) return rebuild(index);
    used.add(node);
    return node;
  };
  return visit(expression);
}
