import type { Expression } from '../../ir/expressions.js';
import type { ScalarFunction } from '../../ir/functions.js';
import { withNullable } from '../../ir/types.js';

export const notNullFunction: ScalarFunction = {
  name: 'not_null',
  id: 'not_null',
  acceptsNull: true,
  canFail: () => false,
  implement: () => (args) => args[0],
};

/** The same value with a required type, for a branch that is taken only where it is not null. */
export function knownNotNull(input: Expression): Expression {
  if (!input.type.nullable) return input;
  return { kind: 'call', fn: notNullFunction, args: [input], options: {}, type: withNullable(input.type, false) };
}
