import { contains, type DataType, powerOfTen, type Range, rangeOf } from '../../ir/types.js';
import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type I32, type I64, i64 } from '../../wasm/operands.js';
import { widthOf } from '../scalar/bitwise.js';
import { less } from './compare.js';
import { type Exact, exactConstant, exactShape, type Int, int, reshape, toWide, type Wide } from './datum.js';
import type { EmitContext } from './emitter.js';
import {
  clamp,
  fitsI64,
  hull,
  I128_RANGE,
  I64_RANGE,
  rangeOfDifference,
  rangeOfProduct,
  rangeOfQuotient,
  rangeOfRemainder,
  rangeOfSum,
  spanning,
} from './ranges.js';

// Exact integer arithmetic. Each result carries its true range, which can exceed its form: the rows that do not fit
// have then bailed out. `fit` ends a computation and brings form and range back into agreement.

export type Rounding = 'truncate' | 'half-away' | 'ceiling' | 'floor';

const SMALL_DIVISORS: Range = { min: 1n, max: (1n << 32n) - 1n };

export function add(context: EmitContext, a: Exact, b: Exact): Exact {
  const range = rangeOfSum(a.range, b.range);
  const reachable = rangeOfSum(held(a), held(b));
  if (a.form === 'int' && b.form === 'int' && fitsI64(reachable))
    return int(context.fn.let(a.value.add(b.value)), range);
  const [x, y] = [toWide(a), toWide(b)];
  const low = context.fn.let(x.low.add(y.low));
  const high = context.fn.let(x.high.add(y.high).add(low.ltU(x.low).toI64U()));
  if (!contains(I128_RANGE, reachable)) context.bailIf(high.xor(x.high).and(high.xor(y.high)).lt(0));
  return { form: 'wide', low, high, range };
}

export function subtract(context: EmitContext, a: Exact, b: Exact): Exact {
  const range = rangeOfDifference(a.range, b.range);
  const reachable = rangeOfDifference(held(a), held(b));
  if (a.form === 'int' && b.form === 'int' && fitsI64(reachable))
    return int(context.fn.let(a.value.sub(b.value)), range);
  const [x, y] = [toWide(a), toWide(b)];
  const low = context.fn.let(x.low.sub(y.low));
  const high = context.fn.let(x.high.sub(y.high).sub(x.low.ltU(y.low).toI64U()));
  if (!contains(I128_RANGE, reachable)) context.bailIf(x.high.xor(y.high).and(x.high.xor(high)).lt(0));
  return { form: 'wide', low, high, range };
}

export function multiply(context: EmitContext, a: Exact, b: Exact): Exact {
  const { fn } = context;
  const range = rangeOfProduct(a.range, b.range);
  const [x, y] = [narrow(context, a), narrow(context, b)];
  const low = fn.let(x.value.mul(y.value));
  if (fitsI64(rangeOfProduct(held(x), held(y)))) return int(low, range);
  const high = fn.variable(low.shr(63));
  const large = x.value.toF64().mul(y.value.toF64()).abs().ge(9e18);
  fn.rarely(large, () => high.set(fn.call(multiplyHigh, x.value, y.value)[0]));
  return { form: 'wide', low, high: fn.let(high), range } satisfies Wide;
}

export function divide(context: EmitContext, a: Exact, b: Exact, rounding: Rounding): Exact {
  const { fn } = context;
  const range = rangeOfQuotient(a.range, b.range);
  if (a.form === 'wide' && b.form === 'int' && contains(SMALL_DIVISORS, b.range)) {
    const [low, high] = fn.call(divideWide, a.low, a.high, b.value, biasFor(rounding, a, b.value));
    return { form: 'wide', low, high, range };
  }
  const [x, y] = divisible(context, a, b);
  const quotient = fn.let(x.div(y));
  if (rounding === 'truncate') return int(quotient, range);
  const rest = fn.let(magnitude(fn.let(x.sub(quotient.mul(y)))));
  const awayFromZero = x.xor(y).shr(63).or(1);
  const moves =
    rounding === 'half-away'
      ? rest.geU(magnitude(y).sub(rest))
      : rest.ne(0).and(awayFromZero.eq(rounding === 'ceiling' ? 1 : -1));
  return int(fn.let(quotient.add(moves.select(awayFromZero, i64(0)))), range);
}

/** What to add to a magnitude so that a truncating division rounds it. */
function biasFor(rounding: Rounding, { high }: Wide, divisor: I64): I64 {
  switch (rounding) {
    case 'truncate':
      return i64(0);
    case 'half-away':
      return divisor.shrU(1);
    case 'ceiling':
      return high.lt(0).select(i64(0), divisor.sub(1));
    case 'floor':
      return high.lt(0).select(divisor.sub(1), i64(0));
  }
}

export function absolute(context: EmitContext, value: Exact): Exact {
  const { min, max } = value.range;
  if (min >= 0n) return value;
  const negated = subtract(context, exactConstant(0n), value);
  const chosen = select(context.fn, toWide(value).high.lt(0), negated, value);
  return { ...chosen, range: spanning(0n, -min, max < 0n ? 0n : max) };
}

export function sign({ fn }: EmitContext, value: Exact): Exact {
  const { low, high } = toWide(value);
  return int(fn.let(high.shr(63).or(low.or(high).ne(0).toI64U())), clamp(value.range, { min: -1n, max: 1n }));
}

/** `a` where the condition holds, and otherwise `b`. */
export function select(fn: FunctionBuilder, condition: I32, a: Exact, b: Exact): Exact {
  const [holds, range, x, y] = [fn.let(condition), hull(a.range, b.range), toWide(a), toWide(b)];
  const low = fn.let(holds.select(x.low, y.low));
  if (a.form === 'int' && b.form === 'int') return int(low, range);
  return { form: 'wide', low, high: fn.let(holds.select(x.high, y.high)), range };
}

/** The value of an integer type that has these low bits. */
export function lowBits(fn: FunctionBuilder, bits: I64, type: DataType): Exact {
  const [range, unused] = [rangeOf(type)!, 64 - widthOf(type)];
  const low = fn.let(range.min < 0n ? bits.shl(unused).shr(unused) : bits.and(range.max));
  return fitsI64(range) ? int(low, range) : { form: 'wide', low, high: i64(0), range };
}

export function remainder(context: EmitContext, a: Exact, b: Exact): Exact {
  const [x, y] = divisible(context, a, b);
  return int(context.fn.let(x.rem(y)), rangeOfRemainder(a.range, b.range));
}

/** Multiplies by 10^digits, rounding half away from zero where `digits` is negative. */
export function rescale(context: EmitContext, value: Exact, digits: number): Exact {
  if (digits === 0) return value;
  const factor = exactConstant(powerOfTen(Math.abs(digits)));
  return digits > 0 ? multiply(context, value, factor) : divide(context, value, factor, 'half-away');
}

/** Bails out of the rows whose value lies outside `bounds`. */
export function fit(context: EmitContext, value: Exact, bounds: Range): Exact {
  const { fn } = context;
  const reachable = held(value);
  if (reachable.min < bounds.min) context.bailIf(less(fn, value, exactConstant(bounds.min), 'total'));
  if (reachable.max > bounds.max) context.bailIf(less(fn, exactConstant(bounds.max), value, 'total'));
  return reshape(fn, value, exactShape(clamp(value.range, bounds))) as Exact;
}

/** Bails out of the rows that need more than 64 bits. */
export function narrow(context: EmitContext, value: Exact): Int {
  if (value.form === 'int') return value;
  // A constant of more than 128 bits has lost its high bits, so they cannot be tested.
  const never = value.range.min > I64_RANGE.max || value.range.max < I64_RANGE.min;
  context.bailIf(never ? i64(0).isZero() : value.high.ne(value.low.shr(63)));
  return int(value.low, value.range);
}

function held(value: Exact): Range {
  return clamp(value.range, value.form === 'int' ? I64_RANGE : I128_RANGE);
}

/** Bails out of the rows on which a 64-bit division would trap. */
function divisible(context: EmitContext, a: Exact, b: Exact): [I64, I64] {
  const [x, y] = [narrow(context, a), narrow(context, b)];
  if (y.range.min <= 0n && y.range.max >= 0n) context.bailIf(y.value.isZero());
  if (x.range.min <= I64_RANGE.min && y.range.min < 0n) context.bailIf(x.value.eq(I64_RANGE.min));
  return [x.value, y.value];
}

/** As an unsigned number. */
function magnitude(value: I64): I64 {
  return value.lt(0).select(i64(0).sub(value), value);
}

/** Long division of a magnitude, plus `bias`, in 32-bit digits. */
const divideWide = routine(
  'divideWide',
  ['i64', 'i64', 'i64', 'i64'],
  ['i64', 'i64'],
  (fn, [low, high, divisor, bias]) => {
    const sign = fn.let(high.shr(63));
    const signed = (x: I64, y: I64, extra: I64): I64[] => {
      const addend = fn.let(extra.sub(sign));
      const sum = fn.let(x.xor(sign).add(addend));
      return [sum, fn.let(y.xor(sign).add(sum.ltU(addend).toI64U()))];
    };
    const [x, y] = signed(low, high, bias);
    const upper = fn.let(y.divU(divisor));
    const middle = fn.let(y.sub(upper.mul(divisor)).shl(32).or(x.shrU(32)));
    const digit = fn.let(middle.divU(divisor));
    const last = middle.sub(digit.mul(divisor)).shl(32).or(x.and(0xffff_ffffn));
    fn.return(...signed(fn.let(digit.shl(32).or(last.divU(divisor))), upper, i64(0)));
  },
);

/** The upper half of a signed 128-bit product. */
const multiplyHigh = routine('multiplyHigh', ['i64', 'i64'], ['i64'], (fn, [x, y]) => {
  const lower = (value: I64): I64 => value.and(0xffff_ffffn);
  const first = fn.let(
    x
      .shr(32)
      .mul(lower(y))
      .add(lower(x).mul(lower(y)).shrU(32)),
  );
  const second = lower(x).mul(y.shr(32)).add(lower(first));
  fn.return(x.shr(32).mul(y.shr(32)).add(first.shr(32)).add(second.shr(32)));
});
