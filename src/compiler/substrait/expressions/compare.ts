import type { Expression } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { call } from '../../../kernels/calls.js';
import { typedAlike } from '../dialect/untyped-null.js';

/** A comparison that a construct implies, such as the equality in IN. */
export function compare(name: string, left: Expression, right: Expression, place: string): Expression {
  return call(name, typedAlike([left, right]), { place });
}

/** Binds one operand and then the other, and compares them. */
export function* equality(left: Steps<Expression>, right: Steps<Expression>, place: string): Steps<Expression> {
  return compare('equal', yield* left, yield* right, place);
}
