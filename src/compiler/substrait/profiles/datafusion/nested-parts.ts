// Expressions that the meanings of nested values are put together from.
import { columnRef, conditional, type Expression, literal } from '../../../../ir/expressions.js';
import type { DataType, ListType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { higherOrderCall } from '../../../../kernels/lambda-calls.js';
import { I64 } from '../../../../kernels/parameters.js';
import type { MeaningSite } from '../../dialect/profile.js';

export function integer(value: number): Expression {
  return literal(BigInt(value), I64);
}

export function listOf(element: DataType): ListType {
  return { kind: 'list', element, nullable: false };
}

/** One of the functions that take a list and a lambda. */
export function overElements(
  name: 'transform' | 'filter',
  list: Expression,
  { ids }: MeaningSite,
  body: (element: Expression) => Expression,
): Expression {
  const element = ids.column('x', (list.type as ListType).element);
  return higherOrderCall(ids, name, list, { parameters: [element], body: body(columnRef(element)) });
}

export function nullWhere(when: Expression, otherwise: Expression): Expression {
  return conditional([{ when, then: literal(null, otherwise.type) }], otherwise);
}

/** Null where `input` is. */
export function unlessNull(input: Expression, result: Expression): Expression {
  return input.type.nullable ? nullWhere(call('is_null', [input]), result) : result;
}
