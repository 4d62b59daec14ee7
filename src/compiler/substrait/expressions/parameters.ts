import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { DynamicParameter } from '../../../gen/substrait/common_pb.js';
import type { Type } from '../../../gen/substrait/type_pb.js';
import { checkValue } from '../../../ir/check-value.js';
import type { Expression } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { type DataType, formatType, isText, sameType } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import type { ContextVariable } from '../../bind/placeholder.js';
import { constantValue } from '../../lower/constant-value.js';
import { bindKind, bindType } from '../bind-type.js';
import { type Context, handlerFor, type Handlers, type Scope } from '../context.js';
import { typedAs } from '../dialect/untyped-null.js';
import { invalid } from '../plan-errors.js';
import { bindLiteral } from './literal.js';

type Variable = proto.Expression_ExecutionContextVariable;

const VARIABLES: Handlers<Variable['executionContextVariableType'], [], [ContextVariable['kind'], Type['kind']]> = {
  currentTimestamp: (value) => ['current_timestamp', { case: 'precisionTimestampTz', value }],
  currentTimezone: (value) => ['current_timezone', { case: 'string', value }],
  currentDate: (value) => ['current_date', { case: 'date', value }],
};

export function* bindDynamicParameter(message: DynamicParameter, place: string, { context }: Scope): Steps<Expression> {
  const { types, resolve } = context.parameters;
  const reference = message.parameterReference;
  const type = bindType(message.type, `${place}.type`, context);
  const first = types.get(reference) ?? type;
  if (!sameType(type, first)) {
    throw invalid(`parameter ${reference} has two types`, `${place}.type`, formatType(type), formatType(first));
  }
  types.set(reference, first);
  return resolve({ kind: 'dynamic', reference, type, place, binding: yield* bindingOf(reference, type, context) });
}

export function bindContextVariable(message: Variable, place: string, { context }: Scope): Expression {
  const choice = message.executionContextVariableType;
  const [kind, written] = handlerFor(VARIABLES, choice, 'context variable', place)(choice.value);
  return context.parameters.resolve({ kind, type: bindKind(written, place, context), place });
}

function* bindingOf(reference: number, type: DataType, context: Context): Steps<Value | undefined> {
  const { bindings } = context.parameters;
  const index = bindings.findIndex(({ parameterAnchor }) => parameterAnchor === reference);
  if (index < 0) return undefined;
  const place = `parameterBindings[${index}].value`;
  const refuse = (found: string, expected: string): never => {
    throw invalid(`wrong value for parameter ${reference}`, place, found, expected);
  };
  const bound = typedAs(yield* bindLiteral(bindings[index].value, place, context), type);
  const fits = sameType(bound.type, type) || (isText(bound.type) && isText(type));
  return fits
    ? checkValue(constantValue(bound, context.limits), type, refuse)
    : refuse(formatType(bound.type), formatType(type));
}
