import { type Expression, literal } from '../../ir/expressions.js';
import type { SortKey } from '../../ir/relations.js';
import { simpleType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { hashPart, side } from '../../kernels/scalar/partitioning.js';

export const PART = simpleType('i32');

/** A number below `count` on which keys that are not distinct agree. Each `seed` gives another division. */
export function hashPartition(keys: readonly Expression[], count: number, seed: number): Expression {
  return {
    kind: 'call',
    fn: hashPart,
    args: keys,
    options: { count: `${count}`, seed: `${seed}` },
    type: PART,
  };
}

/** Negative, zero or positive as the key sorts before, with or after the value. */
export function sideOf({ expression, descending, nullsFirst }: SortKey, value: Value): Expression {
  const options = { ...(descending && { descending: 'TRUE' }), ...(nullsFirst && { nulls_first: 'TRUE' }) };
  return {
    kind: 'call',
    fn: side,
    args: [expression, literal(value, expression.type)],
    options,
    type: PART,
  };
}
