import { fetchRows, orderBy, selectK, type SortKey } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import { formatExpression } from '../explain/format-expression.js';
import { bindSelector } from './bind-expr.js';
import { bindRowCount } from './bind-row-count.js';
import { aCount, arrayOf, aSelector, type Check, checkOptions, oneOf, optional } from './check-options.js';
import { Expr, type SortKeyOptions } from './expr.js';
import type { NodeResult, NodeScope } from './node-binder.js';
import type { FetchOptions, OrderByOptions, SelectKOptions, SortKeySpec } from './node-options.js';

const nullPlacement = optional(oneOf('at_start', 'at_end'));
const KEY_CHECKS = { target: aSelector, order: optional(oneOf('ascending', 'descending')), nullPlacement };
const aSortKey: Check<SortKeySpec> = (value, place) =>
  hasOptions(value) ? checkOptions<SortKeyOptions>(value, KEY_CHECKS, place) : aSelector(value, place);
const ORDER_CHECKS = { sortKeys: arrayOf(aSortKey, 1), nullPlacement };
const aRowCount: Check<number | Expr> = (value, place) => (value instanceof Expr ? value : aCount(value, place));
const aLimit: Check<number | Expr> = (value, place) => (value === Infinity ? value : aRowCount(value, place));

export function* bindOrderBy(scope: NodeScope): Steps<NodeResult> {
  const keys = yield* bindSortKeys(checkOptions<OrderByOptions>(scope.options, ORDER_CHECKS, scope.place), scope);
  return { relation: orderBy(scope.inputs[0], keys), describe: () => describeKeys(keys) };
}

export function* bindSelectK(scope: NodeScope): Steps<NodeResult> {
  const { inputs, binding, place } = scope;
  const options = checkOptions<SelectKOptions>(scope.options, { k: aRowCount, ...ORDER_CHECKS }, place);
  const k = yield* bindRowCount(options.k, binding, `${place}, k`);
  const keys = yield* bindSortKeys(options, scope);
  return { relation: selectK(inputs[0], keys, k), describe: () => `${k} by ${describeKeys(keys)}` };
}

export function* bindFetch({ options, inputs: [input], binding, place }: NodeScope): Steps<NodeResult> {
  const given = checkOptions<FetchOptions>(options, { offset: optional(aRowCount), count: optional(aLimit) }, place);
  const offset = yield* bindRowCount(given.offset ?? 0, binding, `${place}, offset`, 0);
  const count = yield* bindRowCount(given.count ?? Infinity, binding, `${place}, count`, Infinity);
  const describe = (): string => `offset ${offset}, count ${count === Infinity ? 'all' : count}`;
  return { relation: fetchRows(input, offset, count), describe };
}

function* bindSortKeys(options: OrderByOptions, { inputs: [input], binding, place }: NodeScope): Steps<SortKey[]> {
  const keys: SortKey[] = [];
  for (const [i, spec] of options.sortKeys.entries()) {
    const key: SortKeyOptions = hasOptions(spec) ? spec : { target: spec };
    keys.push({
      expression: yield* bindSelector(key.target, input.columns, binding, `${place}, sortKeys[${i}]`),
      descending: key.order === 'descending',
      nullsFirst: (key.nullPlacement ?? options.nullPlacement) === 'at_start',
    });
  }
  return keys;
}

function hasOptions(key: unknown): key is SortKeyOptions {
  return typeof key === 'object' && key !== null && !(key instanceof Expr);
}

function describeKeys(keys: readonly SortKey[]): string {
  const describe = ({ expression, descending, nullsFirst }: SortKey): string =>
    `${formatExpression(expression)}${descending ? ' desc' : ''}${nullsFirst ? ' nulls first' : ''}`;
  return keys.map(describe).join(', ');
}
