import type { Assignment } from '../../ir/relations.js';
import { emitValue } from './expressions.js';
import { inParts, isLong, outline, stash } from './outline.js';
import type { PipelineContext } from './pipeline-context.js';

/** Computes the assignments in order. A column that is only passed on is loaded where it is used. */
export function emitProject(context: PipelineContext, assignments: readonly Assignment[]): void {
  const computed = assignments.filter(({ expression }) => expression.kind !== 'column');
  const outlines = isLong(computed);
  for (const { column, expression } of assignments) {
    if (expression.kind === 'column') {
      context.bind(column.id, () => emitValue(context, expression));
    } else if (!outlines) {
      const datum = emitValue(context, expression);
      context.bind(column.id, () => datum);
    }
  }
  for (const part of outlines ? inParts(computed) : []) {
    const values = outline(context, (inner) =>
      part.map(({ expression }) => stash(inner, emitValue(inner, expression))),
    );
    part.forEach(({ column }, i) => context.bind(column.id, () => values[i](context)));
  }
}
