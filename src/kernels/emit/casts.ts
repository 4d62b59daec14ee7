import { type DataType, isExact, isFloat, isText, scaleOf } from '../../ir/types.js';
import { convertExact } from './arithmetic.js';
import { type Datum, type Exact, float } from './datum.js';
import type { EmitContext, Emitters } from './emitter.js';
import { fit, narrow } from './exact.js';

const EXACT_IN_F64 = { min: -(1n << 53n), max: 1n << 53n };
const LARGEST_EXACT_POWER_OF_TEN = 22;

export const CAST_EMITTERS: Emitters = {
  cast(context, [input], { args: [from], result: to }) {
    if (isExact(from) && isExact(to)) return convertExact(context, { value: input as Exact, scale: scaleOf(from) }, to);
    if (isExact(from) && to.kind === 'fp64') return exactToDouble(context, input as Exact, from);
    if ((isFloat(from) && to.kind === 'fp64') || (isText(from) && to.kind === 'string')) return input;
    if (input.form !== 'bytes' || !isText(from) || !isText(to) || !('length' in to)) return undefined;
    // Text that is short enough in bytes is short enough in code points.
    context.bailIf(input.length.gtU(to.length));
    return input;
  },
};

/** One division of two exact doubles is correctly rounded. */
function exactToDouble(context: EmitContext, input: Exact, from: DataType): Datum | undefined {
  const scale = scaleOf(from);
  if (scale === 0) return float(narrow(context, input).value.toF64());
  if (scale < 0 || scale > LARGEST_EXACT_POWER_OF_TEN) return undefined;
  return float(
    narrow(context, fit(context, input, EXACT_IN_F64))
      .value.toF64()
      .div(Number(`1e${scale}`)),
  );
}
