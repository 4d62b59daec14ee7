import { MillraceError } from '../../ir/errors.js';
import { conditional, type Expression } from '../../ir/expressions.js';
import type { ScalarFunction } from '../../ir/functions.js';
import { withNullable } from '../../ir/types.js';

const failure: ScalarFunction = {
  name: '#fail',
  id: '#fail',
  canFail: () => true,
  implement:
    ({ options }) =>
    () => {
      throw new MillraceError('execution', options.reason);
    },
};

const present: ScalarFunction = {
  name: '#present',
  id: '#present',
  acceptsNull: true,
  canFail: () => true,
  implement:
    () =>
    ([value]) => {
      if (value === null) throw new MillraceError('execution', 'a required value is null');
      return value;
    },
};

export const assertionFunctions: readonly ScalarFunction[] = [failure, present];

/** The value where the condition is true, and an `execution` error elsewhere. */
export function checked(value: Expression, condition: Expression, reason: string, place?: string): Expression {
  const type = withNullable(value.type, false);
  const otherwise: Expression = { kind: 'call', fn: failure, args: [], options: { reason }, type, place };
  return conditional([{ when: condition, then: value }], otherwise);
}

/** The value under a type that is not nullable. A null is an error. */
export function notNull(value: Expression): Expression {
  return { kind: 'call', fn: present, args: [value], options: {}, type: withNullable(value.type, false) };
}
