import { type DataType, rangeOf } from '../../ir/types.js';
import { type I64, i64 } from '../../wasm/operands.js';
import { widthOf } from '../scalar/bitwise.js';
import { type Exact, toWide } from './datum.js';
import type { Emitter, Emitters } from './emitter.js';
import { fit, lowBits, narrow } from './exact.js';
import { rangeOfBits } from './ranges.js';

export const BITWISE_EMITTERS: Emitters = {
  bitwise_and: combination((x, y) => x.and(y)),
  bitwise_or: combination((x, y) => x.or(y)),
  bitwise_xor: combination((x, y) => x.xor(y)),
  bitwise_not: ({ fn }, [x], { result }) => lowBits(fn, toWide(x as Exact).low.xor(-1), result),
  shift_left: shift((x, count) => x.shl(count)),
  shift_right: shift((x, count, type) => (rangeOf(type)!.min < 0n ? x.shr(count) : x.shrU(count))),
  shift_right_unsigned: shift((x, count, type) => x.and(i64((1n << BigInt(widthOf(type))) - 1n)).shrU(count)),
};

function combination(apply: (x: I64, y: I64) => I64): Emitter {
  return (context, args, { result }) => {
    const [a, b] = (args as Exact[]).map(toWide);
    const [low, high] = [context.fn.let(apply(a.low, b.low)), context.fn.let(apply(a.high, b.high))];
    return fit(context, { form: 'wide', low, high, range: rangeOfBits(a.range, b.range) }, rangeOf(result)!);
  };
}

function shift(apply: (x: I64, count: I64, type: DataType) => I64): Emitter {
  return (context, [x, given], { result }) => {
    const count = narrow(context, given as Exact).value;
    // The instructions take the count modulo 64.
    context.bailIf(count.geU(64));
    return lowBits(context.fn, apply(toWide(x as Exact).low, count, result), result);
  };
}
