import { STIRLING } from './constants.js';

/** As C's `tgamma`: infinite at 0, and NaN at negative whole numbers. */
export function gamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x < 0) return Number.isInteger(x) ? NaN : Math.PI / (sineOfHalfTurns(x) * gamma(1 - x));
  if (x > STIRLING.lastFinite) return Infinity;
  let product = 1;
  if (Number.isInteger(x)) {
    for (let factor = 2; factor < x; factor++) product *= factor;
    return product;
  }
  let shifted = x;
  for (; shifted < STIRLING.start; shifted++) product *= shifted;
  // The whole power would overflow before the result does.
  const root = shifted ** (shifted / 2 - 0.25);
  return (Math.sqrt(2 * Math.PI) * Math.exp(stirlingSeries(shifted)) * (root / Math.exp(shifted)) * root) / product;
}

/** As C's `lgamma`: infinite at the poles. */
export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < 0) return Math.log(Math.PI) - Math.log(Math.abs(sineOfHalfTurns(x))) - logGamma(1 - x);
  if (x < 1) return Math.log(gamma(x + 1)) - Math.log(x);
  if (x < STIRLING.start) return Math.log(gamma(x));
  return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + stirlingSeries(x);
}

function stirlingSeries(x: number): number {
  const inverse = 1 / x;
  return STIRLING.terms.reduceRight((sum, term) => sum * (inverse * inverse) + term) * inverse;
}

/** `sin(πx)`, with the whole turns taken off exactly. */
function sineOfHalfTurns(x: number): number {
  const whole = Math.round(x);
  return (whole % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
}
