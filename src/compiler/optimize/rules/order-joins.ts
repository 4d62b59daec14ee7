import { and } from '../../../ir/expressions.js';
import { join, type Join, type Relation, type With } from '../../../ir/relations.js';
import type { Estimator } from '../cost/estimator.js';
import { chooseBuild, payloadOf } from '../cost/join-model.js';
import { buildGraph, type GraphInput } from '../joins/join-graph.js';
import { JoinPlanner } from '../joins/join-planner.js';
import { collectRegion, startsRegion } from '../joins/join-region.js';
import { searchJoinOrder } from '../joins/search-join-order.js';
import { splitKeys } from '../joins/split-keys.js';
import { extend, idsOf, select } from '../plan/columns.js';
import { allOf, applyPredicates, joinPredicates } from '../plan/predicates.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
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

function* plan(node: Relation, observed: boolean, estimator: Estimator): Rewriting {
  const isRegion = node.kind !== 'project' && startsRegion(node);
  const keepOrder = observed && (isRegion || node.kind === 'join') && isOrdered(node);
  if (isRegion && !keepOrder) return yield* planRegion(node, estimator);
  const planned = yield* mappingInputs(node, (input, i) =>
    node.kind === 'with' && i === 0
      ? planDefinition(node, estimator)
      : plan(input, observesInput(node, i, observed), estimator),
  );
  if (planned.kind !== 'join') return planned;
  for (const input of [planned.left, planned.right]) yield estimator.estimating(input);
  return planInPlace(planned, keepOrder, estimator);
}

function* planDefinition({ id, definition }: With, estimator: Estimator): Rewriting {
  const planned = yield plan(definition, false, estimator);
  estimator.define(id, planned);
  return planned;
}

function* planRegion(root: Relation, estimator: Estimator): Rewriting {
  const region = collectRegion(root);
  if (region.inputs.length === 1 && root.kind === 'filter') {
    return yield* mappingInputs(root, (input) => plan(input, false, estimator));
  }
  const graph = yield* buildGraph(region);
  const inputs: GraphInput[] = [];
  for (const { relation, attachment } of graph.inputs)
    inputs.push({ relation: yield plan(relation, false, estimator), attachment });
  for (const { relation } of inputs) yield estimator.estimating(relation);
  const planner = new JoinPlanner({ ...graph, inputs }, estimator);
  const joined = applyPredicates(planner.toRelation(yield* searchJoinOrder(planner)), graph.last);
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
