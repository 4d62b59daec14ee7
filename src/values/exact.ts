import { MillraceError } from '../ir/errors.js';
import { type DataType, formatType, powerOfTen, rangeOf, scaleOf, withNullable } from '../ir/types.js';
import { fromInteger, type Value } from '../ir/values.js';

export const OVERFLOW = ['ERROR', 'SILENT', 'SATURATE'] as const;

export function absolute(x: bigint): bigint {
  return x < 0n ? -x : x;
}

/** Rounds half away from zero. */
export function divideRounded(x: bigint, y: bigint): bigint {
  const magnitude = (2n * absolute(x) + absolute(y)) / (2n * absolute(y));
  return x < 0n === y < 0n ? magnitude : -magnitude;
}

/** The remainder with the sign of `y`. */
export function floorModulo(x: bigint, y: bigint): bigint {
  return ((x % y) + y) % y;
}

export function floorDivide(x: bigint, y: bigint): bigint {
  return (x - floorModulo(x, y)) / y;
}

/** An unscaled value at another scale, rounded half away from zero. */
export function rescale(x: bigint, from: number, to: number): bigint {
  return to >= from ? x * powerOfTen(to - from) : divideRounded(x, powerOfTen(from - to));
}

/** An unscaled value at another scale, or undefined if a digit would be lost. */
export function rescaleExactly(x: bigint, from: number, to: number): bigint | undefined {
  if (to >= from) return x * powerOfTen(to - from);
  const divisor = powerOfTen(from - to);
  return x % divisor === 0n ? x / divisor : undefined;
}

/** `x / 10^scale / divisor` as a value of a float type. */
export function exactToFloat(x: bigint, scale: number, type: DataType, divisor = 1): number {
  return roundToType(Number(x) / (divisor * Number(powerOfTen(scale))), type);
}

export function roundToType(x: number, type: DataType): number {
  return type.kind === 'fp32' ? Math.fround(x) : x;
}

/** Turns the unscaled result of the function `name` into a value of `type`, as the `overflow` option says. */
export function fitter(name: string, type: DataType, overflow?: string): (x: bigint) => Value {
  const { min, max } = rangeOf(type)!;
  return (x) => {
    if (x >= min && x <= max) return fromInteger(x, type);
    if (overflow === 'SATURATE') return fromInteger(x < min ? min : max, type);
    if (overflow === 'SILENT') return fromInteger(floorModulo(x - min, max - min + 1n) + min, type);
    const target = formatType(withNullable(type, false));
    throw new MillraceError(
      'execution',
      `overflow in ${name}: ${formatDecimal(x, scaleOf(type))} does not fit ${target}`,
    );
  };
}

export function formatDecimal(unscaled: bigint, scale: number): string {
  if (scale <= 0) return String(rescale(unscaled, scale, 0));
  const digits = String(absolute(unscaled)).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
