import type { Expression } from '../../ir/expressions.js';
import { type DataType, formatType, isText, sameType } from '../../ir/types.js';
import { cast, commonType } from '../../kernels/coerce.js';
import type { Dialect } from './dialect/dialect.js';
import { typedAlike } from './dialect/untyped-null.js';
import { invalid } from './plan-errors.js';

/** Converts expressions that should have one type to their common type. `what` names them in an error. */
export function unify(written: readonly Expression[], what: string, place: string, dialect: Dialect): Expression[] {
  const expressions = typedAlike(written);
  const types = expressions.map(({ type }) => type);
  const type = unifiedType(types, what, place, dialect);
  return expressions.map((expression) => cast(expression, type, place));
}

export function unifiedType(types: readonly DataType[], what: string, place: string, dialect: Dialect): DataType {
  const type = commonType(types);
  if (type === undefined) {
    throw invalid(`${what} differ in type`, place, [...new Set(types.map(formatType))].join(' and '), 'one type');
  }
  if (!types.every((other) => sameType(other, type))) dialect.note(types.every(isText) ? 'textKinds' : 'mixedTypes');
  return type;
}
