import { type DataType, isFloat, powerOfTen, scaleOf } from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { type Fraction, roundFraction, toFraction } from '../../values/directed-rounding.js';
import { absolute, fitter, floorDivide } from '../../values/exact.js';

/** The exact value of an integer, a decimal or a finite float. */
export function fractionOf(value: Value, type: DataType): Fraction {
  return isFloat(type) ? toFraction(value as number) : [toInteger(value), powerOfTen(scaleOf(type))];
}

/** Rounds a fraction with a positive denominator to an integer. The default is TIE_TO_EVEN. */
export function roundToInteger([x, y]: Fraction, mode: string | undefined): bigint {
  const floor = floorDivide(x, y);
  const excess = x - floor * y;
  if (excess === 0n || mode === 'FLOOR') return floor;
  if (mode === 'CEILING') return floor + 1n;
  if (mode === 'TRUNCATE') return floor + BigInt(x < 0n);
  if (2n * excess !== y) return floor + BigInt(2n * excess > y);
  return floor + (mode === 'TIE_AWAY_FROM_ZERO' ? BigInt(x > 0n) : floor & 1n);
}

/** Rounds the exact result of the function `name` once, to a value of a numeric type. */
export function rounder(name: string, type: DataType, mode: string | undefined): (exact: Fraction) => Value {
  if (!isFloat(type)) {
    const fit = fitter(name, type);
    return ([x, y]) => fit(roundToInteger([x * powerOfTen(scaleOf(type)), y], mode));
  }
  return (exact) => (exact[0] === 0n ? 0 : mode ? roundFraction(exact, type, mode) : nearestFloat(exact, type));
}

/** A tie rounds to the neighbour with the even significand. */
function nearestFloat([x, y]: Fraction, type: DataType): number {
  const away = roundFraction([x, y], type, 'TIE_AWAY_FROM_ZERO');
  const toward = roundFraction([x, y], type, 'TRUNCATE');
  if (away === toward || !Number.isFinite(away)) return away;
  const [[a, b], [c, d]] = [away, toward].map(toFraction);
  const isTie = (a * d + c * b) * y === 2n * x * b * d;
  return isTie && (toward / (away - toward)) % 2 === 0 ? toward : away;
}

/** More binary places than any float has. */
const ROOT_PLACES = 1200n;

/** A fraction that rounds as the square root does, in every mode. */
export function squareRoot([x, y]: Fraction): Fraction {
  if (x === 0n) return [0n, 1n];
  const square = (x * y) << (2n * ROOT_PLACES);
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  for (let next = (root + square / root) >> 1n; next < root; next = (root + square / root) >> 1n) root = next;
  return [2n * root + BigInt(root * root < square), y << (ROOT_PLACES + 1n)];
}

export function bitLength(x: bigint): number {
  return absolute(x).toString(2).length;
}
