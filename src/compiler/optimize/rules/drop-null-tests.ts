import type { Expression } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import { canFail } from '../../../ir/walk-expression.js';
import { inputsOf } from '../../../ir/walk-relation.js';
import { nullRejectedBy } from '../plan/null-rejection.js';
import { applyPredicates, argumentsOf, joinPredicates, predicatesIn } from '../plan/predicates.js';
import { mappingInputs, type Rewriting } from '../plan/rewriting.js';
import type { Rule } from '../rule.js';

/**
 * Drops `x is not null` from a filter when another of its predicates, or the join right above it, rejects a null x.
 *
 * Guard: in `where x is not null and 1 / y > 0 and x > 0`, the test keeps rows from the division, so it stays.
 */
export const dropNullTests: Rule = {
  name: 'drop_null_tests',
  rewrite: (root) => visit(root, []),
};

function* visit(node: Relation, rejectedAbove: readonly number[]): Rewriting {
  if (node.kind === 'join' && (node.type === 'inner' || node.type === 'semi')) {
    const predicates = inputsOf(node).some(testsForNull) ? joinPredicates(node) : [];
    const rejected = predicates.some(canFail) ? [] : predicates.flatMap(nullRejectedBy);
    return yield* mappingInputs(node, (input) => visit(input, rejected));
  }
  const result = yield* mappingInputs(node, (input) => visit(input, []));
  if (result.kind !== 'filter') return result;
  const predicates = predicatesIn(result.condition);
  const others = predicates.filter((predicate) => testedColumn(predicate) === undefined);
  if (others.length === predicates.length || others.some(canFail)) return result;
  const rejected = new Set<number | undefined>([...rejectedAbove, ...others.flatMap(nullRejectedBy)]);
  const kept = predicates.filter((predicate) => !rejected.has(testedColumn(predicate)));
  return kept.length === predicates.length ? result : applyPredicates(result.input, kept);
}

function testsForNull(node: Relation): boolean {
  return node.kind === 'filter' && predicatesIn(node.condition).some((each) => testedColumn(each) !== undefined);
}

function testedColumn(predicate: Expression): number | undefined {
  const input = argumentsOf('is_not_null', predicate)?.[0];
  return input?.kind === 'column' ? input.id : undefined;
}
