import { type Column, type Expression, literal, TRUE } from '../ir/expressions.js';
import type { SortKey, Window } from '../ir/relations.js';
import { compareKeys, type Value } from '../ir/values.js';
import type { FrameBound, WindowCall } from '../ir/windows.js';
import { checkedArguments, checkedOffset, rangeLimit } from '../kernels/window-functions.js';
import { groupBy, measure } from './aggregate-rows.js';
import { type Scope, sortRows, type Tuple } from './scope.js';

/** One partition's rows, sorted. */
interface Partition {
  readonly rows: readonly Tuple[];
  readonly columns: readonly Column[];
  readonly sorts: readonly SortKey[];
  readonly scope: Scope;
  valueAt(expression: Expression, position: number): Value;
  /** Negative, zero or positive as the first row comes before, ties with or comes after the second. */
  order(a: number, b: number): number;
}

export function windowRows({ input, partitions, sorts, calls }: Window, scope: Scope): readonly Tuple[] {
  const { columns } = input;
  // Copies, so that each row has an identity.
  const all = scope.rowsOf(input).map((row) => [...row]);
  const results = new Map<Tuple, Value[]>();
  for (const group of groupBy(all, (row) => partitions.map((key) => scope.valueOf(key, columns, row)))) {
    const rows = sortRows(group, columns, sorts, scope);
    const valueAt = (expression: Expression, position: number): Value =>
      scope.valueOf(expression, columns, rows[position]);
    const keys = rows.map((_, position) => sorts.map(({ expression }) => valueAt(expression, position)));
    const order = (a: number, b: number): number => compareKeys(keys[a], keys[b], sorts);
    const partition = { rows, columns, sorts, scope, valueAt, order };
    rows.forEach((row, position) =>
      results.set(
        row,
        calls.map(({ call }) => resultAt(position, call, partition)),
      ),
    );
  }
  return all.map((row) => [...row, ...results.get(row)!]);
}

function resultAt(position: number, call: WindowCall, partition: Partition): Value {
  const { rows, columns, scope, valueAt, order } = partition;
  const positions = [...rows.keys()];
  const args = checkedArguments(call).map((arg) => valueAt(arg, position));
  const [fromLower, fromUpper] = [call.frame.lower, call.frame.upper].map((bound) =>
    sideOf(bound, position, call, partition),
  );
  const frame = positions.filter((other) => (fromLower?.(other) ?? 0) >= 0 && (fromUpper?.(other) ?? 0) <= 0);
  const before = positions.filter((other) => order(other, position) < 0);
  const pick = (other: number | undefined, otherwise: Value = null): Value =>
    other !== undefined && other in rows ? valueAt(call.args[0], other) : otherwise;
  switch (call.fn) {
    case 'row_number':
      return BigInt(position + 1);
    case 'rank':
      return BigInt(before.length + 1);
    case 'dense_rank':
      return BigInt(before.filter((other) => order(other, other + 1) !== 0).length + 1);
    case 'percent_rank':
      return rows.length === 1 ? 0 : before.length / (rows.length - 1);
    case 'cume_dist':
      return positions.filter((other) => order(other, position) <= 0).length / rows.length;
    case 'ntile':
      // Dealing the rows out in turn gives the sizes of the buckets.
      return args[0] === null
        ? null
        : BigInt(positions.map((each) => each % Number(args[0])).sort((a, b) => a - b)[position] + 1);
    case 'first_value':
      return pick(frame.at(0));
    case 'last_value':
      return pick(frame.at(-1));
    case 'nth_value':
      return args[1] === null ? null : pick(frame.at(call.options.from ? -Number(args[1]) : Number(args[1]) - 1));
    case 'lead':
    case 'lag':
      return args[1] === null ? null : pick(position + (call.fn === 'lead' ? 1 : -1) * Number(args[1] ?? 1), args[2]);
    default: {
      const framed = frame.map((other) => rows[other]);
      return measure({ ...call, fn: call.fn, filter: TRUE, sorts: [] }, framed, columns, scope);
    }
  }
}

/** Tells whether another row lies before, at or after a bound of the row at `position`. Nothing for no bound. */
function sideOf(
  bound: FrameBound,
  position: number,
  { frame: { unit }, place }: WindowCall,
  { sorts, valueAt, order }: Partition,
): ((other: number) => number) | undefined {
  if (bound.kind === 'unbounded') return undefined;
  const offset = bound.offset ? valueAt(checkedOffset(bound.offset, place), position) : 0;
  const direction = bound.kind === 'preceding' ? -1 : 1;
  if (unit === 'rows') return (other) => other - position - direction * Number(offset);
  if (!bound.offset || valueAt(sorts[0].expression, position) === null) return (other) => order(other, position);
  const limitOf = (row: number): ReturnType<typeof rangeLimit> => {
    const expression = literal(valueAt(sorts[0].expression, row), sorts[0].expression.type);
    return rangeLimit({ ...sorts[0], expression }, { ...bound, offset: literal(offset, bound.offset.type) });
  };
  const limit = valueAt(limitOf(position).limit, position);
  return (other) => {
    const key = valueAt(limitOf(other).key, other);
    if (key === null) return order(other, position);
    return limit === null ? -direction : compareKeys([key], [limit], sorts);
  };
}
