import type { FunctionOptions, ScalarFunction, Signature } from './functions.js';
import type { Relation } from './relations.js';
import { type DataType, type Field, simpleType, withNestedNulls, withNullable } from './types.js';
import type { Value } from './values.js';

/** A column keeps its id wherever it flows. Two relations never define the same id. */
export interface Column extends Field {
  readonly id: number;
}

interface Node<K extends string> {
  readonly kind: K;
  /** `nullable: false` is a promise that the optimizer relies on; `true` only says that nulls may occur. */
  readonly type: DataType;
}

/** A column of the input or, inside a subquery, of any enclosing query's row. */
export interface ColumnRef extends Node<'column'> {
  readonly id: number;
  readonly name: string;
}

export interface Literal extends Node<'literal'> {
  readonly value: Value;
}

/** A constant for one run, which is not known when the plan is compiled. No column has its id. */
export interface Parameter extends Node<'parameter'> {
  readonly id: number;
  readonly name: string;
}

/** A scalar call whose arguments already have the types that `fn` takes. */
export interface Call extends Node<'call'> {
  readonly fn: ScalarFunction;
  readonly args: readonly Expression[];
  readonly options: FunctionOptions;
  /** Its place in the plan, for errors. */
  readonly place?: string;
}

/** Three-valued AND or OR, from left to right. Operands after a deciding one are not evaluated. */
export interface Logical extends Node<'and' | 'or'> {
  readonly operands: readonly Expression[];
}

/** The `then` of the first true `when`. Every result has this node's type, apart from nullability. */
export interface Conditional extends Node<'if'> {
  readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
  readonly otherwise: Expression;
}

/** SQL's IN over constants, which have the input's type and may be null. */
export interface InList extends Node<'in'> {
  readonly input: Expression;
  readonly values: readonly Value[];
}

/** Its input, or null where evaluating that fails with an `execution` error. It holds no subquery. */
export interface Try extends Node<'try'> {
  readonly input: Expression;
}

/** The value of a one-column relation: null for no row, an error for more than one. */
export interface ScalarSubquery extends Node<'scalar_subquery'> {
  readonly relation: Relation;
}

/**
 * The three-valued OR of `condition` over the relation's rows; it reads their columns and the enclosing rows'.
 * EXISTS has the condition `true`, IN has an equality, and ALL is the negation of ANY of the negation.
 */
export interface AnySubquery extends Node<'any_subquery'> {
  readonly relation: Relation;
  readonly condition: Expression;
}

export type Subquery = ScalarSubquery | AnySubquery;
export type Expression = ColumnRef | Literal | Parameter | Call | Logical | Conditional | InList | Try | Subquery;

export const TRUE: Literal = literal(true, simpleType('bool'));
export const FALSE: Literal = literal(false, simpleType('bool'));

export function columnRef({ id, name, type }: Column): ColumnRef {
  return { kind: 'column', id, name, type };
}

export function literal(value: Value, type: DataType): Literal {
  return { kind: 'literal', value, type: value === null ? withNullable(type, true) : type };
}

export function and(operands: readonly Expression[]): Expression {
  return logical('and', operands);
}

export function or(operands: readonly Expression[]): Expression {
  return logical('or', operands);
}

/** Flattens nested nodes of the same kind and drops neutral literals. */
export function logical(kind: Logical['kind'], operands: readonly Expression[]): Expression {
  const flat: Expression[] = [];
  for (const operand of operands) for (const part of operandsOf(kind, operand)) flat.push(part);
  if (flat.length <= 1) return flat[0] ?? (kind === 'and' ? TRUE : FALSE);
  const nullable = flat.some(({ type }) => type.nullable);
  return { kind, operands: flat, type: simpleType('bool', nullable) };
}

/** The operands of an AND, in order: none for `true`, and itself for any other expression. */
export function conjuncts(expression: Expression): readonly Expression[] {
  return operandsOf('and', expression);
}

export function operandsOf(kind: Logical['kind'], expression: Expression): readonly Expression[] {
  if (expression.kind === kind) return expression.operands;
  return expression.kind === 'literal' && expression.value === (kind === 'and') ? [] : [expression];
}

export function conditional(branches: Conditional['branches'], otherwise: Expression): Expression {
  if (branches.length === 0) return otherwise;
  const type = branches.reduce((type, { then }) => withNestedNulls(type, then.type), otherwise.type);
  return { kind: 'if', branches, otherwise, type };
}

export function inList(input: Expression, values: readonly Value[]): InList {
  return { kind: 'in', input, values, type: simpleType('bool', input.type.nullable || values.includes(null)) };
}

export function attempt(input: Expression): Try {
  return { kind: 'try', input, type: withNullable(input.type, true) };
}

export function scalarSubquery(relation: Relation): ScalarSubquery {
  return { kind: 'scalar_subquery', relation, type: withNullable(relation.columns[0].type, true) };
}

export function anySubquery(relation: Relation, condition: Expression = TRUE): AnySubquery {
  return { kind: 'any_subquery', relation, condition, type: simpleType('bool', condition.type.nullable) };
}

/** The signature of a scalar or aggregate call. */
export function signatureOf(call: Pick<Call, 'args' | 'options' | 'type'>): Signature {
  return { args: call.args.map(({ type }) => type), result: call.type, options: call.options };
}
