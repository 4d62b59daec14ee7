import { type Expression, FALSE, TRUE } from '../../../ir/expressions.js';
import { join, type Relation } from '../../../ir/relations.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { extend } from '../plan/columns.js';
import { applyPredicates, argumentsOf, predicatesIn } from '../plan/predicates.js';
import { rewritingUp } from '../plan/rewriting.js';
import { type Rule } from '../rule.js';

/**
 * Turns a mark join into a semi join under a filter for its mark, and into an anti join under one for the negation.
 *
 * Guard: `where x not in (select y from u)` drops every row once a y is null, which an anti join would not.
 */
export const markToSemi: Rule = {
  name: 'mark_to_semi',
  rewrite: (root) =>
    rewritingUp(root, (node) => {
      if (node.kind !== 'filter') return node;
      let { input } = node;
      const kept = predicatesIn(node.condition).filter((predicate) => {
        const before = input;
        input = absorb(input, predicate);
        return input === before;
      });
      return input === node.input ? node : applyPredicates(input, kept);
    }),
};

function absorb(relation: Relation, predicate: Expression): Relation {
  const negated = argumentsOf('not', predicate)?.[0];
  const tested = negated ?? predicate;
  if (tested.kind !== 'column') return relation;
  const visit = (node: Relation): Relation => {
    if (!node.columns.some(({ id }) => id === tested.id)) return node;
    if (node.kind === 'join' && node.mark?.id === tested.id) {
      if (negated && (node.keys.some(({ nulls }) => nulls === 'unknown') || node.condition.type.nullable)) return node;
      const keys = node.keys.map((key) => (key.nulls === 'unknown' ? { ...key, nulls: 'differ' as const } : key));
      const joined = join(negated ? 'anti' : 'semi', node.left, node.right, { keys, condition: node.condition });
      return extend(joined, [{ column: node.mark, expression: negated ? FALSE : TRUE }]);
    }
    if (node.kind === 'join') {
      if (node.type === 'full') return node;
      return mapInputs(node, (input, side) => (side === 0 || node.type === 'inner' ? visit(input) : input));
    }
    return node.kind === 'filter' || node.kind === 'project' || node.kind === 'with' ? mapInputs(node, visit) : node;
  };
  return visit(relation);
}
