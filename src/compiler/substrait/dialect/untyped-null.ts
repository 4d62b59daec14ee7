import { columnRef, type Expression, literal } from '../../../ir/expressions.js';
import type { Relation } from '../../../ir/relations.js';
import { type DataType, simpleType } from '../../../ir/types.js';

/** A null with no type, or of Arrow's null type, known by identity. Where nothing around it has a type, it is an i32. */
export const UNTYPED_NULL: Expression = literal(null, simpleType('i32'));

export function typedAs(expression: Expression, type: DataType): Expression {
  return expression === UNTYPED_NULL ? literal(null, type) : expression;
}

/** Gives each untyped null the type of the first expression that has one. */
export function typedAlike(expressions: readonly Expression[]): readonly Expression[] {
  if (!expressions.includes(UNTYPED_NULL)) return expressions;
  const model = expressions.find((expression) => expression !== UNTYPED_NULL) ?? UNTYPED_NULL;
  return expressions.map((expression) => typedAs(expression, model.type));
}

/** A column of a relation as an expression: the untyped null where projections fill it with that. */
export function columnOrUntypedNull(relation: Relation, position: number): Expression {
  const column = columnRef(relation.columns[position]);
  let source: Expression | undefined = column;
  for (let node = relation; node.kind === 'project' && source?.kind === 'column'; node = node.input) {
    const id: number = source.id;
    source = node.assignments.find(({ column }) => column.id === id)?.expression;
  }
  return source === UNTYPED_NULL ? source : column;
}
