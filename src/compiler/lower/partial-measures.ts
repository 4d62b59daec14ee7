import type { ColumnIds } from '../../ir/column-ids.js';
import { columnRef } from '../../ir/expressions.js';
import type { AggregateCall, Measure } from '../../ir/relations.js';
import {
  type DataType,
  decimalType,
  isExact,
  isFloat,
  MAX_DECIMAL_PRECISION,
  powerOfTen,
  rangeOf,
  scaleOf,
} from '../../ir/types.js';
import { aggregateById } from '../../kernels/aggregate-registry.js';
import { aggregateCall } from '../../kernels/calls.js';
import { FP64 } from '../../kernels/parameters.js';

/** Ten billion values below this sum to 38 digits, so no partial sum of them overflows. */
export const SAFELY_SUMMED = powerOfTen(28);

/** A measure in two levels: `partials` over groups of rows, and `merged` over any union of those groups. */
export interface TwoLevels {
  readonly partials: readonly Measure[];
  readonly merged: Measure;
}

const IDEMPOTENT = new Set(['min', 'max', 'bool_and', 'bool_or']);

/** Whether the result is the same with and without DISTINCT. */
export function ignoresRepeats({ fn }: AggregateCall): boolean {
  return IDEMPOTENT.has(fn.name) && aggregateById(fn.id) === fn;
}

/** All of the measures in two levels, or undefined if one has no such form. */
export function inTwoLevels(ids: ColumnIds, measures: readonly Measure[]): TwoLevels[] | undefined {
  const all = measures.map((measure) => split(ids, measure));
  return all.every((levels) => levels !== undefined) ? all : undefined;
}

function split(ids: ColumnIds, { column, call }: Measure): TwoLevels | undefined {
  const { fn, args, filter, options, type, place } = call;
  const partial = (name: string, declared?: DataType): Measure => {
    const inner = aggregateCall(name, args, { filter, declared, place });
    return { column: ids.column(name, inner.type), call: inner };
  };
  const merging = (name: string, ...partials: Measure[]): TwoLevels => {
    const inputs = partials.map((measure) => columnRef(measure.column));
    const preferences = Object.fromEntries(Object.entries(options).map(([option, value]) => [option, [value]]));
    const merged = aggregateCall(name, inputs, { declared: type, options: preferences, place });
    return { partials, merged: { column, call: { ...merged, type } } };
  };
  if (ignoresRepeats(call)) return call.sorts.length === 0 ? merging(fn.name, partial(fn.name)) : undefined;
  if (call.distinct || call.sorts.length > 0 || aggregateById(fn.id) !== fn) return undefined;
  if (fn.name === 'count') return merging('sum0', partial('count'));
  if (!['sum', 'sum0', 'avg'].includes(fn.name)) return undefined;
  const [{ type: summed }] = args;
  if (!isFloat(summed) && (!isExact(summed) || rangeOf(summed)!.max > SAFELY_SUMMED)) return undefined;
  const sum = partial('sum', isFloat(summed) ? FP64 : decimalType(MAX_DECIMAL_PRECISION, scaleOf(summed)));
  return fn.name === 'avg' ? merging('avg_of_sums', sum, partial('count')) : merging(fn.name, sum);
}
