import type { Signature } from '../../../ir/functions.js';
import { rangeOf } from '../../../ir/types.js';
import { routine } from '../../../wasm/function-builder.js';
import { type F64, f64, i64 } from '../../../wasm/operands.js';
import { convertFloat } from '../arithmetic.js';
import { type Datum, type Exact, type Float, float, int } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { fit, lowBits, narrow } from '../exact.js';
import { sharedTable } from '../powers-of-ten.js';
import { hull, I128_RANGE, I64_RANGE } from '../ranges.js';
import { callMath } from './math-imports.js';

/** The last factorial that fits 128 bits. */
const LAST_FACTORIAL = 33;

export const POWER_EMITTERS: Emitters = {
  power: (context, [x, y], signature) =>
    x.form === 'float'
      ? floatPower(context, x.value, (y as Float).value, signature)
      : exactPower(context, x as Exact, y as Exact, signature),
  factorial(context, [n], { result }) {
    const { fn, data } = context;
    const { value } = narrow(context, n as Exact);
    context.bailIf(value.gtU(LAST_FACTORIAL));
    const entry = fn.let(value.toI32().shl(4).add(factorials(data)));
    const [low, high] = [0, 8].map((offset) => fn.let(entry.loadI64(offset)));
    return fit(context, { form: 'wide', low, high, range: I128_RANGE }, rangeOf(result)!);
  },
};

const factorials = sharedTable(() => {
  const words: bigint[] = [];
  for (let n = 0n, product = 1n; n <= LAST_FACTORIAL; product *= ++n) words.push(product, product >> 64n);
  return BigUint64Array.from(words);
});

function floatPower({ fn, bailIf }: EmitContext, x: F64, y: F64, { result, options }: Signature): Datum {
  const isOne = x.eq(1).or(x.eq(-1).and(y.abs().eq(Infinity)));
  // JavaScript engines square by multiplying, too.
  const wide = fn.variable(x.mul(x));
  fn.if(y.ne(2), () => wide.set(isOne.select(f64(1), callMath(fn, 'pow', x, y))));
  const power = fn.let(convertFloat(wide, result).value);
  if (options.overflow) bailIf(power.abs().eq(Infinity));
  if (options.complex_number_result) bailIf(power.ne(power));
  return float(power);
}

function exactPower(context: EmitContext, x: Exact, y: Exact, { result, options }: Signature): Datum {
  const [base, exponent] = [narrow(context, x).value, narrow(context, y).value];
  context.bailIf(exponent.lt(0));
  const [power, mayOverflow] = context.fn.call(integerPower, base, exponent);
  if (options.overflow === 'SILENT') return lowBits(context.fn, power, result);
  context.bailIf(mayOverflow);
  return fit(context, int(power, hull(I64_RANGE, rangeOf(result)!)), rangeOf(result)!);
}

/** The low bits of a power, by squaring. The same steps in floats tell whether those may not be all. */
const integerPower = routine('integerPower', ['i64', 'i64'], ['i64', 'i32'], (fn, [base, exponent]) => {
  const [power, square, rest] = [i64(1), base, exponent].map((initial) => fn.variable(initial));
  const [size, squareSize] = [f64(1), base.toF64().abs()].map((initial) => fn.variable(initial));
  fn.while(rest.ne(0), () => {
    const isOdd = fn.let(rest.toI32().and(1));
    power.set(power.mul(isOdd.select(square, i64(1))));
    size.set(size.mul(isOdd.select(squareSize.bits(), f64(1).bits()).asF64()));
    square.set(square.mul(square));
    squareSize.set(squareSize.mul(squareSize));
    rest.set(rest.shrU(1));
  });
  fn.return(power, size.ge(9.2e18));
});
