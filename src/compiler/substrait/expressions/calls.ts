import * as proto from '../../../gen/substrait/algebra_pb.js';
import { AggregationPhase, type FunctionOption } from '../../../gen/substrait/common_pb.js';
import { type Expression, TRUE, attempt } from '../../../ir/expressions.js';
import type { AggregateCall } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import type { DataType } from '../../../ir/types.js';
import { loadAggregate } from '../../../kernels/aggregate-registry.js';
import { aggregateCall, call } from '../../../kernels/calls.js';
import { andThen } from '../../bind/pace.js';
import { unshare } from '../../lower/repeatable.js';
import { bindType } from '../bind-type.js';
import { bindCondition, bindValue, type Scope } from '../context.js';
import { adaptCall, type Invocation, noteDeclaredType } from '../dialect/adapt-call.js';
import { fieldAccess } from '../dialect/get-field.js';
import type { CallMessage } from '../dialect/old-fields.js';
import type { FunctionKind } from '../dialect/profile.js';
import { sortsBySign } from '../dialect/signed-zeros.js';
import { sqlMeasure } from '../dialect/sql-calls.js';
import { badChoice, invalid, required, unsupported } from '../plan-errors.js';
import { chainOperands, placedArguments } from './chains.js';
import { invocationInPhase } from './phases.js';
import { bindSortKeys } from './sort-keys.js';

const Invocations = proto.AggregateFunction_AggregationInvocation;
const WHOLE_PHASES = [AggregationPhase.UNSPECIFIED, AggregationPhase.INITIAL_TO_RESULT];

export function* bindScalarFunction(
  message: proto.Expression_ScalarFunction,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const bind = (): Steps<Invocation> => bindInvocation(message, 'scalars', place, scope);
  const invocation = yield* bind();
  const { name, args, enums, options, declared, functions, whole, given = args, isOwn } = invocation;
  // Some functions, such as coalesce, expand to an expression that uses an argument twice.
  const unshared = (result: Expression): Steps<Expression> =>
    unshare(result, given, (i) => andThen(bind(), (again) => (again.given ?? again.args)[i]));
  if (whole) return yield* unshared(whole);
  if (isOwn && name === 'try' && args.length === 1) return attempt(args[0]);
  const access = fieldAccess(invocation, scope.context.dialect);
  if (access) return access;
  const returning = (declared?: DataType): Expression =>
    call(name, args, { enums, options, place, functions, declared });
  const result = returning(declared);
  if (!isOwn) noteDeclaredType(declared, () => returning().type, scope.context.dialect);
  return result.kind === 'and' || result.kind === 'or' ? result : yield* unshared(result);
}

export function* bindMeasure(measure: proto.AggregateRel_Measure, at: string, scope: Scope): Steps<AggregateCall> {
  const place = `${at}.measure`;
  const message = required(measure.measure, place, 'an aggregate function');
  const { dialect } = scope.context;
  if (!(message.invocation in Invocations)) throw badChoice('invocation', message.invocation, `${place}.invocation`);
  const written = function* (): Steps<Invocation> {
    const sorts = yield* bindSortKeys(message.sorts, `${place}.sorts`, scope);
    const clauses = { distinct: message.invocation === Invocations.DISTINCT, sorts };
    return sqlMeasure(yield* bindInvocation(message, 'aggregates', place, scope, clauses), dialect);
  };
  const invocation = yield* invocationInPhase(message.phase, written, dialect);
  const { name, args, enums, options, declared, functions, distinct, sorts, isOwn } = invocation;
  const details = {
    enums,
    options,
    place,
    functions,
    distinct,
    sorts: sorts && !distinct ? sortsBySign(sorts, dialect) : sorts,
    filter: measure.filter ? yield* bindCondition(measure.filter, `${at}.filter`, scope) : TRUE,
  };
  yield* loadAggregate(name);
  const result = aggregateCall(name, args, { ...details, declared });
  if (!isOwn && WHOLE_PHASES.includes(message.phase)) {
    noteDeclaredType(declared, () => aggregateCall(name, args, details).type, dialect);
  }
  return result;
}

export function* bindInvocation(
  message: CallMessage,
  kind: FunctionKind,
  place: string,
  scope: Scope,
  { distinct, sorts }: Pick<Invocation, 'distinct' | 'sorts'> = {},
): Steps<Invocation> {
  const { context } = scope;
  const target = context.extensions.functionAt(message.functionReference, place);
  const args: Expression[] = [];
  const enums: string[] = [];
  const chains = !target.functions && (target.name === 'and' || target.name === 'or');
  const placed = chains
    ? yield* chainOperands(message, place, context.dialect, context.pace)
    : placedArguments(message, place, context.dialect);
  for (const [argument, at] of placed) {
    if (argument.case === 'enum') enums.push(argument.value);
    else if (argument.case === 'type') throw unsupported('a type argument', `${at}.type`);
    else args.push(yield* bindValue(argument.value, at, scope));
  }
  const { outputType } = message;
  const declared = outputType?.kind.case && bindType(outputType, `${place}.outputType`, context);
  const stated = message.options.length > 0 ? bindOptions(message.options, `${place}.options`) : undefined;
  const options = stated ? { ...target.options, ...stated } : (target.options ?? {});
  // Field by field: V8 is slow to add fields to a spread object.
  const { name, written, returns, functions, isArrow, isOwn } = target;
  const { limits } = context;
  const invocation = {
    name,
    written,
    returns,
    functions,
    isArrow,
    isOwn,
    args,
    enums,
    options,
    stated,
    declared,
    distinct,
    sorts,
    place,
    limits,
    resolve: context.parameters.resolve,
  };
  return functions || isOwn ? invocation : adaptCall(invocation, kind, context.dialect, context.ids);
}

function bindOptions(options: readonly FunctionOption[], place: string): Invocation['options'] {
  const byName = new Map<string, readonly string[]>();
  for (const [i, { name, preference }] of options.entries()) {
    const key = name.toLowerCase();
    if (byName.has(key)) throw invalid(`the option "${name}" is set twice`, `${place}[${i}]`);
    if (preference.length === 0) throw invalid(`the option "${name}" has no preference`, `${place}[${i}]`);
    byName.set(key, preference);
  }
  return Object.fromEntries(byName);
}
