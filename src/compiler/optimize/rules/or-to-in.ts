import { type Expression, inList, or } from '../../../ir/expressions.js';
import { isFloat, isText, sameType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { asLiteralComparison } from '../plan/predicates.js';
import { rewriteExpressions, type Rule } from '../rule.js';

/**
 * Turns `x = 1 or x = 2` into `x in (1, 2)`, at the place of the first equality.
 *
 * Guard: in `x = 1 or x = 5000000000` over an i32, the second literal is no value of x's type, and stays apart.
 */
export const orToIn: Rule = {
  name: 'or_to_in',
  rewrite: (root) => rewriteExpressions(root, gather),
};

interface Membership {
  readonly input: Expression;
  readonly values: readonly Value[];
}

function gather(expression: Expression): Expression {
  if (expression.kind !== 'or') return expression;
  const groups = new Map<string | number, { operand: Expression; members: Membership[] }>();
  for (const [i, operand] of expression.operands.entries()) {
    const member = asMembership(operand);
    const key = member ? expressionKey(member.input) : i;
    if (!groups.has(key)) groups.set(key, { operand, members: [] });
    if (member) groups.get(key)!.members.push(member);
  }
  if (groups.size === expression.operands.length) return expression;
  return or(
    [...groups.values()].map(({ operand, members }) =>
      members.length < 2 ? operand : inList(members[0].input, [...new Set(members.flatMap(({ values }) => values))]),
    ),
  );
}

function asMembership(operand: Expression): Membership | undefined {
  if (operand.kind === 'in') return operand;
  const comparison = asLiteralComparison(operand);
  if (comparison?.name !== 'equal') return undefined;
  const { input, literal } = comparison;
  const fits = sameType(input.type, literal.type) || (isText(input.type) && isText(literal.type));
  return fits && !isFloat(input.type) ? { input, values: [literal.value] } : undefined;
}
