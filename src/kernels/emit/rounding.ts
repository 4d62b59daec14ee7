import type { Signature } from '../../ir/functions.js';
import { type DataType, powerOfTen, scaleOf } from '../../ir/types.js';
import { type F64, f64, i64 } from '../../wasm/operands.js';
import { convertExact, convertFloat } from './arithmetic.js';
import { type Datum, type Exact, exactConstant, float, int } from './datum.js';
import type { EmitContext, Emitters } from './emitter.js';
import { divide, fit, multiply, narrow, type Rounding, roundsOutward } from './exact.js';
import { exactPower, floatPower, LARGEST_FLOAT_POWER, LARGEST_WIDE_POWER, powersOfTen } from './powers-of-ten.js';

const ROUNDINGS: Readonly<Record<string, Rounding>> = {
  TIE_AWAY_FROM_ZERO: 'half-away',
  TIE_TO_EVEN: 'half-even',
  TIE_TO_ODD: 'half-odd',
  TIE_TOWARDS_ZERO: 'half-truncate',
  TIE_DOWN: 'half-floor',
  TIE_UP: 'half-ceiling',
  TRUNCATE: 'truncate',
  AWAY_FROM_ZERO: 'away',
  CEILING: 'ceiling',
  FLOOR: 'floor',
};

const ZERO = exactConstant(0n);

export const ROUNDING_EMITTERS: Emitters = {
  ceil: (context, [x], signature) =>
    x.form === 'float' ? float(x.value.ceil()) : roundExact(context, x as Exact, ZERO, 'ceiling', signature),
  floor: (context, [x], signature) =>
    x.form === 'float' ? float(x.value.floor()) : roundExact(context, x as Exact, ZERO, 'floor', signature),
  round(context, [x, places = ZERO], signature) {
    const rounding = ROUNDINGS[signature.options.rounding ?? 'TIE_AWAY_FROM_ZERO'];
    return x.form === 'float'
      ? roundFloat(context, x.value, places as Exact, rounding, signature.result)
      : roundExact(context, x as Exact, places as Exact, rounding, signature);
  },
};

function roundExact(
  context: EmitContext,
  x: Exact,
  places: Exact,
  rounding: Rounding,
  { args, result }: Signature,
): Datum {
  const scale = scaleOf(args[0]);
  const [most, least] = [places.range.min, places.range.max].map((kept) => (kept < scale ? BigInt(scale) - kept : 0n));
  if (most === least && most <= LARGEST_WIDE_POWER) {
    const value = most === 0n ? x : divide(context, x, exactConstant(powerOfTen(Number(most))), rounding);
    return convertExact(context, { value, scale: scale - Number(most) }, result);
  }
  const kept = narrow(context, places).value;
  const dropped = context.fn.let(kept.lt(scale).select(i64(scale).sub(kept), i64(0)));
  const unit = exactPower(context, int(dropped, { min: least, max: most }));
  return convertExact(context, { value: multiply(context, divide(context, x, unit, rounding), unit), scale }, result);
}

function roundFloat(context: EmitContext, x: F64, places: Exact, rounding: Rounding, type: DataType): Datum {
  const { fn } = context;
  const [up, down] = factorsOf(context, places);
  if (!up && !down && rounding === 'truncate') return float(x.truncate());
  // The float below one half, which 0.49999999999999994 needs.
  if (!up && !down && rounding === 'half-away') return float(x.add(f64(0.5 - 2 ** -54).withSignOf(x)).truncate());
  const times = (value: F64, factor?: F64, divisor?: F64): F64 => {
    const product = factor ? value.mul(factor) : value;
    return divisor ? product.div(divisor) : product;
  };
  const unscale = (whole: F64): F64 => convertFloat(times(whole, down, up), type).value;
  const scaled = fn.let(times(x, up, down));
  if (down) context.bailIf(scaled.eq(0).and(x.ne(0)));
  const size = fn.let(scaled.abs());
  const whole = fn.let(size.floor());
  // Floats that are not negative are ordered as their bits are.
  const moves = roundsOutward(rounding, x.lt(0), whole.toI64(), size.sub(whole).bits(), f64(0.5).bits());
  const above = fn.let(scaled.ceil());
  const nearest = above.sub(above.sub(0.5).gt(scaled).toF64());
  const changes = size.le(Number.MAX_SAFE_INTEGER).and(unscale(nearest).ne(x));
  return float(changes.select(unscale(whole.add(moves.toF64()).withSignOf(x)).bits(), x.bits()).asF64());
}

/** The powers of ten to multiply and to divide by. One that is 1 in every row is left out. */
function factorsOf(context: EmitContext, places: Exact): (F64 | undefined)[] {
  const limit = BigInt(LARGEST_FLOAT_POWER);
  const { value, range } = narrow(context, fit(context, places, { min: -limit, max: limit }));
  return [range.max, -range.min].map((most, isDivisor) => {
    if (most <= 0n) return undefined;
    if (range.min === range.max) return f64(Number(powerOfTen(Number(most))));
    const exponent = isDivisor ? i64(0).sub(value) : value;
    return context.fn.let(floatPower(powersOfTen(context.data), exponent.gt(0).select(exponent, i64(0)).toI32()));
  });
}
