import { isValueError, MillraceError, placed } from '../ir/errors.js';
import { type Call, type Expression, signatureOf } from '../ir/expressions.js';
import type { Relation } from '../ir/relations.js';
import type { Value } from '../ir/values.js';
import { ieeeOrder } from '../kernels/scalar/comparison.js';

/** The value of each column in scope and of each parameter, by id. */
export type Row = (columnId: number) => Value;

/** Runs a subquery's relation for one outer row. Each row that it gives also sees the outer columns. */
export type SubqueryRunner = (relation: Relation, outer: Row) => readonly Row[];

/** The value of an expression for one row. Only an expression with a subquery needs `run`. */
export function evaluate(expression: Expression, row: Row, run: SubqueryRunner = refuseSubquery): Value {
  const valueOf = (child: Expression): Value => evaluate(child, row, run);
  switch (expression.kind) {
    case 'column':
    case 'parameter':
      return row(expression.id);
    case 'literal':
      return expression.value;
    case 'call':
      return apply(expression, expression.args.map(valueOf));
    case 'and':
      return decide(false, expression.operands, valueOf);
    case 'or':
      return decide(true, expression.operands, valueOf);
    case 'if':
      return valueOf(expression.branches.find(({ when }) => valueOf(when) === true)?.then ?? expression.otherwise);
    case 'in': {
      const input = valueOf(expression.input);
      return decide(true, expression.values, (candidate) => equals(input, candidate));
    }
    case 'try':
      try {
        return valueOf(expression.input);
      } catch (error) {
        if (isValueError(error)) return null;
        throw error;
      }
    case 'scalar_subquery': {
      const rows = run(expression.relation, row);
      if (rows.length > 1) throw tooManyRows();
      return rows.length === 0 ? null : rows[0](expression.relation.columns[0].id);
    }
    case 'any_subquery':
      return decide(true, run(expression.relation, row), (inner) => evaluate(expression.condition, inner, run));
  }
}

/** Three-valued OR when `decisive` is true, and AND when it is false. It stops at the first decisive item. */
export function decide<T>(decisive: boolean, items: readonly T[], truthOf: (item: T) => Value): boolean | null {
  let unknown = false;
  for (const item of items) {
    const truth = truthOf(item);
    if (truth === decisive) return decisive;
    if (truth === null) unknown = true;
  }
  return unknown ? null : !decisive;
}

/** SQL's `=` on directly comparable values. */
export function equals(a: Value, b: Value): boolean | null {
  return a === null || b === null ? null : ieeeOrder(a, b) === 0;
}

export function tooManyRows(): MillraceError {
  return new MillraceError('execution', 'a scalar subquery gave more than one row');
}

const implementations = new WeakMap<Call, (args: readonly Value[]) => Value>();

function apply(call: Call, args: readonly Value[]): Value {
  if (!call.fn.acceptsNull && args.includes(null)) return null;
  let implementation = implementations.get(call);
  if (!implementation) implementations.set(call, (implementation = call.fn.implement(signatureOf(call))));
  try {
    return implementation(args);
  } catch (error) {
    throw placed(error, call.place);
  }
}

function refuseSubquery(): never {
  throw new TypeError('a subquery cannot be evaluated without a way to run it');
}
