import { type DataType, powerOfTen, rangeOf, scaleOf } from '../../../ir/types.js';
import { type F64, type I32, type I64, i64 } from '../../../wasm/operands.js';
import { convertFloat } from '../arithmetic.js';
import { type Exact, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { divideProduct, fit, rescale, wordsOf } from '../exact.js';
import { exactPower, LARGEST_FLOAT_POWER, LARGEST_WIDE_POWER } from '../powers-of-ten.js';
import { I128_RANGE } from '../ranges.js';
import { WIDE_LIMIT, withSign, type Words, wordsOfFloat, wordVariable } from '../wide.js';
import { shortestDigits } from './shortest.js';

/** No float prints with more digits. */
const MOST_DIGITS = 17;
/**
 * Bounds on the unscaled result. Below `near`, a float and its digits are less than a quarter apart. Below `short`,
 * a tie has so few digits that its float prints as it does.
 */
const BOUNDS = { fp64: { near: 2 ** 49, short: 1e14 }, fp32: { near: 2 ** 22, short: 1e5 } };

/** A whole number is taken exactly, and a fraction at the digits that it prints with. */
export function floatToDecimal(context: EmitContext, x: F64, from: DataType, to: DataType): Exact {
  const { fn } = context;
  const scale = scaleOf(to);
  const size = fn.let(x.abs());
  const [words, set] = wordVariable(fn, [i64(0), i64(0)]);
  const general = (): void => {
    context.bailIf(size.lt(WIDE_LIMIT).not());
    fn.if(
      size.eq(size.floor()),
      () => set(wordsOf(rescale(context, wide(wordsOfFloat(fn, size)), scale))),
      () => set(wordsOf(ofPrintedDigits(context, size, from, scale))),
    );
  };
  if (scale > LARGEST_FLOAT_POWER) general();
  else {
    const factor = Number(powerOfTen(scale));
    const whole = fn.let(size.mul(factor).floor());
    // Printing keeps the order of floats, so the float of the tie tells on which side the digits lie.
    const tie = fn.let(convertFloat(whole.add(0.5).div(factor), from).value);
    const { near, short } = BOUNDS[from.kind as keyof typeof BOUNDS];
    const isDecided = whole.lt(near).and(size.ne(tie).or(whole.lt(short)));
    fn.rarely(isDecided.not(), general, () => set([whole.toI64().add(size.ge(tie).toI64U()), i64(0)]));
  }
  return fit(context, wide(withSign(fn, words, x.bits())), rangeOf(to)!);
}

function ofPrintedDigits(context: EmitContext, size: F64, from: DataType, scale: number): Exact {
  const { fn } = context;
  const { digits, exponent } = shortestDigits(context, size, from);
  const shift = fn.let(exponent.add(scale).toI64());
  const power = (isNeeded: I32, exponent: I64, max: number): Exact =>
    exactPower(context, int(fn.let(isNeeded.select(exponent, i64(0))), { min: 0n, max: BigInt(max) }));
  // Dropping more digits than there are gives zero all the same.
  const dropped = shift.lt(-MOST_DIGITS).select(i64(MOST_DIGITS + 1), i64(0).sub(shift));
  const [up, down] = [power(shift.gt(0), shift, LARGEST_WIDE_POWER), power(shift.lt(0), dropped, MOST_DIGITS + 1)];
  return divideProduct(context, int(digits, { min: 0n, max: powerOfTen(MOST_DIGITS) }), up, down, 'half-away');
}

function wide([low, high]: Words): Exact {
  return { form: 'wide', low, high, range: I128_RANGE };
}
