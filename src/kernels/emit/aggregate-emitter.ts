import type { AggregateFunction } from '../../ir/functions.js';
import type { Limits } from '../../ir/limits.js';
import type { AggregateCall } from '../../ir/relations.js';
import type { DataType } from '../../ir/types.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import type { I32 } from '../../wasm/operands.js';
import type { UpdateSite } from './accumulators.js';
import type { Datum } from './datum.js';
import type { RowLayout } from './fields.js';
import type { StaticData } from './static-data.js';

/** Emits code that passes rows of arguments to `add`. */
export type EmitRows = (add: (args: readonly Datum[]) => void) => void;

export interface AggregateContext {
  readonly fn: FunctionBuilder;
  readonly data: StaticData;
  readonly limits: Limits;
  /** The address of the task's frame. */
  readonly frame: I32;
  /**
   * Runs the plain definition over a few rows that have the same result as the group's. That is how errors are raised
   * and rare cases computed. `types` and `definition` replace the call's own.
   */
  byDefinition(rows: EmitRows, types?: readonly DataType[], definition?: AggregateFunction): Datum;
  failIf(condition: I32, reason: string): void;
}

/** An aggregate's state in a group's row. All zero bytes mean that it has seen nothing. */
export interface EmittedAggregate {
  /** Takes a row's arguments and then its sort keys, nulls too. */
  update(site: UpdateSite, inputs: readonly Datum[], context: AggregateContext): void;
  /** Takes in another thread's state. Only an aggregate that `servesFrames` leaves the source fit for further use. */
  merge(fn: FunctionBuilder, target: I32, source: I32): void;
  /** Leaves the state as it is. */
  finish(context: AggregateContext, row: I32): Datum;
}

/** Lays the state out, for inputs of these shapes. */
export type LayOut = (layout: RowLayout, inputs: readonly Datum[]) => EmittedAggregate;

/** Gives the emitted form of a call, or declines and leaves it to the plain definition. */
export type AggregateEmitter = (call: AggregateCall) => LayOut | undefined;

export type AggregateEmitters = Readonly<Record<string, AggregateEmitter>>;
