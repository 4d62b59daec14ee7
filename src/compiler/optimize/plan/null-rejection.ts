import type { Expression } from '../../../ir/expressions.js';
import { argumentsOf, testedForTruth } from './predicates.js';

/** Columns that are not null in any row for which the predicate is true. */
export function nullRejectedBy(predicate: Expression): readonly number[] {
  if (predicate.kind === 'and') return predicate.operands.flatMap(nullRejectedBy);
  if (predicate.kind === 'or') return common(predicate.operands.map(nullRejectedBy));
  const tested = testedForTruth(predicate);
  if (tested) return nullRejectedBy(tested);
  const negated = argumentsOf('not', predicate);
  const present = argumentsOf('is_not_null', predicate) ?? (negated && argumentsOf('is_null', negated[0]));
  return strictIn(present?.[0] ?? predicate);
}

/** Columns whose being null makes the expression null. */
export function strictIn(expression: Expression): readonly number[] {
  switch (expression.kind) {
    case 'column':
      return [expression.id];
    case 'call':
      return expression.fn.acceptsNull ? [] : expression.args.flatMap(strictIn);
    case 'in':
      return expression.values.length === 0 ? [] : strictIn(expression.input);
    case 'try':
      return strictIn(expression.input);
    case 'and':
    case 'or':
      return common(expression.operands.map(strictIn));
    default:
      return [];
  }
}

function common(lists: readonly (readonly number[])[]): readonly number[] {
  return lists.reduce((kept, list) => kept.filter((id) => list.includes(id)));
}
