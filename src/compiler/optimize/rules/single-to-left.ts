import { join } from '../../../ir/relations.js';
import { idsOf } from '../plan/columns.js';
import { isUnique } from '../plan/is-unique.js';
import { asEqualityAcross, joinPredicates } from '../plan/predicates.js';
import { isOrdered, rewriteUpObserving } from '../plan/row-order.js';
import { widenedInput } from '../plan/widening.js';
import type { Rule } from '../rule.js';

/**
 * Makes a single join that can have no second match a left join, which other rules can move and strengthen.
 *
 * Guards: `select (select y from u where u.k = t.k) from t` must fail if u repeats a key. And the rows of
 * `select (select max(y) from u where u.k = t.k) from t` come in t's order, which a left join need not keep.
 */
export const singleToLeft: Rule = {
  name: 'single_to_left',
  rewrite: (root) =>
    rewriteUpObserving(root, true, (node, observed) => {
      if (node.kind !== 'join' || node.type !== 'single' || (observed && isOrdered(node))) return node;
      const rightIds = idsOf(node.right.columns);
      const fixed = joinPredicates(node).flatMap((predicate) => {
        const side = asEqualityAcross(predicate, rightIds)?.left;
        const column = side && (widenedInput(side) ?? side);
        return column?.kind === 'column' ? [column.id] : [];
      });
      return isUnique(node.right, new Set(fixed)) ? join('left', node.left, node.right, node) : node;
    }),
};
