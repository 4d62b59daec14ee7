import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, type I64, i64 } from '../../../wasm/operands.js';
import { sharedTable } from '../powers-of-ten.js';
import { multiplyHigh, type Words, wordSum } from '../wide.js';

/** The powers of ten that reading and printing a float need. */
export const EXPONENTS = { min: -342, max: 324 };
/** The last power of ten whose significand has at most 128 bits. */
export const LAST_EXACT_EXPONENT = 55;

const LOG2_TEN = { factor: 1_741_647, shift: 19 };

/** The first 128 bits of each power of ten. */
export const significands = sharedTable(() => {
  const words = new BigUint64Array(2 * (EXPONENTS.max - EXPONENTS.min + 1));
  const put = (exponent: number, bits: bigint): void => words.set([bits, bits >> 64n], 2 * (exponent - EXPONENTS.min));
  const shiftFor = (exponent: number): bigint =>
    BigInt(127 + exponent - ((exponent * LOG2_TEN.factor) >> LOG2_TEN.shift));
  for (let n = 0, fives = 1n; n <= -EXPONENTS.min; n++, fives *= 5n) {
    if (n <= EXPONENTS.max) put(n, fives << shiftFor(n));
    put(-n, (1n << shiftFor(-n)) / fives);
  }
  return words;
});

export function significandOf(fn: FunctionBuilder, table: I32, exponent: I32): Words {
  const entry = fn.let(exponent.sub(EXPONENTS.min).shl(4).add(table));
  return [fn.let(entry.loadI64()), fn.let(entry.loadI64(8))];
}

/** The binary exponent of a power of ten. */
export function binaryExponent(exponent: I32): I32 {
  return exponent.mul(LOG2_TEN.factor).shr(LOG2_TEN.shift);
}

/** The upper 128 bits of a 192-bit product. */
export function upperProduct(fn: FunctionBuilder, [low, high]: Words, factor: I64): Words {
  const carried = multiplyHigh(fn, low, factor);
  return wordSum(fn, [fn.let(high.mul(factor)), multiplyHigh(fn, high, factor)], [carried, i64(0)]);
}
