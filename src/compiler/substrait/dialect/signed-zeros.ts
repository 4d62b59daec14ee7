// DataFusion finds -0 equal to 0, but sorts it first, and gives it a window partition of its own.
import { type Expression, literal } from '../../../ir/expressions.js';
import type { SortKey } from '../../../ir/relations.js';
import { isFloat } from '../../../ir/types.js';
import { hasSubquery } from '../../../ir/walk-expression.js';
import { call } from '../../../kernels/calls.js';
import type { Dialect } from './dialect.js';

export function sortsBySign(keys: readonly SortKey[], dialect: Dialect): SortKey[] {
  return keys.flatMap((key) => withSign(key.expression, dialect).map((expression) => ({ ...key, expression })));
}

/** The key that the group of both zeros outputs is 0, whichever came first. */
export function groupKey(key: Expression, { traits }: Dialect): Expression {
  if (!traits.ordersZeros || !isFloat(key.type)) return key;
  return call('add', [key, literal(0, { ...key.type, nullable: false })]);
}

/** A key and, for a float, its reciprocal, which breaks no tie but that between the zeros. */
export function withSign(key: Expression, { traits }: Dialect): Expression[] {
  if (!traits.ordersZeros || !isFloat(key.type) || hasSubquery(key)) return [key];
  return [key, call('divide', [literal(1, { ...key.type, nullable: false }), key])];
}
