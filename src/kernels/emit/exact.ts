import { contains, type DataType, powerOfTen, type Range, rangeOf } from '../../ir/types.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import { widthOf } from '../scalar/bitwise.js';
import { less } from './compare.js';
import { type Exact, exactConstant, exactShape, type Int, int, reshape, toWide } from './datum.js';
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
import {
  divideWide,
  halfOrder,
  multiplyWide,
  withSign,
  wordDifference,
  wordMagnitude,
  type Words,
  wordSum,
  wordVariable,
} from './wide.js';

// Exact integer arithmetic. Each result carries its true range, which can exceed its form: the rows that do not fit
// have then bailed out. `fit` ends a computation and brings form and range back into agreement.

/** Whether each way of rounding moves away from zero. Those that begin with `half` decide only ties. */
const OUTWARD = {
  truncate: () => i32(0),
  away: () => i32(1),
  floor: (negative) => negative,
  ceiling: (negative) => negative.not(),
  'half-truncate': () => i32(0),
  'half-away': () => i32(1),
  'half-floor': (negative) => negative,
  'half-ceiling': (negative) => negative.not(),
  'half-even': (_, whole) => whole.toI32().and(1),
  'half-odd': (_, whole) => whole.toI32().and(1).not(),
} satisfies Record<string, (negative: I32, whole: I64) => I32>;

export type Rounding = keyof typeof OUTWARD;

const ONE = exactConstant(1n);

/** Whether to move from `whole` away from zero. The dropped part is a tie where `rest` equals `tie`. */
export function roundsOutward(rounding: Rounding, negative: I32, whole: I64, rest: I64, tie: I64): I32 {
  const outward = OUTWARD[rounding](negative, whole);
  return rounding.startsWith('half') ? rest.add(outward.toI64U()).gtU(tie) : outward.and(rest.ne(0));
}

export function add(context: EmitContext, a: Exact, b: Exact): Exact {
  const range = rangeOfSum(a.range, b.range);
  const reachable = rangeOfSum(held(a), held(b));
  if (a.form === 'int' && b.form === 'int' && fitsI64(reachable))
    return int(context.fn.let(a.value.add(b.value)), range);
  const [x, y] = [toWide(a), toWide(b)];
  const [low, high] = wordSum(context.fn, wordsOf(a), wordsOf(b));
  if (!contains(I128_RANGE, reachable)) context.bailIf(high.xor(x.high).and(high.xor(y.high)).lt(0));
  return { form: 'wide', low, high, range };
}

export function subtract(context: EmitContext, a: Exact, b: Exact): Exact {
  const range = rangeOfDifference(a.range, b.range);
  const reachable = rangeOfDifference(held(a), held(b));
  if (a.form === 'int' && b.form === 'int' && fitsI64(reachable))
    return int(context.fn.let(a.value.sub(b.value)), range);
  const [x, y] = [toWide(a), toWide(b)];
  const [low, high] = wordDifference(context.fn, wordsOf(a), wordsOf(b));
  if (!contains(I128_RANGE, reachable)) context.bailIf(x.high.xor(y.high).and(x.high.xor(high)).lt(0));
  return { form: 'wide', low, high, range };
}

export function multiply(context: EmitContext, a: Exact, b: Exact): Exact {
  const { fn } = context;
  const range = rangeOfProduct(a.range, b.range);
  const [x, y] = [wordsOf(a), wordsOf(b)];
  const low = fn.let(x[0].mul(y[0]));
  if (fitsI64(rangeOfProduct(held(a), held(b)))) return int(low, range);
  const high = fn.variable(low.shr(63));
  fn.rarely(anyWide(context, [a, b], isLargeProduct(x[0], y[0])), () => {
    const [, upper, overflows] = fn.call(multiplyWide, ...x, ...y);
    if (a.form === 'wide' || b.form === 'wide') context.bailIf(overflows);
    high.set(upper);
  });
  return { form: 'wide', low, high: fn.let(high), range };
}

export function divide(context: EmitContext, a: Exact, b: Exact, rounding: Rounding): Exact {
  return divideProduct(context, a, ONE, b, rounding);
}

/** `a * factor / b`, whose product may need more than 128 bits. */
export function divideProduct(context: EmitContext, a: Exact, factor: Exact, b: Exact, rounding: Rounding): Exact {
  const { fn } = context;
  return division(context, [a, factor, b], rangeOfQuotient(rangeOfProduct(a.range, factor.range), b.range), {
    narrow(x, y) {
      const quotient = fn.let(x.div(y));
      if (rounding === 'truncate') return quotient;
      const rest = fn.let(magnitude(fn.let(x.sub(quotient.mul(y)))));
      const moves = roundsOutward(rounding, x.xor(y).lt(0), quotient, rest, magnitude(y).sub(rest));
      return quotient.add(moves.select(x.xor(y).shr(63).or(1), i64(0)));
    },
    wide(quotient, rest, divisor) {
      const sign = fn.let(wordsOf(a)[1].xor(wordsOf(factor)[1]).xor(wordsOf(b)[1]));
      const moves = roundsOutward(rounding, sign.lt(0), quotient[0], halfOrder(fn, rest, divisor), i64(2));
      return withSign(fn, wordSum(fn, quotient, [moves.toI64U(), i64(0)]), sign);
    },
  });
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
  return division(context, [a, ONE, b], rangeOfRemainder(a.range, b.range), {
    narrow: (x, y) => x.rem(y),
    wide: (_, rest) => withSign(context.fn, rest, wordsOf(a)[1]),
  });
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

export function wordsOf(value: Exact): Words {
  const { low, high } = toWide(value);
  return [low, high];
}

/** As an unsigned number. */
export function magnitude(value: I64): I64 {
  return value.xor(value.shr(63)).sub(value.shr(63));
}

function isLargeProduct(x: I64, y: I64): I32 {
  return x.toF64().mul(y.toF64()).abs().ge(9e18);
}

/** Whether one of the values needs more than 64 bits, or else `otherwise`. */
function anyWide(context: EmitContext, values: readonly Exact[], otherwise: I32): I32 {
  // A constant of more than 128 bits has lost its high bits.
  if (values.some(({ range }) => range.min > I128_RANGE.max || range.max < I128_RANGE.min)) context.bailIf(i32(1));
  return values.reduce((any, x) => (x.form === 'wide' ? any.or(x.high.ne(x.low.shr(63))) : any), otherwise);
}

interface DivisionResult {
  narrow(dividend: I64, divisor: I64): I64;
  /** From magnitudes. */
  wide(quotient: Words, rest: Words, divisor: Words): Words;
}

/** Divides `a * factor` by `b`, in 64 bits for the rows that allow it. */
function division(context: EmitContext, operands: readonly Exact[], range: Range, result: DivisionResult): Exact {
  const { fn } = context;
  const [a, factor, b] = operands;
  const [[x], [multiplier], [y, yHigh]] = operands.map(wordsOf);
  if (b.range.min <= 0n && b.range.max >= 0n) context.bailIf((b.form === 'int' ? y : y.or(yHigh)).isZero());
  const dividends = rangeOfProduct(held(a), held(factor));
  const dividend = factor === ONE ? x : fn.let(x.mul(multiplier));
  const mayTrap = dividends.min <= I64_RANGE.min && b.range.min < 0n;
  if (fitsI64(dividends) && b.form === 'int') {
    if (mayTrap) context.bailIf(dividend.eq(I64_RANGE.min));
    return int(fn.let(result.narrow(dividend, y)), range);
  }
  const [words, set] = wordVariable(fn, [i64(0), i64(0)]);
  fn.rarely(
    anyWide(context, operands, factor === ONE ? x.eq(I64_RANGE.min) : isLargeProduct(x, multiplier)),
    () => {
      const [first, second, divisor] = operands.map((operand) => wordMagnitude(fn, wordsOf(operand)));
      const [low, high, restLow, restHigh, gaveUp] = fn.call(divideWide, ...first, ...second, ...divisor);
      context.bailIf(gaveUp);
      set(result.wide([low, high], [restLow, restHigh], divisor));
    },
    () => {
      const low = fn.let(result.narrow(dividend, y));
      set([low, low.shr(63)]);
    },
  );
  const [low, high] = words.map((word) => fn.let(word));
  return fitsI64(range) ? int(low, range) : { form: 'wide', low, high, range };
}
