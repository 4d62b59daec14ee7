import { type DataType, rangeOf } from '../../../ir/types.js';
import { DAY } from '../../../values/calendar.js';
import type { I32, I64 } from '../../../wasm/operands.js';
import { bounded } from '../datetime/civil.js';
import { fromTicks } from '../datetime/ticks.js';
import { type Exact, exactShape, type Int, int, reshape } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { narrow } from '../exact.js';

/** A result with its type's whole range, since any value of it may come of a row that bails out. */
export function resultIn(context: EmitContext, value: Exact, tick: bigint, type: DataType): Exact {
  const fitted = fromTicks(context, value, tick, type);
  return reshape(context.fn, fitted, exactShape(rangeOf(type)!)) as Exact;
}

export function dateResult(context: EmitContext, days: I32, type: DataType): Exact {
  return resultIn(context, signed(context, days), DAY, type);
}

export function signed({ fn }: EmitContext, value: I32): Int {
  return int(fn.let(value.toI64()), { min: -(1n << 31n), max: 1n << 31n });
}

/** Bails out of the rows beyond these bounds. */
export function between(context: EmitContext, value: Exact, min: number, max: number): I32 {
  return context.fn.let(bounded(context, value, { min: BigInt(min), max: BigInt(max) }).toI32());
}

export function wordOfExact(context: EmitContext, value: Exact): I64 {
  return context.fn.let(narrow(context, value).value);
}
