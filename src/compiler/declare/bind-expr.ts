import { CompileContext } from '../../ir/compile-context.js';
import { MillraceError } from '../../ir/errors.js';
import { escapeControls } from '../../ir/escape-controls.js';
import {
  type Column,
  columnRef,
  conditional,
  type Expression,
  inList,
  literal,
  logical,
  type Logical,
  operandsOf,
  or,
} from '../../ir/expressions.js';
import { endsStep } from '../../ir/list-steps.js';
import { parseType } from '../../ir/parse-type.js';
import { atOnce, type Steps, wait } from '../../ir/steps.js';
import { type DataType, directlyComparable, formatType, isInteger, sameType, simpleType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { call, isAggregateFunction, isCoreFunction, isScalarFunction } from '../../kernels/calls.js';
import { cast, commonType, statedCast } from '../../kernels/coerce.js';
import { listElement, mapValue, structField } from '../../kernels/nested.js';
import { scalarNames } from '../../kernels/scalar-registry.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import { findByName } from '../bind/names.js';
import { PlanSize } from '../bind/plan-size.js';
import { tryCast } from '../lower/try-cast.js';
import { literalBeside, literalLike, naturalLiteral, typedLiteral } from './bind-literal.js';
import { Binding } from './binding.js';
import { aCount, aSelector, aString } from './check-options.js';
import { type CallOptions, Expr, type ExprNode, field, type LiteralValue, type Selector } from './expr.js';
import { findColumn, indexColumns } from './find-column.js';
import { type Alias, FUNCTION_ALIASES } from './function-aliases.js';
import { suggestion } from './nearest-name.js';

interface Scope {
  readonly columns: readonly Column[];
  readonly binding: Binding;
  readonly place: string;
}

type CallNode = Extract<ExprNode, { kind: 'call' }>;

/** Binds one expression. It yields each operand and gets it back bound. A bare `yield` is a place to pause. */
type Operands<T> = Generator<Expr | void, T, Expression>;

interface Frame {
  readonly operands: Operands<Expression>;
  /** Set for an AND or an OR. */
  readonly connective?: Logical['kind'];
  /** Whether it is an operand of the same connective, and so on the same level. */
  readonly isLink: boolean;
}

/** How a constant with no stated type is typed, given the type of the operands beside it. */
type Adaptation = (value: LiteralValue, other: DataType, place: string) => Expression;

const BOOL = simpleType('bool');
const ARITHMETIC = new Set(['add', 'subtract', 'multiply', 'divide', 'modulus']);
const OF_ONE_TYPE = new Set([
  ...['equal', 'not_equal', 'lt', 'lte', 'gt', 'gte', 'between'],
  ...['is_distinct_from', 'is_not_distinct_from', 'coalesce', 'nullif'],
]);
const CONDITIONALS = ['case_when', 'if_else'];

/** Resolves an expression's columns, functions and types. A name or a position stands for its column. */
export function bindSelector(
  selector: Selector,
  columns: readonly Column[],
  binding: Binding,
  place: string,
): Steps<Expression> {
  const checked = aSelector(selector, place);
  return withOperands(operand(checked instanceof Expr ? checked : field(checked)), { columns, binding, place });
}

/** As `bindSelector`, for an expression that must be boolean. */
export function bindPredicate(
  expr: Expr,
  columns: readonly Column[],
  binding: Binding,
  place: string,
): Steps<Expression> {
  const scope = { columns, binding, place };
  return withOperands(condition(expr, scope), scope);
}

/** As `bindPredicate`, at once, for a condition that belongs to no statement, such as a batch's guarantee. */
export function bindCondition(
  expr: Expr,
  columns: readonly Column[],
  functions: UserFunctions,
  place: string,
): Expression {
  const context = new CompileContext();
  const placeholders = (): never => {
    throw new MillraceError('invalid_plan', 'a parameter cannot stand here', { place });
  };
  const binding = new Binding({ context, size: new PlanSize(context.limits), placeholders }, functions);
  return atOnce(bindPredicate(expr, columns, binding, place));
}

/** Binds each operand that is asked for. It keeps its own stack, since a chain may be longer than the call stack. */
function* withOperands(root: Operands<Expression>, scope: Scope): Steps<Expression> {
  const { columns, binding, place } = scope;
  const open: Frame[] = [{ operands: root, isLink: false }];
  let bound!: Expression;
  yield* indexColumns(columns);
  yield;
  for (let i = 0; ; i++) {
    const frame = open.at(-1)!;
    const { done, value } = frame.operands.next(bound);
    if (done) {
      open.pop();
      if (open.length === 0) return value;
      bound = frame.connective && !frame.isLink ? yield* flattened(frame.connective, value) : value;
      if (!frame.isLink) binding.size.leaveDeclared();
    } else if (value) {
      const { node } = value;
      const connective = connectiveOf(node, binding.functions);
      const isLink = connective !== undefined && connective === frame.connective;
      binding.size.enterDeclared(place);
      if (isLink) binding.size.leaveDeclared();
      const loading = node.kind === 'call' && binding.load(String(node.name));
      if (loading) yield* wait(loading);
      const operands = connective ? bindLink(connective, node as CallNode, scope) : bindNode(node, scope);
      open.push({ operands, connective, isLink });
    }
    if (!value || endsStep(i)) yield;
  }
}

function* operand(expr: Expr): Operands<Expression> {
  return yield expr;
}

function* bindNode(node: ExprNode, scope: Scope): Operands<Expression> {
  const { columns, binding, place } = scope;
  switch (node.kind) {
    case 'field':
      binding.countBytes(node.reference, place);
      return columnRef(findColumn(node.reference, columns, place));
    case 'literal':
      binding.countBytes(node.value, place);
      if (node.type === undefined) return naturalLiteral(node.value, place);
      return typedLiteral(node.value, parseType(node.type, place), place);
    case 'parameter':
      return binding.parameter(aCount(node.reference, place), parseType(node.type, place), place);
    case 'cast': {
      const type = parseType(node.type, place);
      const input = yield* bindBeside(node.input, type, nullsOnly, scope);
      if (!node.orNull) return statedCast(input, type, place);
      return withinSize(tryCast(binding.ids, input, type, place), scope);
    }
    case 'get':
      return yield* bindGet(yield node.input, node.key, scope);
    case 'in':
      return yield* bindIn(yield node.input, node.values, scope);
    case 'call':
      return yield* bindCall(node, scope);
  }
}

function* bindGet(input: Expression, key: Expr, scope: Scope): Operands<Expression> {
  const { type } = input;
  const { place } = scope;
  if (type.kind === 'list') return listElement(input, yield key, place);
  if (type.kind === 'map') return mapValue(input, yield* bindBeside(key, type.key, literalLike, scope), place);
  if (type.kind !== 'struct') {
    const details = { found: formatType(type), expected: 'a struct, a list or a map', place };
    throw new MillraceError('invalid_plan', 'get needs a nested value', details);
  }
  const names = type.fields.map(({ name }) => name);
  const wanted = key.node.kind === 'literal' ? key.node.value : key.node.kind === 'parameter' && keyOf(yield key);
  const index = typeof wanted === 'string' ? findByName(names, wanted) : typeof wanted === 'number' ? wanted : -1;
  if (index in names) return structField(input, index);
  const expected = `a position below ${names.length}, or one of ${escapeControls(names.join(', '))}`;
  throw new MillraceError('invalid_plan', 'no such field', { found: String(key), expected, place });
}

/** A parameter that is still open names no field. It is refused, and then bound again with its value. */
function keyOf(parameter: Expression): Value {
  if (parameter.kind !== 'literal' || parameter.value === null) return null;
  return isInteger(parameter.type) ? Number(parameter.value) : parameter.value;
}

function* bindCall(node: CallNode, scope: Scope): Operands<Expression> {
  const { binding, place } = scope;
  const { functions } = binding;
  const written = aString(node.name, place);
  const alias = meaningOf(written, functions);
  if (!alias && CONDITIONALS.includes(written)) return yield* bindConditional(node, scope);
  if (!alias) throw unknownFunction(written, functions, place);
  const { name } = alias;
  const adapt = OF_ONE_TYPE.has(name) ? literalLike : ARITHMETIC.has(name) ? literalBeside : nullsOnly;
  const options = preferences({ ...alias.options, ...node.options }, place);
  const bound = call(name, yield* bindOperands(node.args, adapt, scope), { options, functions, place });
  return bound.kind === 'if' ? withinSize(bound, scope) : bound;
}

function meaningOf(written: string, functions: UserFunctions): Alias | undefined {
  const alias = FUNCTION_ALIASES.get(written);
  // An alias comes before a function of the library.
  const isOurs = isScalarFunction(written) && (!alias || isCoreFunction(written));
  return isOurs || functions.scalarsFor(written, []).length > 0 ? { name: written } : alias;
}

function connectiveOf(node: ExprNode, functions: UserFunctions): Logical['kind'] | undefined {
  if (node.kind !== 'call') return undefined;
  const name = FUNCTION_ALIASES.get(node.name)?.name ?? node.name;
  if (name !== 'and' && name !== 'or') return undefined;
  const isBuiltIn = !functions.has(node.name) && !functions.has(name);
  return isBuiltIn && Object.keys(node.options).length === 0 ? name : undefined;
}

/** One link of a chain. Links stay nested until the chain is whole, as flattening each would copy all before it. */
function* bindLink(kind: Logical['kind'], { args }: CallNode, scope: Scope): Operands<Expression> {
  const operands = yield* bindOperands(args, nullsOnly, scope);
  if (operands.some(({ type }) => type.kind !== 'bool')) return call(kind, operands, { place: scope.place });
  return {
    kind,
    operands,
    type: simpleType(
      'bool',
      operands.some(({ type }) => type.nullable),
    ),
  };
}

function* flattened(kind: Logical['kind'], chain: Expression): Steps<Expression> {
  const flat: Expression[] = [];
  const pending = [chain];
  for (let i = 0; pending.length > 0; i++) {
    const next = pending.pop()!;
    if (next.kind === kind) for (const each of operandsOf(kind, next)) pending.push(each);
    else flat.push(next);
    if (endsStep(i)) yield;
  }
  return logical(kind, flat.reverse());
}

/** `case_when` takes `otherwise` for a null condition, as SQL does. `if_else` gives null, as Arrow does. */
function* bindConditional({ name, args, options }: CallNode, scope: Scope): Operands<Expression> {
  const { place } = scope;
  if (args.length !== 3 || Object.keys(options).length > 0) {
    const expected = 'a condition, two results and no options';
    throw new MillraceError('invalid_plan', `wrong arguments for ${name}`, { expected, place });
  }
  const when = yield* condition(args[0], scope);
  const results = yield* bindOperands(args.slice(1), literalLike, scope);
  const type = commonType(results.map(({ type }) => type));
  if (!type) {
    const found = results.map(({ type }) => formatType(type)).join(' and ');
    throw new MillraceError('invalid_plan', 'the results of a conditional differ in type', { found, place });
  }
  const [then, otherwise] = results.map((result) => cast(result, type, place));
  if (name !== 'if_else' || !when.type.nullable) return conditional([{ when, then }], otherwise);
  const guard = { when: call('is_null', [when]), then: literal(null, type) };
  return withinSize(conditional([guard, { when, then }], otherwise), scope);
}

/** Constants of the input's type go into one list. Any other value is compared by itself. */
function* bindIn(input: Expression, values: readonly Expr[], scope: Scope): Operands<Expression> {
  const { place } = scope;
  const listed: Value[] = [];
  const compared: Expression[] = [];
  // Text of any length may be listed beside a varchar.
  let wider: DataType | undefined;
  for (let i = 0; i < values.length; i++) {
    const bound = yield* bindBeside(values[i], input.type, literalLike, scope);
    const isSame = sameType(bound.type, input.type);
    const fits = isSame || (bound.type.kind === 'string' && directlyComparable(bound.type, input.type));
    if (bound.kind === 'literal' && fits) {
      listed.push(bound.value);
      if (!isSame) wider ??= bound.type;
    } else compared.push(call('equal', [input, bound], { place }));
    if (endsStep(i)) yield;
  }
  const list = listed.length === 0 ? [] : [inList(cast(input, wider ?? input.type, place), listed)];
  const tests = or([...list, ...compared]);
  return compared.length > 0 && input.kind !== 'column' ? withinSize(tests, scope) : tests;
}

/** For an expression that holds an operand more than once. */
function withinSize(expression: Expression, { binding, place }: Scope): Expression {
  binding.size.checkExpanded(expression, place);
  return expression;
}

function* condition(expr: Expr, scope: Scope): Operands<Expression> {
  const bound = yield* bindBeside(expr, BOOL, nullsOnly, scope);
  if (bound.type.kind === 'bool') return bound;
  const details = { found: `${expr} of the type ${formatType(bound.type)}`, expected: 'bool', place: scope.place };
  throw new MillraceError('invalid_plan', 'a condition is not boolean', details);
}

/** Binds the operands that have types of their own, and then the constants to suit them. */
function* bindOperands(operands: readonly Expr[], adapt: Adaptation, scope: Scope): Operands<Expression[]> {
  const bound: (Expression | undefined)[] = [];
  for (const each of operands) bound.push(isUntyped(each.node) ? undefined : yield each);
  if (!bound.includes(undefined)) return bound as Expression[];
  const types = bound.filter((each) => each !== undefined).map(({ type }) => type);
  const other = types.length > 0 ? (commonType(types) ?? types[0]) : firstConstantType(operands, scope.place);
  for (const [i, each] of operands.entries()) {
    bound[i] ??= yield* bindBeside(each, other, types.length > 0 ? adapt : nullsOnly, scope);
    if (endsStep(i)) yield;
  }
  return bound as Expression[];
}

function firstConstantType(constants: readonly Expr[], place: string): DataType {
  const values = constants.map(({ node }) => (isUntyped(node) ? node.value : null));
  return naturalLiteral(
    values[
      Math.max(
        values.findIndex((value) => value !== null),
        0,
      )
    ],
    place,
  ).type;
}

function* bindBeside(expr: Expr, other: DataType, adapt: Adaptation, { binding, place }: Scope): Operands<Expression> {
  if (!isUntyped(expr.node)) return yield expr;
  binding.size.enterDeclared(place);
  binding.size.leaveDeclared();
  binding.countBytes(expr.node.value, place);
  return adapt(expr.node.value, other, place);
}

function isUntyped(node: ExprNode): node is Extract<ExprNode, { kind: 'literal' }> & { type: undefined } {
  return node.kind === 'literal' && node.type === undefined;
}

function nullsOnly(value: LiteralValue, other: DataType, place: string): Expression {
  return value === null ? literal(null, other) : naturalLiteral(value, place);
}

function preferences(options: CallOptions, place: string): Record<string, string[]> {
  const snakeCase = (name: string): string => name.replace(/(?<=[a-z])(?=[A-Z])/g, '_');
  const entries = Object.entries(options).map(([name, value]) => [
    snakeCase(name),
    [aString(value, `${place}, ${name}`)],
  ]);
  return Object.fromEntries(entries);
}

function unknownFunction(name: string, functions: UserFunctions, place: string): MillraceError {
  if (isAggregateFunction(name) || functions.has(name)) {
    return new MillraceError('invalid_plan', 'an aggregate function belongs in an aggregate node', {
      found: name,
      place,
    });
  }
  const names = [...scalarNames(), ...OF_ONE_TYPE, ...CONDITIONALS, ...FUNCTION_ALIASES.keys()];
  return new MillraceError('unsupported', `unknown function${suggestion(name, names)}`, { found: name, place });
}
