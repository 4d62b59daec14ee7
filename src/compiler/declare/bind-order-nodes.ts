import { fetchRows, orderBy, selectK, type SortKey } from '../../ir/relations.js';
import { formatExpression } from '../explain/format-expression.js';
import { bindSelector } from './bind-expr.js';
import { aCount, arrayOf, aSelector, type Check, checkOptions, oneOf, optional } from './check-options.js';
import { Expr, type SortKeyOptions } from './expr.js';
import type { NodeResult, NodeScope } from './node-binder.js';
import type { FetchOptions, OrderByOptions, SelectKOptions, SortKeySpec } from './node-options.js';

const nullPlacement = optional(oneOf('at_start', 'at_end'));
const KEY_CHECKS = { target: aSelector, order: optional(oneOf('ascending', 'descending')), nullPlacement };
const aSortKey: Check<SortKeySpec> = (value, place) =>
  hasOptions(value) ? checkOptions<SortKeyOptions>(value, KEY_CHECKS, place) : aSelector(value, place);
const ORDER_CHECKS = { sortKeys: arrayOf(aSortKey, 1), nullPlacement };
const aLimit: Check<number> = (value, place) => (value === Infinity ? value : aCount(value, place));

export function bindOrderBy(scope: NodeScope): NodeResult {
  const keys = bindSortKeys(checkOptions<OrderByOptions>(scope.options, ORDER_CHECKS, scope.place), scope);
  return { relation: orderBy(scope.inputs[0], keys), description: describeKeys(keys) };
}

export function bindSelectK(scope: NodeScope): NodeResult {
  const options = checkOptions<SelectKOptions>(scope.options, { k: aCount, ...ORDER_CHECKS }, scope.place);
  const keys = bindSortKeys(options, scope);
  return { relation: selectK(scope.inputs[0], keys, options.k), description: `${options.k} by ${describeKeys(keys)}` };
}

export function bindFetch({ options, inputs: [input], place }: NodeScope): NodeResult {
  const checks = { offset: optional(aCount), count: optional(aLimit) };
  const { offset = 0, count = Infinity } = checkOptions<FetchOptions>(options, checks, place);
  const description = `offset ${offset}, count ${count === Infinity ? 'all' : count}`;
  return { relation: fetchRows(input, offset, count), description };
}

function bindSortKeys(options: OrderByOptions, { inputs: [input], functions, place }: NodeScope): SortKey[] {
  return options.sortKeys.map((spec, i) => {
    const key: SortKeyOptions = hasOptions(spec) ? spec : { target: spec };
    return {
      expression: bindSelector(key.target, input.columns, functions, `${place}, sortKeys[${i}]`),
      descending: key.order === 'descending',
      nullsFirst: (key.nullPlacement ?? options.nullPlacement) === 'at_start',
    };
  });
}

function hasOptions(key: unknown): key is SortKeyOptions {
  return typeof key === 'object' && key !== null && !(key instanceof Expr);
}

function describeKeys(keys: readonly SortKey[]): string {
  const describe = ({ expression, descending, nullsFirst }: SortKey): string =>
    `${formatExpression(expression)}${descending ? ' desc' : ''}${nullsFirst ? ' nulls first' : ''}`;
  return keys.map(describe).join(', ');
}
