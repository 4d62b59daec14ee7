import type { Signature } from '../../ir/functions.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import type { I32 } from '../../wasm/operands.js';
import type { Datum } from './datum.js';
import type { StaticData } from './static-data.js';

export interface EmitContext {
  readonly fn: FunctionBuilder;
  readonly data: StaticData;
  /** The address of the task's frame. */
  readonly frame: I32;
  /**
   * Hands the current row to the function's plain definition where `condition` holds. That is how errors are
   * raised and rare cases computed, so each is written once. The emitter's result shape must hold that value too.
   */
  bailIf(condition: I32): void;
}

/**
 * Emits a built-in function inline, or declines with `undefined` and leaves every row to the plain definition.
 * Arguments have no dictionary codes and, unless the function accepts null, no nulls.
 */
export type Emitter = (context: EmitContext, args: readonly Datum[], signature: Signature) => Datum | undefined;

export type Emitters = Readonly<Record<string, Emitter>>;

export function hasOptions({ options }: Signature): boolean {
  return Object.keys(options).length > 0;
}
