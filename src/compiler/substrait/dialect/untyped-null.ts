import { type Expression, literal } from '../../../ir/expressions.js';
import { type DataType, simpleType } from '../../../ir/types.js';

/** DuckDB's null with no type, known by identity. Where nothing around it has a type, it is an i32, as in DuckDB. */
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
