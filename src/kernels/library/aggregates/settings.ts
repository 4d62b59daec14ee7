// What the quantiles' definitions share with their emitters, which load without the library.
import type { Value } from '../../../ir/values.js';

/** Floats hold every integer up to this. */
export const SAFE = 2n ** 53n;
export const MILLION = 1e6;
export const DEFAULT_CENTROIDS = 100;

export function isFraction(value: Value): value is number {
  return typeof value === 'number' && Math.abs(value) <= 1;
}

export function areDigestSettings(fraction: Value, centroids: Value): boolean {
  return isFraction(fraction) && fraction >= 0 && Number(centroids) >= 1;
}
