import type { Relation } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import type { Rule } from '../rule.js';

/** Sets `estimatedRows` on every node. Results never depend on it. */
export const estimateRows: Rule = {
  name: 'estimate_rows',
  rewrite(root, { estimator }): Relation {
    const visit = (node: Relation): Relation => {
      const estimatedRows = Math.round(estimator.estimate(node).rows);
      return { ...mapInputs(node, visit), estimatedRows };
    };
    return visit(root);
  },
};
