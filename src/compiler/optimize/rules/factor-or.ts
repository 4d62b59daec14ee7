import { and, conjuncts, type Expression, type Logical, or } from '../../../ir/expressions.js';
import { endsStep, mapSteps } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import { canFail, expressionKey } from '../../../ir/walk-expression.js';
import { argumentsOf } from '../plan/predicates.js';
import { rewritingExpressions } from '../plan/rewriting.js';
import type { Rule } from '../rule.js';

/**
 * Turns `(a and b) or (a and c)` into `a and (b or c)`, which frees a join condition that every branch repeats.
 *
 * Guard: in `(x > 0 and 1 / x = y) or (x < 0 and 1 / x = y)` the division stays behind its tests.
 */
export const factorOr: Rule = {
  name: 'factor_or',
  rewrite: (root) =>
    rewritingExpressions(root, (expression) => (expression.kind === 'or' ? factor(expression) : expression)),
};

function* factor(expression: Logical): Steps<Expression> {
  const { operands } = expression;
  let common = conjuncts(operands[0]).filter((conjunct, i) => i === 0 || !canFail(conjunct));
  for (let i = 1; i < operands.length; i++) {
    const keys = new Set(conjuncts(operands[i]).map(keyOf));
    common = common.filter((conjunct) => keys.has(keyOf(conjunct)));
    if (common.length === 0) return expression;
    if (endsStep(i)) yield;
  }
  const factored = new Set(common.map(keyOf));
  const rests = yield* mapSteps(operands, (branch) => conjuncts(branch).filter((each) => !factored.has(keyOf(each))));
  return and(rests.some((rest) => rest.length === 0) ? common : [...common, or(yield* mapSteps(rests, and))]);
}

/** The same for `a = b` and `b = a`. */
function keyOf(conjunct: Expression): string {
  return argumentsOf('equal', conjunct)?.map(expressionKey).sort().join('=') ?? expressionKey(conjunct);
}
