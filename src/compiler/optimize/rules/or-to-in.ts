import { type Expression, inList, type Logical, or } from '../../../ir/expressions.js';
import { forEachSteps, mapSteps } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import { isFloat, isText, sameType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { expressionKey } from '../../../ir/walk-expression.js';
import { asLiteralComparison } from '../plan/predicates.js';
import { rewritingExpressions } from '../plan/rewriting.js';
import type { Rule } from '../rule.js';

/**
 * Turns `x = 1 or x = 2` into `x in (1, 2)`, at the place of the first equality.
 *
 * Guard: in `x = 1 or x = 5000000000` over an i32, the second literal is no value of x's type, and stays apart.
 */
export const orToIn: Rule = {
  name: 'or_to_in',
  rewrite: (root) =>
    rewritingExpressions(root, (expression) => (expression.kind === 'or' ? gather(expression) : expression)),
};

interface Membership {
  readonly input: Expression;
  readonly values: readonly Value[];
}

/** The operands that test one input. */
interface Group {
  readonly operand: Expression;
  readonly first?: Membership;
  /** Set once there is a second. */
  values?: Set<Value>;
}

function* gather(expression: Logical): Steps<Expression> {
  const groups = new Map<string | number, Group>();
  yield* forEachSteps(expression.operands, (operand, i) => {
    const first = asMembership(operand);
    const key = first ? expressionKey(first.input) : i;
    const group = groups.get(key);
    if (!group) {
      groups.set(key, { operand, first });
      return;
    }
    group.values ??= new Set(group.first!.values);
    for (const value of first!.values) group.values.add(value);
  });
  if (groups.size === expression.operands.length) return expression;
  return or(
    yield* mapSteps([...groups.values()], ({ operand, first, values }) =>
      values ? inList(first!.input, [...values]) : operand,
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
