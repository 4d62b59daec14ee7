import { contains, INTEGER_RANGES, type Range } from '../../ir/types.js';

export const I64_RANGE = INTEGER_RANGES.i64;
export const I128_RANGE: Range = { min: -(1n << 127n), max: (1n << 127n) - 1n };

export function fitsI64(range: Range): boolean {
  return contains(I64_RANGE, range);
}

/** The least range that holds all the values. */
export function spanning(...values: readonly bigint[]): Range {
  return { min: values.reduce((a, b) => (a < b ? a : b)), max: values.reduce((a, b) => (a > b ? a : b)) };
}

export function hull(a: Range, b: Range): Range {
  return spanning(a.min, a.max, b.min, b.max);
}

/** The part of `range` inside `bounds`, or the nearest end of `bounds` where there is none. */
export function clamp(range: Range, bounds: Range): Range {
  const inside = (value: bigint): bigint => (value < bounds.min ? bounds.min : value > bounds.max ? bounds.max : value);
  return { min: inside(range.min), max: inside(range.max) };
}

export function rangeOfSum(a: Range, b: Range): Range {
  return { min: a.min + b.min, max: a.max + b.max };
}

export function rangeOfDifference(a: Range, b: Range): Range {
  return { min: a.min - b.max, max: a.max - b.min };
}

export function rangeOfProduct(a: Range, b: Range): Range {
  return spanning(a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max);
}

/** Holds the quotient however it is rounded. */
export function rangeOfQuotient(a: Range, b: Range): Range {
  if (b.min <= 0n) return spanning(a.min, -a.min, a.max, -a.max);
  return { min: a.min < 0n ? (a.min - b.min + 1n) / b.min : 0n, max: a.max > 0n ? (a.max + b.min - 1n) / b.min : 0n };
}

export function rangeOfRemainder(a: Range, b: Range): Range {
  const { max } = spanning(b.min, -b.min, b.max, -b.max);
  return clamp(spanning(a.min, a.max, 0n), { min: -max, max });
}

/** Holds any bit-by-bit combination of two values. */
export function rangeOfBits(a: Range, b: Range): Range {
  const { min, max } = hull(a, b);
  const limit = 1n << BigInt(spanning(~min, max).max.toString(2).length);
  return { min: min < 0n ? -limit : 0n, max: limit - 1n };
}

export function sizeOf(range: Range): bigint {
  return range.max - range.min + 1n;
}
