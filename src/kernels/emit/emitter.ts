import type { Signature } from '../../ir/functions.js';
import type { Limits } from '../../ir/limits.js';
import type { FunctionBuilder, Routine } from '../../wasm/function-builder.js';
import type { I32 } from '../../wasm/operands.js';
import type { AggregateEmitters } from './aggregate-emitter.js';
import type { Datum } from './datum.js';
import type { StaticData } from './static-data.js';

export interface EmitContext {
  readonly fn: FunctionBuilder;
  readonly data: StaticData;
  readonly limits: Limits;
  /** The address of the task's frame. */
  readonly frame: I32;
  /**
   * Hands the current row to the function's plain definition where `condition` holds. That is how errors are
   * raised and rare cases computed, so each is written once. The emitter's result shape must hold that value too.
   */
  bailIf(condition: I32): void;
  /** Present inside a `try`. Makes the row fail where `condition` holds, without the cost of an error. */
  failIf?(condition: I32): void;
  /** Emits the same function for arguments of other types, as the cast of a list does for its elements. */
  again?(args: readonly Datum[], signature: Signature): Datum | undefined;
  /** Emits the call's lambda, given the values of its parameters and then of the columns that it has captured. */
  readonly lambda?: (values: readonly Datum[]) => Datum;
}

/**
 * Emits a built-in function inline, or declines with `undefined` and leaves every row to the plain definition.
 * Arguments have no dictionary codes and, unless the function accepts null, no nulls.
 */
export type Emitter = (context: EmitContext, args: readonly Datum[], signature: Signature) => Datum | undefined;

export type Emitters = Readonly<Record<string, Emitter>>;

/** Emitters that are loaded together, when a plan first needs one of them. */
export interface EmitterFamily {
  /** Where several have a name, the first that does not decline emits the call. */
  readonly emitters: readonly Emitters[];
  /** By name. */
  readonly aggregates?: AggregateEmitters;
  /** The host's functions that their code may call, beyond those that every module has. */
  readonly imports?: readonly Routine[];
}

export function hasOptions({ options }: Signature): boolean {
  return Object.keys(options).length > 0;
}
