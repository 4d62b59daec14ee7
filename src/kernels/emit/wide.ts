import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, type I64, i64 } from '../../wasm/operands.js';

// Arithmetic on 128 bits, which wraps around.

export type Words = readonly [low: I64, high: I64];

/** Just below 2^127, by more than the error of an estimate in floats. */
export const WIDE_LIMIT = 1.7e38;
/** An estimate's relative error is below 2^-48, so what it leaves of such a dividend fits 128 bits. */
const DIVIDEND_LIMIT = 2 ** 174;

const lowerHalf = (value: I64): I64 => value.and(0xffff_ffffn);

/** The upper half of an unsigned 128-bit product. */
export function multiplyHigh(fn: FunctionBuilder, a: I64, b: I64): I64 {
  const [x, y] = [fn.let(a), fn.let(b)];
  const first = fn.let(
    x
      .shrU(32)
      .mul(lowerHalf(y))
      .add(lowerHalf(x).mul(lowerHalf(y)).shrU(32)),
  );
  const second = lowerHalf(x).mul(y.shrU(32)).add(lowerHalf(first));
  return fn.let(x.shrU(32).mul(y.shrU(32)).add(first.shrU(32)).add(second.shrU(32)));
}

export function wordSum(fn: FunctionBuilder, [a, b]: Words, [c, d]: Words): Words {
  const low = fn.let(a.add(c));
  return [low, fn.let(b.add(d).add(low.ltU(a).toI64U()))];
}

export function wordDifference(fn: FunctionBuilder, [a, b]: Words, [c, d]: Words): Words {
  return [fn.let(a.sub(c)), fn.let(b.sub(d).sub(a.ltU(c).toI64U()))];
}

function wordProduct(fn: FunctionBuilder, [a, b]: Words, [c, d]: Words): Words {
  return [fn.let(a.mul(c)), fn.let(multiplyHigh(fn, a, c).add(a.mul(d)).add(b.mul(c)))];
}

/** Negates the value where `sign` is negative. */
export function withSign(fn: FunctionBuilder, [low, high]: Words, sign: I64): Words {
  const mask = fn.let(sign.shr(63));
  return wordDifference(fn, [low.xor(mask), high.xor(mask)], [mask, mask]);
}

export function wordMagnitude(fn: FunctionBuilder, words: Words): Words {
  return withSign(fn, words, words[1]);
}

export function wordVariable(fn: FunctionBuilder, initial: Words): [value: Words, set: (value: Words) => void] {
  const [low, high] = initial.map((word) => fn.variable(word));
  return [[low, high], (value) => [low, high].forEach((word, i) => word.set(value[i]))];
}

function isBelow([a, b]: Words, [c, d]: Words): I32 {
  return b.eq(d).select(a.ltU(c), b.ltU(d));
}

/** Of an unsigned value, within two roundings. */
function estimate([low, high]: Words): F64 {
  const upper = high.toF64U().mul(2 ** 64);
  return upper.add(
    low
      .shrU(32)
      .toF64()
      .mul(2 ** 32)
      .add(lowerHalf(low).toF64()),
  );
}

/** The whole part of a float from 0 to `WIDE_LIMIT`. */
export function wordsOfFloat(fn: FunctionBuilder, size: F64): Words {
  const [words, set] = wordVariable(fn, [size.toI64(), i64(0)]);
  fn.if(size.ge(2 ** 63), () => {
    const high = fn.let(size.mul(2 ** -64).floor());
    set([
      size
        .mul(0.5)
        .sub(high.mul(2 ** 63))
        .toI64()
        .shl(1),
      high.toI64(),
    ]);
  });
  return words;
}

/** The nearest float. A bit that stands for all the dropped ones keeps it from being rounded twice. */
export const wideToFloat = routine('wideToFloat', ['i64', 'i64'], ['f64'], (fn, words) => {
  const [low, high] = wordMagnitude(fn, words);
  const dropped = fn.let(i64(65).sub(high.leadingZeros()));
  const kept = fn.let(i64(64).sub(dropped));
  const top = high
    .shl(kept)
    .or(low.shrU(1).shrU(dropped.sub(1)))
    .or(low.shl(kept).ne(0).toI64U());
  fn.return(top.toF64().mul(dropped.add(1023).shl(52).asF64()).withSignOf(words[1].asF64()));
});

/** A signed product, and whether it may have overflowed. */
export const multiplyWide = routine(
  'multiplyWide',
  ['i64', 'i64', 'i64', 'i64'],
  ['i64', 'i64', 'i32'],
  (fn, [a, b, c, d]) => {
    const size = estimate(wordMagnitude(fn, [a, b])).mul(estimate(wordMagnitude(fn, [c, d])));
    fn.return(...wordProduct(fn, [a, b], [c, d]), size.ge(WIDE_LIMIT));
  },
);

/**
 * Divides the product of two magnitudes by a third, taking some 48 bits of the quotient at a time from a division of
 * floats. Gives the quotient, the remainder, and whether it gave up.
 */
export const divideWide = routine(
  'divideWide',
  ['i64', 'i64', 'i64', 'i64', 'i64', 'i64'],
  ['i64', 'i64', 'i64', 'i64', 'i32'],
  (fn, words) => {
    const [a, b, divisor] = [0, 2, 4].map((i): Words => [words[i], words[i + 1]]);
    // A little low, so that no step takes too much.
    const inverse = fn.let(f64(1 - 2 ** -49).div(estimate(divisor)));
    const dividend = fn.let(estimate(a).mul(estimate(b)));
    const size = fn.variable(dividend.mul(inverse));
    const [quotient, setQuotient] = wordVariable(fn, [i64(0), i64(0)]);
    const [rest, setRest] = wordVariable(fn, wordProduct(fn, a, b));
    fn.if(size.lt(WIDE_LIMIT).and(dividend.lt(DIVIDEND_LIMIT)).not(), () => fn.return(...quotient, ...rest, i32(1)));
    fn.if(divisor[1].or(divisor[0].shrU(32)).isZero().and(dividend.lt(WIDE_LIMIT)), () => {
      // Short division, in digits of 32 bits.
      const carry = fn.variable(i64(0));
      const [high, middle, low] = [rest[1], rest[0].shrU(32), lowerHalf(rest[0])].map((digit) => {
        const part = fn.let(carry.shl(32).or(digit));
        const result = fn.let(part.divU(divisor[0]));
        carry.set(part.sub(result.mul(divisor[0])));
        return result;
      });
      fn.return(middle.shl(32).or(low), high, carry, i64(0), i32(0));
    });
    fn.loop((again) => {
      const step = wordsOfFloat(fn, size);
      setQuotient(wordSum(fn, quotient, step));
      setRest(wordDifference(fn, rest, wordProduct(fn, step, divisor)));
      fn.if(isBelow(rest, divisor), () => fn.return(...quotient, ...rest, i32(0)));
      size.set(estimate(rest).mul(inverse));
      size.set(size.lt(1).select(f64(1), size));
      fn.jump(again);
    });
  },
);

/** 0 for no remainder, and 1, 2 or 3 for one below, at or above half of the divisor. */
export function halfOrder(fn: FunctionBuilder, rest: Words, divisor: Words): I64 {
  const other = wordDifference(fn, divisor, rest);
  return rest[0].or(rest[1]).ne(0).add(isBelow(rest, other).not()).add(isBelow(other, rest)).toI64U();
}
