import { powerOfTen, scaleOf } from '../../../ir/types.js';
import type { F64 } from '../../../wasm/operands.js';
import { SQUARES_BASE } from '../../aggregate/moments.js';
import { type Exact, exactConstant, fix, float, toWide } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { add, multiply, subtract } from '../exact.js';
import { wideToFloat } from '../wide.js';

export const EXACT_VARIANCE_EMITTERS: Emitters = {
  variance_of_sums(context, args, { args: [, type], options }) {
    const [count, sum, ...digits] = args as Exact[];
    const times = (a: Exact, b: Exact): Exact => multiply(context, a, b);
    const squares = digits.reduce((high, low) => add(context, times(high, exactConstant(SQUARES_BASE)), low));
    const freedom = subtract(context, count, exactConstant(BigInt(options.ddof)));
    const spread = subtract(context, times(count, squares), times(sum, sum));
    const divisor = times(times(count, freedom), exactConstant(powerOfTen(2 * scaleOf(type))));
    const variance = toFloat(context, spread).div(toFloat(context, divisor));
    return fix(context.fn, { ...float(options.root ? variance.sqrt() : variance), isNull: toWide(freedom).low.le(0) });
  },
};

function toFloat({ fn }: EmitContext, value: Exact): F64 {
  const { low, high } = toWide(value);
  const result = fn.variable(low.toF64());
  fn.if(high.ne(low.shr(63)), () => result.set(fn.call(wideToFloat, low, high)[0]));
  return result;
}
