import type { Column, Expression } from './expressions.js';
import type { AggregateFunction, FunctionOptions } from './functions.js';
import type { DataType } from './types.js';

/** The functions of a row's place in its partition or frame. Any aggregate is a window function too. */
export type PositionalFunction =
  | 'row_number'
  | 'rank'
  | 'dense_rank'
  | 'percent_rank'
  | 'cume_dist'
  | 'ntile'
  | 'first_value'
  | 'last_value'
  | 'nth_value'
  | 'lead'
  | 'lag';

/** An offset is a number of rows or, for `range`, a distance from the one sort key. Null or negative is an error. */
export type FrameBound =
  | { readonly kind: 'unbounded' | 'current'; readonly offset?: undefined }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expression };

/** Both bounds are inclusive. For `range`, `current` takes in the row's peers: those with equal sort keys. */
export interface Frame {
  readonly unit: 'rows' | 'range';
  readonly lower: FrameBound;
  readonly upper: FrameBound;
}

/** Its arguments and offsets are evaluated for every input row. */
export interface WindowCall {
  readonly fn: PositionalFunction | AggregateFunction;
  readonly args: readonly Expression[];
  readonly options: FunctionOptions;
  readonly type: DataType;
  readonly distinct: boolean;
  readonly frame: Frame;
  readonly place?: string;
}

export interface WindowColumn {
  readonly column: Column;
  readonly call: WindowCall;
}

export const WHOLE_PARTITION: Frame = { unit: 'rows', lower: { kind: 'unbounded' }, upper: { kind: 'unbounded' } };

export function nameOf({ fn }: WindowCall): string {
  return typeof fn === 'string' ? fn : fn.name;
}

export function expressionsOfCall({ args, frame: { lower, upper } }: WindowCall): Expression[] {
  return [...args, ...[lower, upper].flatMap(({ offset }) => offset ?? [])];
}

/** Returns the same object when nothing changes. */
export function mapCall(call: WindowCall, map: (expression: Expression) => Expression): WindowCall {
  const mapBound = (bound: FrameBound): FrameBound => (bound.offset ? { ...bound, offset: map(bound.offset) } : bound);
  const { unit, lower, upper } = call.frame;
  const args = call.args.map((argument) => map(argument));
  const mapped = { ...call, args, frame: { unit, lower: mapBound(lower), upper: mapBound(upper) } };
  const before = expressionsOfCall(call);
  return expressionsOfCall(mapped).every((expression, i) => expression === before[i]) ? call : mapped;
}
