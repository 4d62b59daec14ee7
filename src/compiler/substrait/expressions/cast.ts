import {
  type Expression_Cast,
  Expression_Cast_FailureBehavior as FailureBehavior,
} from '../../../gen/substrait/algebra_pb.js';
import type { Expression } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { unshare } from '../../lower/repeatable.js';
import { tryConverting } from '../../lower/try-cast.js';
import { bindType } from '../bind-type.js';
import { bindValue, type Scope } from '../context.js';
import { meaningSite } from '../dialect/apply-profile.js';
import { typedAs } from '../dialect/untyped-null.js';
import { badChoice } from '../plan-errors.js';

export function* bindCast(message: Expression_Cast, place: string, scope: Scope): Steps<Expression> {
  const { failureBehavior: behavior } = message;
  if (!(behavior in FailureBehavior)) throw badChoice('failure behaviour', behavior, `${place}.failureBehavior`);
  if (behavior === FailureBehavior.UNSPECIFIED) scope.context.dialect.note('castFailure');
  const type = bindType(message.type, `${place}.type`, scope.context);
  const input = typedAs(yield* bindValue(message.input, `${place}.input`, scope), type);
  const { dialect, ids, parameters } = scope.context;
  const site = meaningSite(dialect, ids, parameters.resolve, behavior === FailureBehavior.RETURN_NULL);
  const convert = (value: Expression): Expression => site.cast(value, type, place);
  const result = site.castsToNull ? tryConverting(ids, input, convert) : convert(input);
  return yield* unshare(result, [input], () => bindValue(message.input, `${place}.input`, scope));
}
