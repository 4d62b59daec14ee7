import { looseIds } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import { escapeControls } from '../../ir/escape-controls.js';
import { type Column, columnRef, conditional, type Expression, inList, literal, or } from '../../ir/expressions.js';
import { parseType } from '../../ir/parse-type.js';
import { type DataType, directlyComparable, formatType, sameType, simpleType } from '../../ir/types.js';
import { call, isAggregateFunction, isScalarFunction } from '../../kernels/calls.js';
import { cast, commonType, statedCast } from '../../kernels/coerce.js';
import { listElement, mapValue, structField } from '../../kernels/nested.js';
import { SCALAR_OVERLOADS } from '../../kernels/scalar-registry.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import { findByName } from '../bind/names.js';
import { constantValues } from '../lower/constant-value.js';
import { tryCast } from '../lower/try-cast.js';
import { literalBeside, literalLike, naturalLiteral, typedLiteral } from './bind-literal.js';
import { anExpr, aSelector, aString } from './check-options.js';
import { type CallOptions, Expr, type ExprNode, field, type LiteralValue, type Selector } from './expr.js';
import { findColumn } from './find-column.js';
import { FUNCTION_ALIASES } from './function-aliases.js';
import { suggestion } from './nearest-name.js';

interface Scope {
  readonly columns: readonly Column[];
  readonly functions: UserFunctions;
  readonly place: string;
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

/** Resolves an expression's columns, functions and types. */
export function bindExpr(expr: Expr, columns: readonly Column[], functions: UserFunctions, place: string): Expression {
  return bind(anExpr(expr, place), { columns, functions, place });
}

/** As `bindExpr`, where a name or a position stands for its column. */
export function bindSelector(
  selector: Selector,
  columns: readonly Column[],
  functions: UserFunctions,
  place: string,
): Expression {
  const checked = aSelector(selector, place);
  return bind(checked instanceof Expr ? checked : field(checked), { columns, functions, place });
}

/** As `bindExpr`, for an expression that must be boolean. */
export function bindCondition(
  expr: Expr,
  columns: readonly Column[],
  functions: UserFunctions,
  place: string,
): Expression {
  return condition(expr, { columns, functions, place });
}

function bind({ node }: Expr, scope: Scope): Expression {
  const { columns, place } = scope;
  switch (node.kind) {
    case 'field':
      return columnRef(findColumn(node.reference, columns, place));
    case 'literal':
      if (node.type === undefined) return naturalLiteral(node.value, place);
      return typedLiteral(node.value, parseType(node.type, place), place);
    case 'cast': {
      const type = parseType(node.type, place);
      const input = bindBeside(node.input, type, nullsOnly, scope);
      return node.orNull ? tryCast(looseIds, input, type, place) : statedCast(input, type, place);
    }
    case 'get':
      return bindGet(bind(node.input, scope), node.key, scope);
    case 'in':
      return bindIn(bind(node.input, scope), node.values, scope);
    case 'call':
      return bindCall(node, scope);
  }
}

function bindGet(input: Expression, key: Expr, scope: Scope): Expression {
  const { type } = input;
  const { place } = scope;
  if (type.kind === 'list') return listElement(input, bind(key, scope), place);
  if (type.kind === 'map') return mapValue(input, bindBeside(key, type.key, literalLike, scope), place);
  if (type.kind !== 'struct') {
    const details = { found: formatType(type), expected: 'a struct, a list or a map', place };
    throw new MillraceError('invalid_plan', 'get needs a nested value', details);
  }
  const names = type.fields.map(({ name }) => name);
  const wanted = key.node.kind === 'literal' ? key.node.value : undefined;
  const index = typeof wanted === 'string' ? findByName(names, wanted) : typeof wanted === 'number' ? wanted : -1;
  if (index in names) return structField(input, index);
  const expected = `a position below ${names.length}, or one of ${escapeControls(names.join(', '))}`;
  throw new MillraceError('invalid_plan', 'no such field', { found: String(key), expected, place });
}

function bindCall(node: Extract<ExprNode, { kind: 'call' }>, scope: Scope): Expression {
  const { functions, place } = scope;
  const written = aString(node.name, place);
  const known = isScalarFunction(written) || functions.scalarsFor(written, []).length > 0;
  if (!known && CONDITIONALS.includes(written)) return bindConditional(node, scope);
  const alias = known ? { name: written } : FUNCTION_ALIASES.get(written);
  if (!alias) throw unknownFunction(written, scope);
  const { name } = alias;
  const adapt = OF_ONE_TYPE.has(name) ? literalLike : ARITHMETIC.has(name) ? literalBeside : nullsOnly;
  const options = preferences({ ...alias.options, ...node.options }, place);
  return call(name, bindOperands(node.args, adapt, scope), { options, functions, place });
}

/** `case_when` takes `otherwise` for a null condition, as SQL does. `if_else` gives null, as Arrow does. */
function bindConditional({ name, args, options }: Extract<ExprNode, { kind: 'call' }>, scope: Scope): Expression {
  const { place } = scope;
  if (args.length !== 3 || Object.keys(options).length > 0) {
    const expected = 'a condition, two results and no options';
    throw new MillraceError('invalid_plan', `wrong arguments for ${name}`, { expected, place });
  }
  const when = condition(args[0], scope);
  const results = bindOperands(args.slice(1), literalLike, scope);
  const type = commonType(results.map(({ type }) => type));
  if (!type) {
    const found = results.map(({ type }) => formatType(type)).join(' and ');
    throw new MillraceError('invalid_plan', 'the results of a conditional differ in type', { found, place });
  }
  const [then, otherwise] = results.map((result) => cast(result, type, place));
  const unknown = name === 'if_else' && when.type.nullable;
  const guard = unknown ? [{ when: call('is_null', [when]), then: literal(null, type) }] : [];
  return conditional([...guard, { when, then }], otherwise);
}

/** Constants of the input's type go into one list. Any other value is compared by itself. */
function bindIn(input: Expression, values: readonly Expr[], scope: Scope): Expression {
  const { place } = scope;
  const listed: Expression[] = [];
  const compared: Expression[] = [];
  for (const value of values) {
    const bound = bindBeside(value, input.type, literalLike, scope);
    const fits =
      sameType(bound.type, input.type) || (bound.type.kind === 'string' && directlyComparable(bound.type, input.type));
    if (bound.kind === 'literal' && fits) listed.push(bound);
    else compared.push(call('equal', [input, bound], { place }));
  }
  if (listed.length === 0) return or(compared);
  // Text of any length may be listed beside a varchar.
  const type = listed.find(({ type }) => !sameType(type, input.type))?.type ?? input.type;
  return or([inList(cast(input, type, place), constantValues(listed)!), ...compared]);
}

function condition(expr: Expr, scope: Scope): Expression {
  const bound = bindBeside(expr, BOOL, nullsOnly, scope);
  if (bound.type.kind === 'bool') return bound;
  const details = { found: `${expr} of the type ${formatType(bound.type)}`, expected: 'bool', place: scope.place };
  throw new MillraceError('invalid_plan', 'a condition is not boolean', details);
}

/** Binds the operands that have types of their own, and then the constants to suit them. */
function bindOperands(operands: readonly Expr[], adapt: Adaptation, scope: Scope): Expression[] {
  const typed = operands.map((operand) => (isUntyped(operand.node) ? undefined : bind(operand, scope)));
  const types = typed.flatMap((operand) => (operand ? [operand.type] : []));
  if (types.length > 0) {
    const other = commonType(types) ?? types[0];
    return operands.map((operand, i) => typed[i] ?? bindBeside(operand, other, adapt, scope));
  }
  const first = operands.find(({ node }) => isUntyped(node) && node.value !== null) ?? operands.at(0);
  return operands.map((operand) => bindBeside(operand, bind(first!, scope).type, nullsOnly, scope));
}

function bindBeside(expr: Expr, other: DataType, adapt: Adaptation, scope: Scope): Expression {
  return isUntyped(expr.node) ? adapt(expr.node.value, other, scope.place) : bind(expr, scope);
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

function unknownFunction(name: string, { functions, place }: Scope): MillraceError {
  if (isAggregateFunction(name) || functions.has(name)) {
    return new MillraceError('invalid_plan', 'an aggregate function belongs in an aggregate node', {
      found: name,
      place,
    });
  }
  const names = [...SCALAR_OVERLOADS.map((fn) => fn.name), ...OF_ONE_TYPE, ...CONDITIONALS, ...FUNCTION_ALIASES.keys()];
  return new MillraceError('unsupported', `unknown function${suggestion(name, names)}`, { found: name, place });
}
