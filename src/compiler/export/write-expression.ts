import type { MessageInitShape } from '@bufbuild/protobuf';
import * as proto from '../../gen/substrait/algebra_pb.js';
import { type Type, Type_Nullability } from '../../gen/substrait/type_pb.js';
import {
  type Call,
  type ColumnRef,
  type Conditional,
  type Expression,
  FALSE,
  literal,
  type Logical,
  logical,
  type Parameter,
  TRUE,
  type Try,
} from '../../ir/expressions.js';
import type { SortKey } from '../../ir/relations.js';
import { type DataType, isText, sameType, simpleType } from '../../ir/types.js';
import { canFail, expressionKey, mapChildren } from '../../ir/walk-expression.js';
import { closureOf } from '../../kernels/higher-order.js';
import type { Closure } from '../../kernels/lambda.js';
import { castFunction, zonedCastFunction } from '../../kernels/scalar/cast.js';
import { notNullFunction } from '../../kernels/scalar/not-null.js';
import { constantValue } from '../lower/constant-value.js';
import { weakenedFrom } from '../optimize/plan/weaken.js';
import { CATALOGUE } from './catalogue.js';
import { type ExpressionMessage, inexpressible, type Scope } from './context.js';
import { libraryMatch } from './library-call.js';
import { convert, type Match } from './match-signature.js';
import { type StandardCall, standardCall } from './standard-call.js';
import { isUserCall, matchUserCall } from './user-call.js';
import { writeLiteral } from './write-literal.js';
import { writeSubquery } from './write-subquery.js';
import { writeType } from './write-type.js';

type Choice = NonNullable<ExpressionMessage['rexType']>;
type Reference = MessageInitShape<typeof proto.Expression_FieldReferenceSchema>;
type Segment = MessageInitShape<typeof proto.Expression_ReferenceSegmentSchema>['referenceType'];
type Argument = MessageInitShape<typeof proto.FunctionArgumentSchema>;

/** The fields that scalar, aggregate and window calls share. */
interface Invocation {
  functionReference: number;
  arguments: Argument[];
  options: { name: string; preference: string[] }[];
  outputType: Type;
}

const { Expression_Cast_FailureBehavior: Failure, SortField_SortDirection: Direction } = proto;

const VARIABLES = {
  current_timestamp: 'currentTimestamp',
  current_date: 'currentDate',
  current_timezone: 'currentTimezone',
} as const;

export function writeExpression(expression: Expression, scope: Scope): ExpressionMessage {
  return scope.context.backlog.write(() => writeNow(expression, scope));
}

function writeNow(expression: Expression, scope: Scope): ExpressionMessage {
  return { rexType: choiceOf(expression, scope) };
}

export function writeInvocation({ entry, args, enums, options }: Match, type: DataType, scope: Scope): Invocation {
  const { anchors } = scope.context;
  const written = args.map((arg): Argument => ({ argType: { case: 'value', value: writeExpression(arg, scope) } }));
  const positions = [...entry.parameters.keys()].filter((i) => entry.parameters[i] === 'req');
  positions.forEach((position, i) => written.splice(position, 0, { argType: { case: 'enum', value: enums[i] } }));
  return {
    functionReference: anchors.ofFunction(entry.urn, `${entry.name}:${entry.parameters.join('_')}`),
    arguments: written,
    options: Object.entries(options).map(([name, preference]) => ({ name, preference })),
    outputType: writeType(type, anchors),
  };
}

export function writeSorts(keys: readonly SortKey[], scope: Scope): MessageInitShape<typeof proto.SortFieldSchema>[] {
  return keys.map(({ expression, descending, nullsFirst }) => ({
    expr: writeExpression(expression, scope),
    sortKind: {
      case: 'direction',
      value: Direction[`${descending ? 'DESC' : 'ASC'}_NULLS_${nullsFirst ? 'FIRST' : 'LAST'}`],
    },
  }));
}

function choiceOf(node: Expression, scope: Scope): Choice {
  switch (node.kind) {
    case 'column':
      return writeColumn(node, scope);
    case 'literal':
      // A fixedchar literal has the length of its text.
      if (
        node.type.kind === 'fixedchar' &&
        typeof node.value === 'string' &&
        [...node.value].length !== node.type.length
      ) {
        const text = literal(node.value, simpleType('string', node.type.nullable));
        if (constantValue(convert(text, node.type)) !== node.value)
          throw inexpressible('a fixedchar of another length');
        return writeCast(text, node.type, Failure.THROW_EXCEPTION, scope);
      }
      return { case: 'literal', value: writeLiteral(node.value, node.type, scope.context.anchors) };
    case 'parameter':
      return writeParameter(node, scope);
    case 'call':
      return writeCall(node, scope);
    case 'and':
    case 'or':
      return { case: 'scalarFunction', value: soleSignature(node.kind, inHalves(node), node.type, scope) };
    case 'if':
      return isWeakening(node) ? choiceOf(TRUE, scope) : writeConditional(node, scope);
    case 'in': {
      if (node.values.length === 0) return choiceOf(FALSE, scope);
      const type = { ...node.input.type, nullable: false };
      const options = node.values.map((value) => writeExpression(literal(value, type), scope));
      return { case: 'singularOrList', value: { value: writeExpression(node.input, scope), options } };
    }
    case 'try':
      return writeTry(node, scope);
    default:
      return writeSubquery(node, scope, writeNow).rexType!;
  }
}

/** Acero takes two operands. Halves keep the nesting shallow. */
function inHalves({ kind, operands }: Logical): Expression[] {
  const middle = Math.ceil(operands.length / 2);
  return [operands.slice(0, middle), operands.slice(middle)].map((half) => logical(kind, half));
}

function soleSignature(name: string, args: readonly Expression[], type: DataType, scope: Scope): Invocation {
  const entry = CATALOGUE.find((each) => each.name === name)!;
  return writeInvocation({ entry, args, enums: [], options: {} }, type, scope);
}

function writeColumn({ id, name }: ColumnRef, scope: Scope): Choice {
  const within = (columns: Scope['columns'], rootType: Reference['rootType']): Choice | undefined => {
    const field = columns.findIndex((column) => column.id === id);
    return field < 0 ? undefined : selection(rootType, { case: 'structField', value: { field } });
  };
  for (const [stepsOut, parameters] of (scope.lambdas ?? []).entries()) {
    const found = within(parameters, { case: 'lambdaParameterReference', value: { stepsOut } });
    if (found) return found;
  }
  let found = within(scope.columns, { case: 'rootReference', value: {} });
  for (let { outer } = scope, steps = 0; outer && !found; outer = outer.outer) {
    const outerReferenceType =
      outer.anchor === undefined
        ? ({ case: 'stepsOut', value: ++steps } as const)
        : ({ case: 'relReference', value: outer.anchor } as const);
    found = within(outer.columns, { case: 'outerReference', value: { outerReferenceType } });
  }
  if (!found) throw new TypeError(`the column ${name} is not in scope`);
  return found;
}

function selection(rootType: Reference['rootType'], referenceType: Segment): Choice {
  return {
    case: 'selection',
    value: { rootType, referenceType: { case: 'directReference', value: { referenceType } } },
  };
}

function writeParameter({ id, name, type }: Parameter, { context }: Scope): Choice {
  const placeholder = context.placeholders?.get(id);
  if (!placeholder) throw inexpressible(`the parameter ${name}`);
  const written = writeType(type, context.anchors);
  if (placeholder.kind === 'dynamic') {
    return { case: 'dynamicParameter', value: { parameterReference: placeholder.reference, type: written } };
  }
  const executionContextVariableType = { case: VARIABLES[placeholder.kind], value: written.kind.value };
  return { case: 'executionContextVariable', value: { executionContextVariableType } } as Choice;
}

function writeCall(node: Call | StandardCall, scope: Scope): Choice {
  const match = 'match' in node ? node.match : isUserCall(node) ? matchUserCall(node, scope.context) : undefined;
  if (match) return { case: 'scalarFunction', value: writeInvocation(match, node.type, scope) };
  if (castInput(node)) return writeCast(node.args[0], node.type, Failure.THROW_EXCEPTION, scope);
  const closure = closureOf(node);
  if (closure) return writeHigherOrder(node, closure, scope);
  return writeNested(node, scope) ?? choiceOf(standardCall(node, scope.context.limits), scope);
}

function writeCast(
  input: Expression,
  type: DataType,
  failureBehavior: proto.Expression_Cast_FailureBehavior,
  scope: Scope,
): Choice {
  const written = { input: writeExpression(input, scope), type: writeType(type, scope.context.anchors) };
  return { case: 'cast', value: { ...written, failureBehavior } };
}

/** Standard Substrait can catch only the failure of a cast, and not that of its input. */
function writeTry({ input, type }: Try, scope: Scope): Choice {
  if (!canFail(input)) return choiceOf(input, scope);
  if (input.kind === 'try') return writeTry(input, scope);
  const inner = castInput(input);
  if (inner)
    return writeCast(
      canFail(inner) ? { kind: 'try', input: inner, type: inner.type } : inner,
      type,
      Failure.RETURN_NULL,
      scope,
    );
  return { case: 'scalarFunction', value: writeInvocation(libraryMatch('try', [input]), type, scope) };
}

/** The optimizer's early copy of a predicate, which only drops rows that the predicate drops later. */
function isWeakening(node: Conditional): boolean {
  const predicate = weakenedFrom(node);
  return predicate !== undefined && !isCatchable(predicate);
}

/** Whether standard Substrait can give null wherever the expression fails. */
export function isCatchable(node: Expression): boolean {
  const inner = node.kind === 'try' ? node.input : castInput(node);
  return inner ? isCatchable(inner) : !canFail(node);
}

function castInput(node: Expression): Expression | undefined {
  if (node.kind !== 'call') return undefined;
  // No function of the catalogue spells a timestamp as a cast does, so its text is left to the column's own zone.
  const isPlain = node.fn === castFunction && Object.keys(node.options).length === 0;
  return isPlain || (node.fn === zonedCastFunction && isText(node.type)) ? node.args[0] : undefined;
}

function writeConditional({ branches, otherwise, type }: Conditional, scope: Scope): Choice {
  const [{ when, then }] = branches;
  // A lenient cast, after a test that lets its input fail.
  const tried = branches.length === 1 && otherwise.kind === 'try' ? castInput(otherwise.input) : undefined;
  if (tried && isTest(when, 'is_null', tried) && then.kind === 'literal' && then.value === null) {
    return writeCast(tried, type, Failure.RETURN_NULL, scope);
  }
  const results = branches.map(({ then }) =>
    then.kind === 'call' && then.fn === notNullFunction ? then.args[0] : then,
  );
  const isFirstPresent = (result: Expression, i: number): boolean =>
    isTest(branches[i].when, 'is_not_null', result) || isTest(branches[i].when, 'is_not_null', castInput(result));
  if (results.every(isFirstPresent)) {
    return { case: 'scalarFunction', value: soleSignature('coalesce', [...results, otherwise], type, scope) };
  }
  const ifs = branches.map(({ when, then }) => ({
    if: writeExpression(when, scope),
    then: writeExpression(then, scope),
  }));
  return { case: 'ifThen', value: { ifs, else: writeExpression(otherwise, scope) } };
}

function isTest(node: Expression, id: string, operand: Expression | undefined): boolean {
  return (
    node.kind === 'call' && node.fn.id === id && !!operand && expressionKey(node.args[0]) === expressionKey(operand)
  );
}

function writeNested({ fn, args, options, type, place }: Call, scope: Scope): Choice | undefined {
  const all = (): ExpressionMessage[] => args.map((arg) => writeExpression(arg, scope));
  const nested = (nestedType: MessageInitShape<typeof proto.Expression_NestedSchema>['nestedType']): Choice => ({
    case: 'nested',
    value: { nestedType, nullable: type.nullable },
  });
  const part = (segment: Segment): Choice =>
    selection({ case: 'expression', value: writeExpression(args[0], scope) }, segment);
  switch (fn.id) {
    case 'nested:make_struct':
      return nested({ case: 'struct', value: { fields: all() } });
    case 'nested:make_list':
      return nested({ case: 'list', value: { values: all() } });
    case 'nested:make_map': {
      const keyValues = all().flatMap((key, i, items) => (i % 2 === 0 ? [{ key, value: items[i + 1] }] : []));
      return nested({ case: 'map', value: { keyValues } });
    }
    case 'nested:struct_field':
      return part({ case: 'structField', value: { field: Number(options.index) } });
    case 'nested:list_element': {
      const offset = Number(constantValue(args[1], scope.context.limits) ?? NaN);
      if (offset !== (offset | 0)) throw inexpressible('a list offset that is no 32-bit constant', place);
      return part({ case: 'listElement', value: { offset } });
    }
    case 'nested:map_value': {
      const key = args[0].type.kind === 'map' ? convert(args[1], args[0].type.key) : args[1];
      if (
        key.kind !== 'literal' ||
        (!sameType(key.type, args[1].type) && key.value !== constantValue(args[1], scope.context.limits))
      ) {
        throw inexpressible("a map key that is no constant of the keys' type", place);
      }
      return part({ case: 'mapKey', value: { mapKey: writeLiteral(key.value, key.type, scope.context.anchors) } });
    }
    default:
      return undefined;
  }
}

function writeHigherOrder({ fn, args, type }: Call, { parameters, captured, body }: Closure, scope: Scope): Choice {
  const own = args.slice(0, args.length - captured.length);
  const opened = (node: Expression): Expression => {
    const position = node.kind === 'column' ? captured.findIndex(({ id }) => id === node.id) : -1;
    return position < 0 ? mapChildren(node, opened) : args[own.length + position];
  };
  const types = parameters.map((parameter) => writeType(parameter.type, scope.context.anchors));
  const lambda = {
    parameters: { types, nullability: Type_Nullability.REQUIRED },
    body: writeExpression(opened(body), { ...scope, lambdas: [parameters, ...(scope.lambdas ?? [])] }),
  };
  if (fn.name === 'invoke') {
    const fields = own.map((arg) => writeExpression(arg, scope));
    return {
      case: 'lambdaInvocation',
      value: { lambdaType: { case: 'lambda', value: lambda }, arguments: { fields } },
    };
  }
  const invocation = soleSignature(fn.name, own, type, scope);
  invocation.arguments.push({ argType: { case: 'value', value: { rexType: { case: 'lambda', value: lambda } } } });
  return { case: 'scalarFunction', value: invocation };
}
