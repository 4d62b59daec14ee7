import { conjuncts } from '../../../ir/expressions.js';
import { type Filter, type Relation, values } from '../../../ir/relations.js';
import { predicatesIn } from '../plan/predicates.js';
import { rewritingUp, type Rewriting } from '../plan/rewriting.js';
import { sinkIntoJoin, sinkPredicates } from '../plan/sink-predicates.js';
import { type Rule } from '../rule.js';

/**
 * Moves each predicate of a filter or a join as far down as it can go.
 *
 * Guards: in `from a left join b on a.k = b.k where b.y is null`, the test must see the padded rows, and stays above.
 * In `from a join b on a.k = b.k where 1 / a.x > 0`, the division must not see the rows of a that have no match.
 */
export const pushFilters: Rule = {
  name: 'push_filters',
  rewrite: (root) =>
    rewritingUp(root, (node) => {
      if (node.kind === 'join') return sinkIntoJoin(node, []);
      return node.kind === 'filter' ? push(node) : node;
    }),
};

function* push(node: Filter): Rewriting {
  const predicates = predicatesIn(node.condition);
  if (predicates[0]?.kind === 'literal') return values(node.columns, []);
  const result = yield sinkPredicates(node.input, predicates);
  yield;
  return isSame(result, node) ? node : result;
}

function isSame(a: Relation, b: Relation): boolean {
  if (a === b) return true;
  if (a.kind !== 'filter' || b.kind !== 'filter') return false;
  const [first, second] = [conjuncts(a.condition), conjuncts(b.condition)];
  return first.length === second.length && first.every((item, i) => item === second[i]) && isSame(a.input, b.input);
}
