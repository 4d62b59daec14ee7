import { type Column, columnRef, type Expression, type Literal, literal } from '../../../ir/expressions.js';
import { type DataType, simpleType, withNullable } from '../../../ir/types.js';
import { select } from '../../lower/select.js';
import { passDaysOn } from './interval-days.js';

/** A null with no type, or of Arrow's null type, known by identity. Where nothing around it has a type, it is an i32. */
export const UNTYPED_NULL: Expression = literal(null, simpleType('i32'));

export function typedAs(expression: Expression, type: DataType): Expression {
  if (expression === UNTYPED_NULL) return literal(null, type);
  if (!isUntypedList(expression)) return expression;
  const filled = filledIn(expression.type, type);
  return filled ? literal(expression.value, filled) : expression;
}

/** The type of an untyped list with the other's elements, unless that has fewer levels of lists. */
function filledIn(untyped: DataType, other: DataType): DataType | undefined {
  if (untyped.kind !== 'list') return withNullable(other, true);
  const element = other.kind === 'list' ? filledIn(untyped.element, other.element) : undefined;
  return element && { ...untyped, element };
}

/** A literal such as `[]` or `[null]`, whose innermost elements have the null type. */
function isUntypedList(expression: Expression): expression is Literal {
  const innermost = (type: DataType): DataType => (type.kind === 'list' ? innermost(type.element) : type);
  const { kind, type } = expression;
  return kind === 'literal' && type.kind === 'list' && innermost(type) === UNTYPED_NULL.type;
}

/** Gives each untyped null or list the type of the first expression that has one. */
export function typedAlike(expressions: readonly Expression[]): readonly Expression[] {
  const isUntyped = (expression: Expression): boolean => expression === UNTYPED_NULL || isUntypedList(expression);
  if (!expressions.some(isUntyped)) return expressions;
  const model = expressions.find((each) => !isUntyped(each)) ?? expressions.find(isUntypedList) ?? UNTYPED_NULL;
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
