import { type Expression, FALSE, type Logical, logical, TRUE } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { canFail } from '../../../ir/walk-expression.js';
import { argumentsOf, withoutRepeats } from '../plan/predicates.js';
import { rewritingExpressions } from '../plan/rewriting.js';
import type { Rule } from '../rule.js';

/**
 * Drops repeated operands, double negations and null tests whose answer is known.
 *
 * Guard: `select x is not null and x > 0` is false for a null x, where `x > 0` alone is null. So that test is dropped
 * by `drop_null_tests`, which knows that only truth matters, and not here.
 */
export const simplifyLogic: Rule = {
  name: 'simplify_logic',
  rewrite: (root) => rewritingExpressions(root, simplify),
};

function* dropRepeats(expression: Logical): Steps<Expression> {
  const operands = yield* withoutRepeats(expression.operands);
  return operands.length === expression.operands.length ? expression : logical(expression.kind, operands);
}

function simplify(expression: Expression): Expression | Steps<Expression> {
  if (expression.kind === 'and' || expression.kind === 'or') return dropRepeats(expression);
  if (expression.kind !== 'call') return expression;
  const { fn, args } = expression;
  if (fn.name === 'not') return argumentsOf('not', args[0])?.[0] ?? expression;
  if ((fn.name === 'is_null' || fn.name === 'is_not_null') && !args[0].type.nullable && !canFail(args[0])) {
    return fn.name === 'is_null' ? FALSE : TRUE;
  }
  return expression;
}
