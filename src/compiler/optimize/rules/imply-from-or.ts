import { and, type Expression, or } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import { canFail } from '../../../ir/walk-expression.js';
import { mapInputs } from '../../../ir/walk-relation.js';
import { type IdSet, idsOf, readsOnly } from '../plan/columns.js';
import { joinPredicates, withoutRepeats } from '../plan/predicates.js';
import { sinkPredicates } from '../plan/sink-predicates.js';
import type { Rule } from '../rule.js';

/**
 * From `(a.x = 1 and b.y = 2) or (a.x = 3 and b.y = 4)` on a join, filters a by `a.x = 1 or a.x = 3`, and b likewise.
 *
 * Guard: `(a.x = 1 and b.y = 2) or b.y = 4` says nothing of a, since one branch holds for any row of it.
 */
export const implyFromOr: Rule = { name: 'imply_from_or', rewrite: visit };

function visit(node: Relation): Relation {
  if (node.kind !== 'join' || node.type === 'full' || node.type === 'mark') return mapInputs(node, visit);
  const alternatives = joinPredicates(node).filter(({ kind }) => kind === 'or');
  return mapInputs(node, (input, side) => {
    const preserved = side === 0 && node.type !== 'inner' && node.type !== 'semi';
    if (preserved || alternatives.length === 0) return visit(input);
    const ids = idsOf(input.columns);
    const predicates = alternatives.flatMap((alternative) => implied(alternative, ids));
    return visit(sinkPredicates(input, predicates));
  });
}

/** Predicates over these columns alone that are true whenever the given one is. */
function implied(predicate: Expression, ids: IdSet): Expression[] {
  if (predicate.kind === 'and') return predicate.operands.flatMap((operand) => implied(operand, ids));
  if (predicate.kind !== 'or') return readsOnly(predicate, ids) && !canFail(predicate) ? [predicate] : [];
  const branches = predicate.operands.map((operand) => implied(operand, ids));
  return branches.some((branch) => branch.length === 0) ? [] : [or(withoutRepeats(branches.map(and)))];
}
