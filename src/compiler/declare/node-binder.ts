import type { ColumnIds } from '../../ir/column-ids.js';
import type { Column, Expression } from '../../ir/expressions.js';
import { forEachSteps, mapSteps } from '../../ir/list-steps.js';
import { type Assignment, passThrough, project, type Relation } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import type { Binding } from './binding.js';

/** One declaration, with its inputs bound. The names of their columns are those that the user sees. */
export interface NodeScope {
  readonly options: unknown;
  readonly inputs: readonly Relation[];
  readonly binding: Binding;
  readonly place: string;
}

export interface NodeResult {
  readonly relation: Relation;
  /** The options on one line. Few runs ask for it, and it is as long as they are. */
  describe(): string;
}

export interface Named {
  readonly name: string;
  readonly expression: Expression;
}

/** A relation with exactly these columns. Unlike `select`, it gives a renamed column a new identity. */
export function* selectNamed(ids: ColumnIds, input: Relation, outputs: readonly Named[]): Steps<Relation> {
  const unused = new Map<number, Column>();
  yield* forEachSteps(input.columns, (column) => unused.set(column.id, column));
  const assignments = yield* mapSteps(outputs, ({ name, expression }): Assignment => {
    const column = expression.kind === 'column' ? unused.get(expression.id) : undefined;
    if (column?.name !== name) return { column: ids.column(name, expression.type), expression };
    unused.delete(column.id);
    return passThrough(column);
  });
  const unchanged =
    outputs.length === input.columns.length && assignments.every((to, i) => to.column === input.columns[i]);
  return unchanged ? input : project(input, assignments);
}
