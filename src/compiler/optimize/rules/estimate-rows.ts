import type { Relation } from '../../../ir/relations.js';
import type { Estimator } from '../cost/estimator.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
import type { Rule } from '../rule.js';

/** Sets `estimatedRows` on every node. Results never depend on it. */
export const estimateRows: Rule = {
  name: 'estimate_rows',
  *rewrite(root, { estimator }): Rewriting {
    yield estimator.estimating(root);
    return yield annotate(root, estimator);
  },
};

function* annotate(node: Relation, estimator: Estimator): Rewriting {
  const estimatedRows = Math.round(estimator.estimate(node).rows);
  return { ...(yield* mappingInputs(node, (input) => annotate(input, estimator))), estimatedRows };
}
