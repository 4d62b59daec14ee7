import { join, type Join, type Relation } from '../../../ir/relations.js';
import { select } from '../plan/columns.js';
import { nullRejectedBy, strictIn } from '../plan/null-rejection.js';
import { joinPredicates } from '../plan/predicates.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
import { relationsIn } from '../plan/walk-steps.js';
import type { Rule } from '../rule.js';

/**
 * Stops an outer join from padding rows that a predicate above it rejects.
 *
 * Guard: `from a left join b on a.k = b.k where coalesce(b.y, 0) = 0` keeps the padded rows, and so the left join.
 */
export const outerToInner: Rule = {
  name: 'outer_to_inner',
  *rewrite(root): Rewriting {
    const pads = (node: Relation): boolean => node.kind === 'join' && (node.type === 'left' || node.type === 'full');
    return (yield* relationsIn(root)).some(pads) ? yield visit(root, []) : root;
  },
};

/** A row with a null in any of the `rejected` columns makes no difference to the result. */
function visit(node: Relation, rejected: readonly number[]): Rewriting {
  switch (node.kind) {
    case 'filter':
      return mappingInputs(node, (input) => visit(input, [...rejected, ...nullRejectedBy(node.condition)]));
    case 'project':
    case 'aggregate': {
      const ids = new Set(rejected);
      const assignments = node.kind === 'project' ? node.assignments : node.keys;
      const below = assignments.flatMap(({ column, expression }) => (ids.has(column.id) ? strictIn(expression) : []));
      return mappingInputs(node, (input) => visit(input, below));
    }
    case 'order_by':
      return mappingInputs(node, (input) => visit(input, rejected));
    case 'with':
      return mappingInputs(node, (input, i) => visit(input, i === 0 ? [] : rejected));
    case 'join':
      return visitJoin(node, rejected);
    default:
      return mappingInputs(node, (input) => visit(input, []));
  }
}

function* visitJoin(node: Join, rejected: readonly number[]): Rewriting {
  return select(yield visitInputs(strengthen(node, new Set(rejected)), rejected), node.columns);
}

function visitInputs(node: Join, rejected: readonly number[]): Rewriting {
  const { type } = node;
  if (type === 'full' || type === 'mark') {
    return mappingInputs(node, (input, side) => visit(input, type === 'mark' && side === 0 ? rejected : []));
  }
  const own = joinPredicates(node).flatMap(nullRejectedBy);
  const both = [...rejected, ...own];
  const [left, right] = type === 'inner' || type === 'semi' ? [both, both] : [rejected, own];
  return mappingInputs(node, (input, side) => visit(input, side === 0 ? left : right));
}

function strengthen(node: Join, rejected: ReadonlySet<number>): Join {
  if (node.type !== 'left' && node.type !== 'full') return node;
  const [needsLeft, needsRight] = [node.left, node.right].map(({ columns }) =>
    columns.some(({ id }) => rejected.has(id)),
  );
  if (needsRight && (needsLeft || node.type === 'left')) return join('inner', node.left, node.right, node);
  if (node.type === 'left' || !(needsLeft || needsRight)) return node;
  if (needsLeft) return join('left', node.left, node.right, node);
  const keys = node.keys.map(({ left, right, nulls }) => ({ left: right, right: left, nulls }));
  return join('left', node.right, node.left, { keys, condition: node.condition });
}
