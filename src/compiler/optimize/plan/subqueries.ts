import type { Expression, Subquery } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import { childrenOf, hasSubquery, mapChildren } from '../../../ir/walk-expression.js';
import { expressionsOf, inputsOf, mapExpressions, mapInputs } from '../../../ir/walk-relation.js';
import type { Substitution } from './columns.js';

/** Calls `visit` for the relation and every relation in it, also those inside subqueries. */
export function forEachRelation(relation: Relation, visit: (relation: Relation) => void): void {
  visit(relation);
  for (const input of inputsOf(relation)) forEachRelation(input, visit);
  for (const expression of expressionsOf(relation)) {
    for (const subquery of subqueriesIn(expression)) forEachRelation(subquery.relation, visit);
  }
}

/** A lateral join counts as one. */
export function holdsSubqueries(node: Relation): boolean {
  if (node.kind === 'join' && node.lateral) return true;
  return expressionsOf(node).some(hasSubquery) || inputsOf(node).some(holdsSubqueries);
}

/** Whether the relation of any subquery in the expression reads a column of `outer`. */
export function isCorrelated(expression: Expression, outer: Relation): boolean {
  const mentioned = new Set<number>();
  for (const { relation } of subqueriesIn(expression)) columnsMentionedBy(relation, mentioned);
  return outer.columns.some(({ id }) => mentioned.has(id));
}

/** Every column that the expression reads, also inside its subqueries. */
export function columnsMentioned(expression: Expression, ids = new Set<number>()): Set<number> {
  if (expression.kind === 'column') ids.add(expression.id);
  if ('relation' in expression) columnsMentionedBy(expression.relation, ids);
  for (const child of childrenOf(expression)) columnsMentioned(child, ids);
  return ids;
}

/** Every column that any expression in the relation reads. */
export function columnsMentionedBy(relation: Relation, ids = new Set<number>()): Set<number> {
  for (const expression of expressionsOf(relation)) columnsMentioned(expression, ids);
  for (const input of inputsOf(relation)) columnsMentionedBy(input, ids);
  return ids;
}

/** Replaces the relation of a subquery. Any other expression comes back as it is. */
export function mapSubquery(expression: Expression, map: (relation: Relation) => Relation): Expression {
  if (!('relation' in expression)) return expression;
  const relation = map(expression.relation);
  return relation === expression.relation ? expression : { ...expression, relation };
}

/** Replaces references to columns that the expression does not define itself, also inside its subqueries. */
export function substituteEverywhere(root: Expression, substitution: Substitution): Expression {
  const visitRelation = (relation: Relation): Relation => mapExpressions(mapInputs(relation, visitRelation), visit);
  const visit = (expression: Expression): Expression =>
    expression.kind === 'column'
      ? (substitution.get(expression.id) ?? expression)
      : mapChildren(mapSubquery(expression, visitRelation), visit);
  return visit(root);
}

function subqueriesIn(expression: Expression): readonly Subquery[] {
  if (!hasSubquery(expression)) return [];
  const nested = childrenOf(expression).flatMap(subqueriesIn);
  return 'relation' in expression ? [expression, ...nested] : nested;
}
