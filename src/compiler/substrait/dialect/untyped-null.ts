import { type Column, columnRef, type Expression, literal } from '../../../ir/expressions.js';
import { type DataType, simpleType } from '../../../ir/types.js';
import { select } from '../../lower/select.js';
import { passDaysOn } from './interval-days.js';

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

const untypedColumns = new WeakSet<Column>();

/** Like `select`, and remembers the columns that it fills with the untyped null. */
export const selectUntyped: typeof select = (ids, input, expressions, names) => {
  const selected = select(ids, input, expressions, names);
  for (const [i, column] of selected.columns.entries()) if (expressions[i] === UNTYPED_NULL) untypedColumns.add(column);
  for (const [i, column] of selected.columns.entries()) passDaysOn(expressions[i], column);
  return selected;
};

export function columnOrUntypedNull(column: Column): Expression {
  return untypedColumns.has(column) ? UNTYPED_NULL : passDaysOn(column, columnRef(column));
}
