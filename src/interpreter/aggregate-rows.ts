import { placed } from '../ir/errors.js';
import { type Column, signatureOf } from '../ir/expressions.js';
import type { Aggregate, AggregateCall } from '../ir/relations.js';
import { type Value, valueKey } from '../ir/values.js';
import { type Scope, sortRows, type Tuple } from './scope.js';

/** Groups come out in the order of their first rows. */
export function aggregateRows({ input, keys, measures }: Aggregate, scope: Scope): readonly Tuple[] {
  const keyOf = (row: Tuple): Tuple => keys.map(({ expression }) => scope.valueOf(expression, input.columns, row));
  const rows = scope.rowsOf(input);
  const groups = keys.length === 0 ? [rows] : groupBy(rows, keyOf);
  return groups.map((group) => [
    ...keyOf(group[0]),
    ...measures.map(({ call }) => measure(call, group, input.columns, scope)),
  ]);
}

export function measure(call: AggregateCall, group: readonly Tuple[], columns: readonly Column[], scope: Scope): Value {
  const kept = group.filter((row) => scope.valueOf(call.filter, columns, row) === true);
  const all = sortRows(kept, columns, call.sorts, scope).map((row) =>
    call.args.map((arg) => scope.valueOf(arg, columns, row)),
  );
  const inputs = call.distinct ? groupBy(all, (args) => args).map(([first]) => first) : all;
  const accumulator = call.fn.implement(signatureOf(call));
  try {
    return accumulator.finish(inputs.reduce((state, args) => accumulator.update(state, args), accumulator.create()));
  } catch (error) {
    throw placed(error, call.place);
  }
}

export function groupBy(rows: readonly Tuple[], keyOf: (row: Tuple) => Tuple): Tuple[][] {
  const groups = new Map<string, Tuple[]>();
  for (const row of rows) {
    const key = valueKey(keyOf(row));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(row);
  }
  return [...groups.values()];
}
