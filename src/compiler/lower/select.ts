import type { ColumnIds } from '../../ir/column-ids.js';
import { columnRef, type Expression } from '../../ir/expressions.js';
import { type Assignment, passThrough, project, type Relation } from '../../ir/relations.js';

/**
 * A relation whose columns are these expressions over `input`, in order. A column of the input keeps its id the
 * first time it is chosen. An expression that is listed twice is computed once.
 */
export function select(
  ids: ColumnIds,
  input: Relation,
  expressions: readonly Expression[],
  names: readonly string[] = [],
): Relation {
  const { columns } = input;
  const isOwnColumn = (expression: Expression, i: number): boolean =>
    expression.kind === 'column' && expression.id === columns[i].id;
  if (expressions.length === columns.length && expressions.every(isOwnColumn)) return input;

  const distinct = [...new Set(expressions)];
  const computed = expressions.filter(({ kind }) => kind !== 'column');
  if (new Set(computed).size < computed.length) {
    const once = select(ids, input, distinct);
    const copies = expressions.map((expression) => columnRef(once.columns[distinct.indexOf(expression)]));
    return select(ids, once, copies, names);
  }

  const unused = new Map(columns.map((column) => [column.id, column]));
  const assign = (expression: Expression, i: number): Assignment => {
    const column = expression.kind === 'column' ? unused.get(expression.id) : undefined;
    if (column !== undefined) {
      unused.delete(column.id);
      return passThrough(column);
    }
    const name = names[i] ?? (expression.kind === 'column' ? expression.name : 'expr');
    return { column: ids.column(name, expression.type), expression };
  };
  return project(input, expressions.map(assign));
}
