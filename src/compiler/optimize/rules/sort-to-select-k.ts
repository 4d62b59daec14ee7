import { fetchRows, type Relation, selectK } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { rewritingUp } from '../plan/rewriting.js';
import { type Rule } from '../rule.js';

/**
 * Keeps only the best rows of a sort of which only the first are fetched.
 *
 * Guard: in `select * from (select * from t order by x) where y > 0 limit 3`, the three rows need not be among the
 * first three of the sort, so only projections may stand between the two.
 */
export const sortToSelectK: Rule = {
  name: 'sort_to_select_k',
  rewrite: (root) =>
    rewritingUp(root, (node) => {
      if (node.kind !== 'fetch' || node.count === 0 || !Number.isSafeInteger(node.offset + node.count)) return node;
      const { offset, count } = node;
      const limit = (input: Relation): Relation => {
        if (input.kind === 'project') return mapInputs(input, limit);
        if (input.kind !== 'order_by') return input;
        const best = selectK(input.input, input.keys, offset + count);
        return offset === 0 ? best : fetchRows(best, offset, count);
      };
      const result = limit(node.input);
      return result === node.input ? node : result;
    }),
};
