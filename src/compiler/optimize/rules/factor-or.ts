import { and, conjuncts, type Expression, or } from '../../../ir/expressions.js';
import { canFail, expressionKey } from '../../../ir/walk-expression.js';
import { argumentsOf } from '../plan/predicates.js';
import { rewriteExpressions, type Rule } from '../rule.js';

/**
 * Turns `(a and b) or (a and c)` into `a and (b or c)`, which frees a join condition that every branch repeats.
 *
 * Guard: in `(x > 0 and 1 / x = y) or (x < 0 and 1 / x = y)` the division stays behind its tests.
 */
export const factorOr: Rule = {
  name: 'factor_or',
  rewrite: (root) => rewriteExpressions(root, factor),
};

function factor(expression: Expression): Expression {
  if (expression.kind !== 'or') return expression;
  const branches = expression.operands.map(conjuncts);
  let common = branches[0].filter((conjunct, i) => i === 0 || !canFail(conjunct));
  for (const branch of branches.slice(1)) {
    const keys = new Set(branch.map(keyOf));
    common = common.filter((conjunct) => keys.has(keyOf(conjunct)));
    if (common.length === 0) return expression;
  }
  const factored = new Set(common.map(keyOf));
  const rests = branches.map((branch) => branch.filter((conjunct) => !factored.has(keyOf(conjunct))));
  return and(rests.some((rest) => rest.length === 0) ? common : [...common, or(rests.map(and))]);
}

/** The same for `a = b` and `b = a`. */
function keyOf(conjunct: Expression): string {
  return argumentsOf('equal', conjunct)?.map(expressionKey).sort().join('=') ?? expressionKey(conjunct);
}
