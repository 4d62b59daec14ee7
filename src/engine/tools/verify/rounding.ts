import { columnsMentioned } from '../../../compiler/optimize/plan/subqueries.js';
import type { Column, Expression } from '../../../ir/expressions.js';
import type { AggregateCall, Relation } from '../../../ir/relations.js';
import { type DataType, isFloat } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { childrenOf } from '../../../ir/walk-expression.js';
import { expressionsOf, inputsOf } from '../../../ir/walk-relation.js';
import type { WindowCall } from '../../../ir/windows.js';
import { aggregatesNamed } from '../../../kernels/aggregate-registry.js';

/** Aggregates that count, compare or pick their arguments, and so never round a running total. */
const EXACT_AGGREGATES: ReadonlySet<string> = new Set([
  ...['count', 'approx_count_distinct', 'min', 'max', 'any_value', 'first', 'last', 'list'],
  ...['mode', 'modes', 'median', 'quantile', 'quantiles'],
  ...[
    'arg_min',
    'arg_max',
    'nth',
    'regr_count',
    'quantile_cont',
    'quantile_disc',
    'approx_quantile',
    'histogram',
    'mad',
  ],
]);

/** Functions of floats that do not magnify a relative error by much. */
const STEADY_FUNCTIONS: ReadonlySet<string> = new Set(['multiply', 'divide', 'negate', 'abs', 'sqrt', 'coalesce']);

/** Which values of a plan depend, in their last bits, on the order in which floats were added or multiplied. */
export class Rounding {
  /** Whether such bits can grow into more, as in a comparison, a difference or a cast. */
  spreads = false;
  readonly #ids = new Set<number>();

  constructor(root: Relation) {
    this.#visit(root);
  }

  affects(value: Expression | Column): boolean {
    if (!('kind' in value) || value.kind === 'column') return this.#ids.has(value.id);
    if ('relation' in value && value.relation.columns.some((column) => this.affects(column))) return true;
    return [...columnsMentioned(value)].some((id) => this.#ids.has(id));
  }

  #visit(relation: Relation): void {
    for (const input of inputsOf(relation)) this.#visit(input);
    for (const expression of expressionsOf(relation)) this.#visitSubqueries(expression);
    this.#markColumns(relation);
    const onlyPassesOn = ['project', 'order_by', 'select_k'].includes(relation.kind);
    const affected = expressionsOf(relation).filter((expression) => this.affects(expression));
    if (affected.some((expression) => !onlyPassesOn || !this.#isSteady(expression))) this.spreads = true;
  }

  #visitSubqueries(expression: Expression): void {
    if ('relation' in expression) this.#visit(expression.relation);
    for (const child of childrenOf(expression)) this.#visitSubqueries(child);
  }

  #markColumns(relation: Relation): void {
    const mark = ({ id, type }: Column, isAffected: boolean): void => {
      if (isAffected) this.#ids.add(id);
      if (isAffected && !isFloat(type)) this.spreads = true;
    };
    const { kind, columns } = relation;
    const assignments = kind === 'project' ? relation.assignments : kind === 'aggregate' ? relation.keys : [];
    const calls = kind === 'aggregate' ? relation.measures : kind === 'window' ? relation.calls : [];
    for (const { column, expression } of assignments) mark(column, this.affects(expression));
    for (const { column, call } of calls) mark(column, rounds(call) || call.args.some((arg) => this.affects(arg)));
    for (const [i, column] of columns.entries()) {
      if (kind === 'reuse') mark(column, this.#ids.has(relation.sources[i]));
      if (kind === 'union') for (const input of relation.inputs) mark(column, this.affects(input.columns[i]));
    }
  }

  #isSteady(expression: Expression): boolean {
    if (expression.kind === 'column' || expression.kind === 'scalar_subquery' || !this.affects(expression)) return true;
    if (expression.kind !== 'call' || !isFloat(expression.type)) return false;
    return STEADY_FUNCTIONS.has(expression.fn.name) && expression.args.every((arg) => this.#isSteady(arg));
  }
}

/** Whether the call keeps a running total of floats. */
export function rounds({ fn, args, type }: AggregateCall | WindowCall): boolean {
  if (typeof fn === 'string') return false;
  // Ours keep exact totals of exact numbers, but a user's may not.
  if (isFloat(type) && !aggregatesNamed(fn.name).some(({ id }) => id === fn.id)) return true;
  return !EXACT_AGGREGATES.has(fn.name) && args.some(({ type }) => isFloat(type));
}

/** Whether two floats agree to 9 digits, or 6 for fp32. `strictness` divides that margin. */
export function isClose(a: Value, b: Value, type: DataType, strictness = 1): boolean {
  if (typeof a !== 'number' || typeof b !== 'number' || !Number.isFinite(a) || !Number.isFinite(b))
    return Object.is(a, b);
  const margin = (type.kind === 'fp32' ? 1e-6 : 1e-9) / strictness;
  return Math.abs(a - b) <= margin * Math.max(Math.abs(a), Math.abs(b));
}
