import { and } from '../../../ir/expressions.js';
import { join, type Join, type Relation } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import type { Estimator } from '../cost/estimator.js';
import { chooseBuild, payloadOf } from '../cost/join-model.js';
import { buildGraph } from '../joins/join-graph.js';
import { JoinPlanner } from '../joins/join-planner.js';
import { collectRegion, startsRegion } from '../joins/join-region.js';
import { searchJoinOrder } from '../joins/search-join-order.js';
import { splitKeys } from '../joins/split-keys.js';
import { extend, idsOf, select } from '../plan/columns.js';
import { allOf, applyPredicates, joinPredicates } from '../plan/predicates.js';
import { isOrdered, observesInput } from '../plan/row-order.js';
import type { Rule } from '../rule.js';

/**
 * Chooses the order, the keys and the build side of all joins.
 *
 * Guards: in `from a, b where a.k = b.k and 1 / a.x > 0`, the division stays above the join and only its weakening
 * goes below. In `select * from t where exists (...) limit 3`, t must stream, to keep its order.
 */
export const orderJoins: Rule = {
  name: 'order_joins',
  rewrite: (root, { estimator }) => plan(root, true, estimator),
};

function plan(node: Relation, observed: boolean, estimator: Estimator): Relation {
  const keepOrder = observed && isOrdered(node);
  if (!keepOrder && node.kind !== 'project' && startsRegion(node)) return planRegion(node, estimator);
  const planned = mapInputs(node, (input, i) => {
    const result = plan(input, observesInput(node, i, observed), estimator);
    if (node.kind === 'with' && i === 0) estimator.define(node.id, result);
    return result;
  });
  return planned.kind === 'join' ? planInPlace(planned, keepOrder, estimator) : planned;
}

function planRegion(root: Relation, estimator: Estimator): Relation {
  const region = collectRegion(root);
  if (region.inputs.length === 1 && root.kind === 'filter') {
    return mapInputs(root, (input) => plan(input, false, estimator));
  }
  const graph = buildGraph(region);
  const inputs = graph.inputs.map((input) => ({ ...input, relation: plan(input.relation, false, estimator) }));
  const planner = new JoinPlanner({ ...graph, inputs }, estimator);
  const joined = applyPredicates(planner.toRelation(searchJoinOrder(planner)), graph.last);
  return select(region.projections.reduce(extend, joined), root.columns);
}

function planInPlace(node: Join, keepOrder: boolean, estimator: Estimator): Join {
  const { type, left, right, mark } = node;
  const { keys, rest } = splitKeys(type, joinPredicates(node), idsOf(left.columns));
  const [a, b] = [left, right].map((input) => ({ ...estimator.estimate(input), payload: payloadOf(input.columns) }));
  const pairs = keys.length > 0 ? a.rows * b.rows * estimator.matching(a, b, keys, rest).keySelectivity : undefined;
  const build = keepOrder ? 'right' : chooseBuild(type, a, b, pairs).build;
  return join(type, left, right, { keys, condition: type === 'mark' ? and(rest) : allOf(rest), build, mark });
}
