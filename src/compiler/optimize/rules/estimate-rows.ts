import type { Relation } from '../../../ir/relations.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
import type { Rule } from '../rule.js';

/** Sets `estimatedRows` on every node. Results never depend on it. */
export const estimateRows: Rule = {
  name: 'estimate_rows',
  *rewrite(root, { estimator }): Rewriting {
    function* visit(node: Relation): Rewriting {
      const estimatedRows = Math.round(estimator.estimate(node).rows);
      return { ...(yield* mappingInputs(node, visit)), estimatedRows };
    }
    yield estimator.estimating(root);
    return yield visit(root);
  },
};
