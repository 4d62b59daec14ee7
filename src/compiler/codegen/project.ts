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
      context.bindPortably(column.id, (reader) => reader.column(expression.id));
    } else if (!outlines) {
      const datum = emitValue(context, expression);
      context.bind(column.id, () => datum);
    }
  }
  for (const some of outlines ? inParts(computed) : []) {
    const part = outline(context, (inner) => {
      for (const { column, expression } of some)
        inner.bindPortably(column.id, stash(inner, emitValue(inner, expression)));
      return some.map(({ column }) => inner.bindingOf(column.id).load);
    });
    some.forEach(({ column }, i) => context.bindPortably(column.id, (reader) => part.result()[i](reader)));
  }
}
