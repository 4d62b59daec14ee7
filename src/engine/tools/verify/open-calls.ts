// Whether an aggregate or a window function could rightly give another result for the rows that it was given.
import { groupBy, measure } from '../../../interpreter/aggregate-rows.js';
import type { Scope, Tuple } from '../../../interpreter/scope.js';
import type { Expression } from '../../../ir/expressions.js';
import type { Aggregate, SortKey, Window } from '../../../ir/relations.js';
import { isFloat } from '../../../ir/types.js';
import { valueKey } from '../../../ir/values.js';
import { nameOf, type WindowCall } from '../../../ir/windows.js';
import { isClose, rounds } from './rounding.js';

/** Rows in one of their right orders. Rows of one rank are adjacent, and may come in any order among themselves. */
export interface Ranked {
  readonly rows: readonly Tuple[];
  readonly ranks: readonly number[];
}

/** Their result is open even over rows in a defined order. */
const ARBITRARY: ReadonlySet<string> = new Set(['any_value', 'tdigest', 'approximate_median']);
const SAME_FOR_PEERS: ReadonlySet<string> = new Set(['rank', 'dense_rank', 'percent_rank', 'cume_dist']);
/** A few other orders are only a sample, so they must agree better than the compiled result has to. */
const SAMPLE_STRICTNESS = 100;

/** The reason, if there is one. */
export function openAggregate({ input, keys, measures }: Aggregate, ranked: Ranked, scope: Scope): string | undefined {
  const valuesOf = (expressions: readonly Expression[], row: Tuple): Tuple =>
    expressions.map((expression) => scope.valueOf(expression, input.columns, row));
  const grouping = expressionsIn(keys);
  for (const { call } of measures) {
    const { name, ordered } = call.fn;
    if (!ordered && !ARBITRARY.has(name) && !rounds(call)) continue;
    const kept = withRanks(ranked).filter((row) => valuesOf([call.filter], row)[0] === true);
    if (ordered || ARBITRARY.has(name)) {
      const ties = [...grouping, ...expressionsIn(call.sorts)];
      const tieOf = (row: Tuple): Tuple => [...valuesOf(ties, row), ARBITRARY.has(name) ? 0 : row.at(-1)!];
      if (groupBy(kept, tieOf).some((tie) => differ(tie.map((row) => valuesOf(call.args, row)))))
        return `${name} depends on an order of rows that the plan leaves open`;
    } else if (isFloat(call.type)) {
      const isUnsteady = (group: readonly Tuple[]): boolean => {
        const orders = otherOrders(group, (row) => Number(valuesOf(call.args, row)[0]));
        const [first, ...rest] = [group, ...orders].map((rows) => measure(call, rows, input.columns, scope));
        return rest.some((result) => !isClose(result, first, call.type, SAMPLE_STRICTNESS));
      };
      if (groupBy(kept, (row) => valuesOf(grouping, row)).some(isUnsteady))
        return `${name} of these floats depends on their order in more than its last digits`;
    }
  }
  return undefined;
}

/** The reason, if there is one. */
export function openWindow(
  { input, partitions, sorts, calls }: Window,
  ranked: Ranked,
  scope: Scope,
): string | undefined {
  const keys = [...partitions, ...expressionsIn(sorts)];
  const keyOf = (row: Tuple): Tuple => keys.map((key) => scope.valueOf(key, input.columns, row));
  const hasOpenTies = (): boolean => groupBy(withRanks(ranked), (row) => [...keyOf(row), row.at(-1)!]).some(differ);
  for (const { call } of calls) {
    const name = nameOf(call);
    if (ARBITRARY.has(name) || (seesOrderOfPeers(call) && hasOpenTies()))
      return `the window function ${name} depends on an order of rows that the plan leaves open`;
    if (rounds(call)) return `the window function ${name} may round its floats in any order`;
  }
  return undefined;
}

export function differ(rows: readonly Tuple[]): boolean {
  return new Set(rows.map(valueKey)).size > 1;
}

export function expressionsIn(holders: readonly Pick<SortKey, 'expression'>[]): Expression[] {
  return holders.map(({ expression }) => expression);
}

function seesOrderOfPeers({ fn, frame: { unit, lower, upper } }: WindowCall): boolean {
  if (typeof fn === 'string') return !SAME_FOR_PEERS.has(fn);
  return fn.ordered === true || (unit === 'rows' && (lower.kind !== 'unbounded' || upper.kind !== 'unbounded'));
}

/** Each row with its rank as one more value, which no expression reads. */
function withRanks({ rows, ranks }: Ranked): Tuple[] {
  return rows.map((row, i) => [...row, ranks[i]]);
}

/** The orders in which a sum tends to lose the most and the least. */
function otherOrders(rows: readonly Tuple[], numberOf: (row: Tuple) => number): Tuple[][] {
  const numbered = rows.map((row) => ({ row, x: numberOf(row) }));
  const byValue = numbered.toSorted((a, b) => a.x - b.x);
  const bySize = numbered.toSorted((a, b) => Math.abs(b.x) - Math.abs(a.x));
  return [byValue, byValue.toReversed(), bySize].map((order) => order.map(({ row }) => row));
}
