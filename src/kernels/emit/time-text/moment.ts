import { type Range } from '../../../ir/types.js';
import { DAY, daysFromCivil, SECOND } from '../../../values/calendar.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { bounded } from '../datetime/civil.js';
import type { Exact } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { changeTick, cyclePosition } from '../time-units.js';
import { code } from './text-builder.js';

export interface TimeOfDay {
  readonly hour: I32;
  readonly minute: I32;
  readonly second: I32;
  /** Ticks since the second began. */
  readonly fraction: I64;
}

/** The days whose year has four digits at most and no sign, also when it is counted by weeks. */
const PRINTED_DAYS: Range = { min: BigInt(daysFromCivil(1, 1, 1)), max: BigInt(daysFromCivil(9999, 12, 31)) };

export function printedDay(context: EmitContext, local: Exact, tick: bigint): I32 {
  return context.fn.let(bounded(context, changeTick(context, local, tick, DAY), PRINTED_DAYS).toI32());
}

export function timeOfDay(context: EmitContext, local: Exact, tick: bigint): TimeOfDay {
  if (tick === DAY) return { hour: i32(0), minute: i32(0), second: i32(0), fraction: i64(0) };
  const { fn } = context;
  const ticks = cyclePosition(context, local, DAY / tick).value;
  const seconds = fn.let(ticks.divU(SECOND / tick));
  const [minutes, second] = bySixty(fn, fn.let(seconds.toI32()));
  const [hour, minute] = bySixty(fn, minutes);
  return { hour, minute, second, fraction: fn.let(ticks.sub(seconds.mul(SECOND / tick))) };
}

export function bySixty(fn: FunctionBuilder, value: I32): readonly [quotient: I32, remainder: I32] {
  const quotient = fn.let(value.divU(60));
  return [quotient, fn.let(value.sub(quotient.mul(60)))];
}

/** An offset in seconds, as it is written. Seconds beyond its whole minutes are dropped. */
export function offsetParts(fn: FunctionBuilder, offset: I64): { sign: I64; hours: I32; minutes: I32 } {
  const total = fn.let(offset.toI32().div(60));
  const [hours, minutes] = bySixty(fn, fn.let(total.lt(0).select(i32(0).sub(total), total)));
  return { sign: total.lt(0).select(i64(code('-')), i64(code('+'))), hours, minutes };
}
