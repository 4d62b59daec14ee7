import type { Expression } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { call } from '../../../kernels/calls.js';
import type { Context } from '../context.js';
import { profiledCall } from '../dialect/apply-profile.js';
import { typedAlike } from '../dialect/untyped-null.js';

/** A comparison that a construct implies, such as the equality in IN. It means what the producer's call would. */
export function compare(
  name: string,
  left: Expression,
  right: Expression,
  place: string,
  context: Context,
): Expression {
  const { dialect, ids, limits } = context;
  const { resolve } = context.parameters;
  const plain = {
    name,
    written: name,
    args: typedAlike([left, right]),
    enums: [],
    options: {},
    place,
    limits,
    resolve,
  };
  const meant = profiledCall(plain, 'scalars', dialect, ids);
  return meant?.whole ?? call(meant?.name ?? name, (meant ?? plain).args, { options: meant?.options, place });
}

/** Binds one operand and then the other, and compares them. */
export function* equality(
  left: Steps<Expression>,
  right: Steps<Expression>,
  place: string,
  context: Context,
): Steps<Expression> {
  return compare('equal', yield* left, yield* right, place, context);
}
