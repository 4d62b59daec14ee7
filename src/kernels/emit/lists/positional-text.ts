import { bytes, type Float } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { printNumber } from '../number-text/print.js';

/** A cast prints these with no exponent. */
const PLAIN_SIZES = { min: 1e-5, max: 1e20 };

export const POSITIONAL_TEXT_EMITTERS: Emitters = {
  positional_text(context, [input], { args: [type] }) {
    const size = context.fn.let((input as Float).value.abs());
    context.bailIf(size.gt(PLAIN_SIZES.max).or(size.gt(0).and(size.lt(PLAIN_SIZES.min))));
    const { pointer, length } = printNumber(context, input, type);
    return bytes(pointer, length.sub(size.eq(size.truncate()).mul('.0'.length)));
  },
};
