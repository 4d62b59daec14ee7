import type { F64 } from '../../../wasm/operands.js';
import { float } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { ROUNDING_EMITTERS } from '../rounding.js';

/** More than the error of printing a float and of scaling it. */
const MARGIN = 2 ** -49;

export const PRINTED_DIGIT_EMITTERS: Emitters = {
  /** Away from a tie, every number near the float rounds alike, and so its printed digits do. */
  round_printed(context, [x, places], signature) {
    if (x.form !== 'float' || signature.args[0].kind !== 'fp64') return undefined;
    const [inner, outer] = [1 - MARGIN, 1 + MARGIN].map((factor): F64 => {
      const near = float(context.fn.let(x.value.mul(factor)));
      return context.fn.let((ROUNDING_EMITTERS.round(context, [near, places], signature) as typeof near).value);
    });
    context.bailIf(inner.ne(outer));
    return float(inner.add(0));
  },
};
