import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { Expression } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { HIGHER_ORDER_NAMES } from '../../../kernels/higher-order.js';
import { isSteps } from '../../bind/pace.js';
import { handlerFor, type Handlers, type Scope } from '../context.js';
import { profiledName } from '../dialect/apply-profile.js';
import { rare } from '../load-binders.js';
import { unsupported } from '../plan-errors.js';
import { noSuchDetached } from '../wire/attach-detached.js';
import { bindScalarFunction } from './calls.js';
import { bindCast } from './cast.js';
import { bindIfThen, bindSwitch } from './conditionals.js';
import { bindFieldReference, columnReferredTo } from './field-reference.js';
import { bindMultiOrList, bindSingularOrList } from './in-lists.js';
import { bindLiteral } from './literal.js';
import { bindNested } from './nested.js';
import { bindContextVariable, bindDynamicParameter } from './parameters.js';
import { bindSubquery } from './subquery.js';

const bindListCall = rare(({ bindHigherOrder }) => bindHigherOrder);

export const EXPRESSIONS: Handlers<
  proto.Expression['rexType'],
  [place: string, scope: Scope],
  Expression | Steps<Expression>
> = {
  literal: (literal, place, { context }) => bindLiteral(literal, place, context),
  selection: (reference, place, scope) =>
    columnReferredTo(reference, scope) ?? bindFieldReference(reference, place, scope),
  scalarFunction: (message, place, scope) =>
    (takesLambda(message, place, scope) ? bindListCall : bindScalarFunction)(message, place, scope),
  windowFunction: rare(({ bindWindowFunction }) => bindWindowFunction),
  ifThen: bindIfThen,
  switchExpression: bindSwitch,
  singularOrList: bindSingularOrList,
  multiOrList: bindMultiOrList,
  cast: bindCast,
  nested: bindNested,
  lambda: refuseLambda,
  namedLambdaReference: refuseLambda,
  lambdaInvocation: rare(({ bindLambdaInvocation }) => bindLambdaInvocation),
  subquery: bindSubquery,
  detachedExpressionOrdinal(ordinal, place) {
    throw noSuchDetached(ordinal, place);
  },
  dynamicParameter: bindDynamicParameter,
  executionContextVariable: bindContextVariable,
};

export function* bindExpression({ rexType }: proto.Expression, place: string, scope: Scope): Steps<Expression> {
  const handler = handlerFor(EXPRESSIONS, rexType, 'expression', place);
  const { dialect, extensions, size, pace } = scope.context;
  if (pace.isDue()) yield;
  const parent = dialect.place;
  dialect.place = `${place}.${rexType.case}`;
  size.enter(place);
  const result = handler(rexType.value, dialect.place, scope);
  const expression = isSteps(result) ? yield* result : result;
  size.leave();
  size.checkExpanded(expression, place);
  dialect.noteLosses(dialect.place, (loss) =>
    loss.expression?.(rexType, expression, (anchor) => extensions.functionAt(anchor, place).written),
  );
  dialect.place = parent;
  return expression;
}

/** A lambda anywhere but in a call. No column can hold a function. */
function refuseLambda(_: unknown, place: string): never {
  throw unsupported('a lambda that is neither invoked nor the argument of a list function', place);
}

function takesLambda(message: proto.Expression_ScalarFunction, place: string, { context }: Scope): boolean {
  const { name, functions } = context.extensions.functionAt(message.functionReference, place);
  const isLambda = ({ argType }: proto.FunctionArgument): boolean =>
    argType.case === 'value' && argType.value.rexType.case === 'lambda';
  const ours = message.arguments.some(isLambda) ? profiledName(name, context.dialect) : name;
  return !functions && HIGHER_ORDER_NAMES.includes(ours);
}
