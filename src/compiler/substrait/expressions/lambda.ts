import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { type Type_Func, Type_Nullability } from '../../../gen/substrait/type_pb.js';
import { columnRef, type Expression, literal } from '../../../ir/expressions.js';
import type { Steps } from '../../../ir/steps.js';
import { type DataType, formatType, sameType } from '../../../ir/types.js';
import { cast } from '../../../kernels/coerce.js';
import { higherOrderCall, invoke } from '../../../kernels/lambda-calls.js';
import type { Lambda } from '../../../kernels/lambda.js';
import { resolveOptions } from '../../../kernels/resolve.js';
import { collectSteps } from '../../bind/pace.js';
import { bindType } from '../bind-type.js';
import { bindValue, type Scope } from '../context.js';
import { profiledCall, profiledName } from '../dialect/apply-profile.js';
import { argumentsOf } from '../dialect/old-fields.js';
import { typedAs } from '../dialect/untyped-null.js';
import { count, invalid, required } from '../plan-errors.js';

export function* bindLambdaInvocation(
  { lambdaType: choice, arguments: given }: proto.Expression_LambdaInvocation,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const { fields } = required(given, `${place}.arguments`, 'a struct of arguments');
  const args = yield* collectSteps(fields, (field, i) => bindValue(field, `${place}.arguments.fields[${i}]`, scope));
  if (choice.case === undefined) throw invalid('a required field is missing', `${place}.lambda`, 'nothing', 'a lambda');
  const at = `${place}.${choice.case}`;
  const definition =
    choice.case === 'lambda' ? { message: choice.value, place: at, scope } : named(choice.value, at, scope);
  const declared = parameterTypes(definition);
  const typed = args.map((arg, i) => (i < declared.length ? typedAs(arg, declared[i]) : arg));
  const types = typed.map(({ type }) => type);
  return invoke(scope.context.ids, yield* bindLambda(definition, types), typed, place);
}

export function* bindHigherOrder(
  message: proto.Expression_ScalarFunction,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const { context } = scope;
  const target = context.extensions.functionAt(message.functionReference, place);
  const name = profiledName(target.name, context.dialect);
  const options = Object.fromEntries(message.options.map(({ name, preference }) => [name, preference]));
  resolveOptions({ name }, { options, place });
  const wrongArguments = (found: string): Error => invalid(`wrong arguments for ${name}`, place, found, '(list, func)');
  const args = [...argumentsOf(message, place, context.dialect)].map(([argument, at]) => {
    if (argument.case !== 'value') throw wrongArguments(`an argument of the kind "${argument.case}"`);
    return [argument.value, message.arguments.length > 0 ? `${at}.value` : at] as const;
  });
  if (args.length !== 2) throw wrongArguments(count(args.length, 'argument'));
  const list = yield* bindValue(...args[0], scope);
  if (list.type.kind !== 'list') throw wrongArguments(`${formatType(list.type)} as the first`);

  const [{ rexType: callee }, at] = args[1];
  const types = [list.type.element];
  const calleePlace = `${at}.${callee.case}`;
  let result: Expression;
  if (callee.case === 'lambda') {
    result = higherOrderCall(
      scope.context.ids,
      name,
      list,
      yield* bindLambda({ message: callee.value, place: calleePlace, scope }, types),
      place,
    );
  } else if (callee.case === 'namedLambdaReference') {
    result = higherOrderCall(
      scope.context.ids,
      name,
      list,
      yield* bindLambda(named(callee.value, calleePlace, scope), types),
      place,
    );
  } else {
    const func = nullFunctionType(args[1][0]);
    if (!func) throw wrongArguments(`${formatType((yield* bindValue(...args[1], scope)).type)} as the second`);
    const lambda = standIn(func, types, `${calleePlace}.null.func`, scope);
    result = literal(null, higherOrderCall(scope.context.ids, name, list, lambda, place).type);
  }
  // A profile gets the result in place of the arguments, and may take it further.
  const { limits, parameters } = context;
  const invocation = { ...target, args: [result], enums: [], options, place, limits, resolve: parameters.resolve };
  result = profiledCall(invocation, 'scalars', context.dialect, context.ids)?.whole ?? result;
  const { outputType } = message;
  if (!outputType?.kind.case) {
    context.dialect.note('missingOutputType');
    return result;
  }
  const declared = bindType(outputType, `${place}.outputType`, context);
  if (declared.kind === result.type.kind) return cast(result, declared, place);
  throw invalid(`wrong output type declared for ${name}`, place, formatType(declared), formatType(result.type));
}

/** A lambda as the plan writes it, and what its body can see. */
interface Definition {
  readonly message: proto.Expression_Lambda;
  readonly place: string;
  readonly scope: Scope;
}

/** A lambda that the plan declares once. It sees only its own parameters. */
function named({ lambdaReference }: proto.Expression_NamedLambdaReference, at: string, scope: Scope): Definition {
  const { context, expanding = [] } = scope;
  const found = [...(context.namedLambdas?.entries() ?? [])].filter(([, own]) => own.lambdaAnchor === lambdaReference);
  if (found.length !== 1) {
    throw invalid(`lambda ${lambdaReference} must be declared once`, at, count(found.length, 'declaration'), '1');
  }
  if (expanding.includes(lambdaReference)) throw invalid(`lambda ${lambdaReference} refers to itself`, at);
  const [[index, { lambda }]] = found;
  const place = `namedLambdas[${index}].lambda`;
  const alone = { context, place, columns: [], expanding: [...expanding, lambdaReference] };
  return { message: required(lambda, place, 'a lambda'), place, scope: alone };
}

function parameterTypes({ message, place, scope }: Definition): DataType[] {
  const { types, nullability } = required(message.parameters, `${place}.parameters`, 'a struct type');
  if (nullability === Type_Nullability.NULLABLE) {
    throw invalid("a lambda's parameters are nullable", `${place}.parameters.nullability`, 'NULLABLE', 'REQUIRED');
  }
  return types.map((type, i) => bindType(type, `${place}.parameters.types[${i}]`, scope.context));
}

/** The parameters take the arguments' own types, which know better than the declaration where a null can be. */
function* bindLambda(definition: Definition, args: readonly DataType[]): Steps<Lambda> {
  const { message, place, scope } = definition;
  checkParameters(parameterTypes(definition), args, `${place}.parameters`);
  const { lambdas = [] } = scope;
  const before = lambdas.flat().length;
  const parameters = args.map((type, i) => scope.context.ids.column(`x${before + i || ''}`, type));
  return {
    parameters,
    body: yield* bindValue(message.body, `${place}.body`, { ...scope, lambdas: [parameters, ...lambdas] }),
  };
}

function checkParameters(declared: readonly DataType[], args: readonly DataType[], place: string): void {
  if (declared.length === args.length && declared.every((type, i) => sameType(type, args[i]))) return;
  const [found, expected] = [declared, args].map((types) => `(${types.map(formatType).join(', ')})`);
  throw invalid("a lambda's parameters do not fit its arguments", place, found, expected);
}

function nullFunctionType({ rexType }: proto.Expression): Type_Func | undefined {
  if (rexType.case !== 'literal' || rexType.value.literalType.case !== 'null') return undefined;
  const { kind } = rexType.value.literalType.value;
  return kind.case === 'func' ? kind.value : undefined;
}

/** A lambda of a function type, to derive the type of a call whose function is null. */
function standIn(func: Type_Func, args: readonly DataType[], place: string, { context }: Scope): Lambda {
  const declared = func.parameterTypes.map((type, i) => bindType(type, `${place}.parameterTypes[${i}]`, context));
  checkParameters(declared, args, `${place}.parameterTypes`);
  const result = context.ids.column('result', bindType(func.returnType, `${place}.returnType`, context));
  return { parameters: [], body: columnRef(result) };
}
