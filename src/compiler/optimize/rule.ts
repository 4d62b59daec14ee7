import type { Expression } from '../../ir/expressions.js';
import type { Limits } from '../../ir/limits.js';
import type { Relation } from '../../ir/relations.js';
import { mapChildren } from '../../ir/walk-expression.js';
import { mapExpressions, mapInputs } from '../../ir/walk-relation.js';
import type { Estimator } from './cost/estimator.js';
import type { IdSource } from './plan/id-source.js';
import type { Rewriting } from './plan/rewriting.js';
import { mapSubquery } from './plan/subqueries.js';

/** A rewrite of a whole plan. It keeps the root's column ids and their order. */
export interface Rule {
  readonly name: string;
  /** Returns `root` itself when the rule does not apply. */
  rewrite(root: Relation, context: RuleContext): Relation | Rewriting;
}

export interface RuleContext extends IdSource {
  /** Only for rules that run after the tables are prepared. */
  readonly estimator: Estimator;
  /** They bound the constants that are folded. */
  readonly limits: Limits;
}

/** Applies `step` to every node, inputs first. It does not enter subqueries. */
export function rewriteUp(root: Relation, step: (relation: Relation) => Relation): Relation {
  const visit = (relation: Relation): Relation => step(mapInputs(relation, visit));
  return visit(root);
}

/** Applies `step` to every expression other than columns and literals, children first, also inside subqueries. */
export function rewriteExpressions(root: Relation, step: (expression: Expression) => Expression): Relation {
  const visitRelation = (relation: Relation): Relation => mapExpressions(mapInputs(relation, visitRelation), visit);
  const visit = (expression: Expression): Expression =>
    expression.kind === 'column' || expression.kind === 'literal'
      ? expression
      : step(mapChildren(mapSubquery(expression, visitRelation), visit));
  return visitRelation(root);
}
