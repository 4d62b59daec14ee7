import type { Expression } from '../../ir/expressions.js';
import { type Steps, wait } from '../../ir/steps.js';
import { hasSubquery, mapChildren } from '../../ir/walk-expression.js';
import { collectSteps } from '../bind/pace.js';

/**
 * Lets one operand be used in several places. An operand with a subquery is built anew for each, because two
 * relations must not define the same column.
 */
export function* repeatable(build: () => Steps<Expression>): Steps<() => Steps<Expression>> {
  const first = yield* build();
  return hasSubquery(first) ? build : () => wait(first);
}

/** The same for an expression that is already built: each further use of an operand with a subquery is rebuilt. */
export function* unshare(
  expression: Expression,
  operands: readonly Expression[],
  rebuild: (operand: number) => Steps<Expression>,
): Steps<Expression> {
  const repeats: Expression[] = [];
  mapRepeats(expression, operands, (operand) => {
    repeats.push(operand);
    return operand;
  });
  if (repeats.length === 0) return expression;
  const copies = yield* collectSteps(repeats, (operand) => rebuild(operands.indexOf(operand)));
  return mapRepeats(expression, operands, () => copies.shift()!);
}

function mapRepeats(
  expression: Expression,
  operands: readonly Expression[],
  map: (operand: Expression) => Expression,
): Expression {
  const isUsed = new Map<Expression, boolean>();
  for (const operand of operands) isUsed.set(operand, false);
  const visit = (node: Expression): Expression => {
    const used = isUsed.get(node);
    if (used === undefined) return mapChildren(node, visit);
    if (used) return hasSubquery(node) ? map(node) : node;
    isUsed.set(node, true);
    return node;
  };
  return visit(expression);
}
