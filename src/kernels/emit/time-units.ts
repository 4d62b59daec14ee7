import type { Range } from '../../ir/types.js';
import { floorDivide } from '../../values/exact.js';
import { type Exact, exactConstant, type Int, int } from './datum.js';
import type { EmitContext } from './emitter.js';
import { multiply, narrow } from './exact.js';

/** Recounts ticks of `from` picoseconds as ticks of `to`, rounding down. One of them divides the other. */
export function changeTick(context: EmitContext, value: Exact, from: bigint, to: bigint): Exact {
  if (from === to) return value;
  if (from > to) return multiply(context, value, exactConstant(from / to));
  const { fn } = context;
  const divisor = to / from;
  const x = narrow(context, value).value;
  const quotient = fn.let(x.div(divisor));
  const range: Range = { min: floorDivide(value.range.min, divisor), max: floorDivide(value.range.max, divisor) };
  return int(fn.let(quotient.add(x.sub(quotient.mul(divisor)).shr(63))), range);
}

/** The remainder from 0 up to a positive `divisor`. */
export function cyclePosition(context: EmitContext, value: Exact, divisor: bigint): Int {
  const rest = context.fn.let(narrow(context, value).value.rem(divisor));
  return int(context.fn.let(rest.add(rest.shr(63).and(divisor))), { min: 0n, max: divisor - 1n });
}
