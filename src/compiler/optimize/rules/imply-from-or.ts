import { and, type Expression, or } from '../../../ir/expressions.js';
import { endsStep } from '../../../ir/list-steps.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { canFail } from '../../../ir/walk-expression.js';
import { type IdSet, idsOf, readsOnly } from '../plan/columns.js';
import { joinPredicates, withoutRepeats } from '../plan/predicates.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
import { sinkPredicates } from '../plan/sink-predicates.js';
import type { Rule } from '../rule.js';

/**
 * From `(a.x = 1 and b.y = 2) or (a.x = 3 and b.y = 4)` on a join, filters a by `a.x = 1 or a.x = 3`, and b likewise.
 *
 * Guard: `(a.x = 1 and b.y = 2) or b.y = 4` says nothing of a, since one branch holds for any row of it.
 */
export const implyFromOr: Rule = { name: 'imply_from_or', rewrite: visit };

function visit(node: Relation): Rewriting {
  if (node.kind !== 'join' || node.type === 'full' || node.type === 'mark') return mappingInputs(node, visit);
  const alternatives = joinPredicates(node).filter(({ kind }) => kind === 'or');
  if (alternatives.length === 0) return mappingInputs(node, visit);
  return mappingInputs(node, (input, side) => {
    const preserved = side === 0 && node.type !== 'inner' && node.type !== 'semi';
    return preserved ? visit(input) : filterInput(input, alternatives);
  });
}

function* filterInput(input: Relation, alternatives: readonly Expression[]): Rewriting {
  return yield visit(yield sinkPredicates(input, yield* implied(alternatives, idsOf(input.columns))));
}

/** Predicates over these columns alone that are true whenever all the given ones are. */
function* implied(predicates: readonly Expression[], ids: IdSet, found: Expression[] = []): Steps<Expression[]> {
  for (const [i, predicate] of predicates.entries()) {
    if (predicate.kind === 'and') yield* implied(predicate.operands, ids, found);
    else if (predicate.kind === 'or') found.push(...(yield* impliedByAny(predicate.operands, ids)));
    else if (readsOnly(predicate, ids) && !canFail(predicate)) found.push(predicate);
    if (endsStep(i)) yield;
  }
  return found;
}

function* impliedByAny(operands: readonly Expression[], ids: IdSet): Steps<Expression[]> {
  const branches: Expression[] = [];
  for (const [i, operand] of operands.entries()) {
    const branch = yield* implied([operand], ids);
    if (branch.length === 0) return [];
    branches.push(and(branch));
    if (endsStep(i)) yield;
  }
  return [or(yield* withoutRepeats(branches))];
}
