import { type Expression, TRUE } from '../../ir/expressions.js';
import type { ExpressionMessage, RelMessage, Scope } from './context.js';
import { writeExpression } from './write-expression.js';

/** Outputs just these expressions over the input, whose columns are the scope's. */
export function projected(input: RelMessage, expressions: readonly Expression[], scope: Scope): RelMessage {
  const { columns } = scope;
  const isOwnColumn = (node: Expression, i: number): boolean => node.kind === 'column' && node.id === columns[i].id;
  if (expressions.length === columns.length && expressions.every(isOwnColumn)) return input;
  // A project needs an expression, even if it emits none.
  const written = (expressions.length > 0 ? expressions : [TRUE]).map((node) => writeExpression(node, scope));
  return projectMessages(input, columns.length, written, expressions.length);
}

/** Emits the first `count` expressions, and none of the `width` columns of the input. */
export function projectMessages(
  input: RelMessage,
  width: number,
  expressions: ExpressionMessage[],
  count = expressions.length,
): RelMessage {
  const outputMapping = Array.from({ length: count }, (_, i) => width + i);
  const common = { emitKind: { case: 'emit', value: { outputMapping } } } as const;
  return { relType: { case: 'project', value: { common, input, expressions } } };
}
