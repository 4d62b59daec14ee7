import { compareUncast, listOver } from '../plan/compare-uncast.js';
import { rewritingExpressions } from '../plan/rewriting.js';
import { widenedInput } from '../plan/widening.js';
import type { Rule } from '../rule.js';

/**
 * Compares a column with a literal of its own type, where the plan widens the column to the literal's.
 *
 * Guard: `cast(price as i32) = 2` rounds, and holds for 1.5 too, so only a cast that keeps every value goes.
 */
export const unwrapCasts: Rule = {
  name: 'unwrap_casts',
  rewrite: (root) =>
    rewritingExpressions(root, (expression) => {
      if (expression.kind !== 'in') return compareUncast(expression, widenedInput);
      const input = widenedInput(expression.input);
      return input ? listOver(input, expression) : expression;
    }),
};
