import type { Accumulator } from '../../ir/functions.js';
import { type DataType, isNumeric } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';

/** Combines the non-null values of the first argument pairwise. Without any, the result is null. */
export function fold(
  combine: (earlier: Value, later: Value) => Value,
  finish = (value: Value): Value => value,
): Accumulator<Value> {
  const merge = (state: Value, later: Value): Value =>
    state === null ? later : later === null ? state : combine(state, later);
  return {
    create: () => null,
    update: (state, [value]) => merge(state, value),
    merge,
    finish: (state) => (state === null ? null : finish(state)),
  };
}

/** A declared numeric type wins over a derived one. */
export function declaredNumberOr(derived: DataType, declared: DataType | undefined): DataType {
  return declared && isNumeric(declared) && isNumeric(derived) ? declared : derived;
}
