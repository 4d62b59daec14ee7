import type { DataType } from '../ir/types.js';
import { absolute } from './exact.js';

export const ROUNDING = ['TIE_TO_EVEN', 'TIE_AWAY_FROM_ZERO', 'TRUNCATE', 'CEILING', 'FLOOR'] as const;

/** A numerator and a denominator that is not zero. */
export type Fraction = readonly [bigint, bigint];

/** The exact value of a finite float. */
export function toFraction(x: number): Fraction {
  let scaled = x;
  let doublings = 0n;
  for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
  return [BigInt(scaled), 1n << doublings];
}

const FP32 = { digits: 24, minExponent: -149, max: (2 - 2 ** -23) * 2 ** 127 };
const FP64 = { digits: 53, minExponent: -1074, max: Number.MAX_VALUE };

/** Rounds a fraction that is not zero to a float, in one of the modes that the hardware does not offer. */
export function roundFraction([numerator, denominator]: Fraction, type: DataType, mode: string): number {
  const { digits, minExponent, max } = type.kind === 'fp32' ? FP32 : FP64;
  const negative = numerator < 0n !== denominator < 0n;
  const [top, bottom] = [absolute(numerator), absolute(denominator)];
  const inUnitsOf = (exponent: number): Fraction =>
    exponent < 0 ? [top << BigInt(-exponent), bottom] : [top, bottom << BigInt(exponent)];

  let exponent = Math.max(bitLength(top) - bitLength(bottom) - digits, minExponent);
  let [x, y] = inUnitsOf(exponent);
  if (bitLength(x / y) > digits) [x, y] = inUnitsOf(++exponent);

  const nearest = mode === 'TIE_AWAY_FROM_ZERO';
  const outward = mode === (negative ? 'FLOOR' : 'CEILING');
  const up = nearest ? 2n * (x % y) >= y : outward && x % y > 0n;
  const magnitude = Number(x / y + BigInt(up)) * powerOfTwo(exponent);
  const bounded = magnitude <= max ? magnitude : nearest || outward ? Infinity : max;
  return negative ? -bounded : bounded;
}

function bitLength(x: bigint): number {
  return x.toString(2).length;
}

/** Exact also where the result is subnormal, which `**` does not promise. */
function powerOfTwo(exponent: number): number {
  if (exponent >= 0) return Number(1n << BigInt(exponent));
  return exponent > -1000 ? 1 / powerOfTwo(-exponent) : Number.MIN_VALUE * powerOfTwo(exponent - FP64.minExponent);
}
