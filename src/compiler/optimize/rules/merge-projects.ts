import type { Expression } from '../../../ir/expressions.js';
import { endsStep, mapSteps } from '../../../ir/list-steps.js';
import { project, type Project, type Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { childrenOf } from '../../../ir/walk-expression.js';
import { definitionsOf, sizeOf, substitute } from '../plan/columns.js';
import { rewritingUp } from '../plan/rewriting.js';
import { type Rule } from '../rule.js';

/** Keeps a long chain of projections from becoming one very deep expression. */
const LARGEST_INLINED_EXPRESSION = 100;

/**
 * Makes one projection of two.
 *
 * Guards: `select y + y from (select f(x) as y from t)` would compute f twice, and
 * `select try(y) from (select 1 / x as y from t)` would hide the error.
 */
export const mergeProjects: Rule = {
  name: 'merge_projects',
  rewrite: (root) =>
    rewritingUp(root, (node) =>
      node.kind === 'project' && node.input.kind === 'project' ? merge(node, node.input) : node,
    ),
};

function* merge(upper: Project, lower: Project): Steps<Relation> {
  const definitions = definitionsOf(lower.assignments);
  const used = new Set<number>();
  const inlinable = (expression: Expression, underTry: boolean): boolean => {
    if (expression.kind !== 'column') {
      return childrenOf(expression).every((child) => inlinable(child, underTry || expression.kind === 'try'));
    }
    const definition = definitions.get(expression.id);
    if (!definition || definition.kind === 'column' || definition.kind === 'literal') return true;
    if (underTry || used.has(expression.id)) return false;
    used.add(expression.id);
    return sizeOf(definition) <= LARGEST_INLINED_EXPRESSION;
  };
  for (const [i, { expression }] of upper.assignments.entries()) {
    if (!inlinable(expression, false)) return upper;
    if (endsStep(i)) yield;
  }
  return project(
    lower.input,
    yield* mapSteps(upper.assignments, ({ column, expression }) => ({
      column,
      expression: substitute(expression, definitions),
    })),
  );
}
