import { nodeCanFail } from '../../../compiler/optimize/plan/hazards.js';
import { forEachRelation } from '../../../compiler/optimize/plan/subqueries.js';
import type { Expression } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import { canFail, childrenOf, hasSubquery } from '../../../ir/walk-expression.js';
import { expressionsOf } from '../../../ir/walk-relation.js';

/**
 * Why compiled code might rightly fail where the interpreter does not. No input of a join guards another, so a key
 * or a subquery may be evaluated on rows that the interpreter never pairs.
 */
export function whyErrorMayBeAdded(root: Relation): string | undefined {
  let joins = false;
  let hasFallibleKey = false;
  let hasFallibleSubquery = false;
  const visit = (expression: Expression): void => {
    if (expression.kind === 'scalar_subquery') hasFallibleSubquery = true;
    if (expression.kind === 'any_subquery') {
      hasFallibleKey ||= holdsFallibleEquality(expression.condition);
      forEachRelation(expression.relation, (inner) => (hasFallibleSubquery ||= nodeCanFail(inner)));
    }
    childrenOf(expression).forEach(visit);
  };
  forEachRelation(root, (node) => {
    const expressions = expressionsOf(node);
    joins ||= node.kind === 'join' || expressions.some(hasSubquery);
    if (node.kind === 'join') hasFallibleKey ||= node.keys.some(({ left, right }) => canFail(left) || canFail(right));
    if (node.kind === 'join' || node.kind === 'filter') hasFallibleKey ||= expressions.some(holdsFallibleEquality);
    expressions.forEach(visit);
  });
  if (joins && hasFallibleKey) return 'a join key that can fail may be evaluated on rows that match nothing';
  return hasFallibleSubquery ? 'a subquery that can fail may be evaluated although no row needs it' : undefined;
}

function holdsFallibleEquality(expression: Expression): boolean {
  const isEquality = expression.kind === 'call' && ['equal', 'is_not_distinct_from'].includes(expression.fn.name);
  return isEquality ? canFail(expression) : childrenOf(expression).some(holdsFallibleEquality);
}
