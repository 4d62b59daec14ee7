import { newColumn } from '../../ir/column-ids.js';
import type { Expression } from '../../ir/expressions.js';
import { type Assignment, passThrough, project, type Relation } from '../../ir/relations.js';
import type { UserFunctions } from '../../kernels/user-functions.js';

/** One declaration, with its inputs bound. The names of their columns are those that the user sees. */
export interface NodeScope {
  readonly options: unknown;
  readonly inputs: readonly Relation[];
  readonly functions: UserFunctions;
  readonly place: string;
}

export interface NodeResult {
  readonly relation: Relation;
  /** The options on one line. */
  readonly description: string;
}

export interface Named {
  readonly name: string;
  readonly expression: Expression;
}

/** A relation with exactly these columns. Unlike `select`, it gives a renamed column a new identity. */
export function selectNamed(input: Relation, outputs: readonly Named[]): Relation {
  const unused = new Map(input.columns.map((column) => [column.id, column]));
  const assignments = outputs.map(({ name, expression }): Assignment => {
    const column = expression.kind === 'column' ? unused.get(expression.id) : undefined;
    if (column?.name !== name) return { column: newColumn(name, expression.type), expression };
    unused.delete(column.id);
    return passThrough(column);
  });
  const unchanged =
    outputs.length === input.columns.length && assignments.every((to, i) => to.column === input.columns[i]);
  return unchanged ? input : project(input, assignments);
}
