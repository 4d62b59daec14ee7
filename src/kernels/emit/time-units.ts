import type { Range } from '../../ir/types.js';
import { floorDivide } from '../../values/exact.js';
import { type Exact, exactConstant, type Int, int } from './datum.js';
import type { EmitContext } from './emitter.js';
import { multiply, narrow } from './exact.js';

/** Recounts ticks of `from` picoseconds as ticks of `to`, rounding down. One of them divides the other. */
export function changeTick(context: EmitContext, value: Exact, from: bigint, to: bigint): Exact {
  if (from === to) return value;
  const range = rangeInTicks(value.range, from, to);
  if (range.min === range.max) return exactConstant(range.min);
  if (from > to) return multiply(context, value, exactConstant(from / to));
  const { fn } = context;
  const x = fn.let(narrow(context, value).value);
  if (range.min >= 0n) return int(fn.let(x.divU(to / from)), range);
  // The floor of a negative quotient is the complement of its complement's.
  const sign = fn.let(x.shr(63));
  const magnitude = x.xor(sign).divU(to / from);
  return int(fn.let(magnitude.xor(sign)), range);
}

export function rangeInTicks({ min, max }: Range, from: bigint, to: bigint): Range {
  return { min: floorDivide(min * from, to), max: floorDivide(max * from, to) };
}

/** The remainder from 0 up to a positive `divisor`. */
export function cyclePosition(context: EmitContext, value: Exact, divisor: bigint): Int {
  const x = context.fn.let(narrow(context, value).value);
  const cycles = narrow(context, changeTick(context, int(x, value.range), 1n, divisor)).value;
  return int(context.fn.let(x.sub(cycles.mul(divisor))), { min: 0n, max: divisor - 1n });
}
