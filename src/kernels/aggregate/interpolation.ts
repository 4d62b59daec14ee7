import type { DataType } from '../../ir/types.js';
import { heldAsBigint, type Value } from '../../ir/values.js';
import { converter } from '../../values/conversion.js';
import { FP64 } from '../parameters.js';
import { ranked } from './ranked.js';

export const INTERPOLATIONS = ['LINEAR', 'LOWER', 'HIGHER', 'NEAREST', 'MIDPOINT'] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** Whether a quantile can lie between two values, and so is an fp64. Otherwise it is one of the values. */
export function blends(interpolation: Interpolation): boolean {
  return interpolation === 'LINEAR' || interpolation === 'MIDPOINT';
}

/** The quantile of numbers at each fraction. Nulls and NaN are left out, and without other values each is null. */
export function exactQuantiles(
  values: readonly Value[],
  type: DataType,
  fractions: readonly number[],
  interpolation: Interpolation,
): Value[] {
  const present = values.filter((value) => value !== null && !Number.isNaN(value));
  if (present.length === 0) return fractions.map(() => null);
  const at = ranked(present, !heldAsBigint(type));
  const toFloat = converter(type, FP64) as (value: Value) => number;
  return fractions.map((fraction) => {
    const position = fraction * (present.length - 1);
    const below = Math.floor(position);
    const excess = position - below;
    const [lower, higher] = [at(below), at(Math.ceil(position))];
    switch (interpolation) {
      case 'LOWER':
        return lower;
      case 'HIGHER':
        return higher;
      case 'NEAREST':
        return excess < 0.5 || (excess === 0.5 && below % 2 === 0) ? lower : higher;
      case 'LINEAR':
        return between(toFloat(lower), toFloat(higher), excess);
      case 'MIDPOINT':
        return between(toFloat(lower), toFloat(higher), 0.5);
    }
  });
}

/** The point `share` of the way from `low` to `high`, also where their distance overflows. */
export function between(low: number, high: number, share: number): number {
  if (low === high) return low;
  const distance = high - low;
  return Number.isFinite(distance) ? low + distance * share : low * (1 - share) + high * share;
}
