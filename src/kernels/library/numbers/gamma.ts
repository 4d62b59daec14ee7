/** From here on, the terms of Stirling's series that we leave out are below the precision of a float. */
const STIRLING_START = 16;
const STIRLING_TERMS = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360_360];
/** The gamma function overflows just above it. */
const LAST_FINITE = 171.625;

/** As C's `tgamma`: infinite at 0, and NaN at negative whole numbers. */
export function gamma(x: number): number {
  if (x === 0) return 1 / x;
  if (x < 0) return Number.isInteger(x) ? NaN : Math.PI / (sineOfHalfTurns(x) * gamma(1 - x));
  if (x > LAST_FINITE) return Infinity;
  let product = 1;
  if (Number.isInteger(x)) {
    for (let factor = 2; factor < x; factor++) product *= factor;
    return product;
  }
  let shifted = x;
  for (; shifted < STIRLING_START; shifted++) product *= shifted;
  // The whole power would overflow before the result does.
  const root = shifted ** (shifted / 2 - 0.25);
  return (Math.sqrt(2 * Math.PI) * Math.exp(stirlingSeries(shifted)) * (root / Math.exp(shifted)) * root) / product;
}

/** As C's `lgamma`: infinite at the poles. */
export function logGamma(x: number): number {
  if (Math.abs(x) === Infinity || (x <= 0 && Number.isInteger(x))) return Infinity;
  if (x < 0) return Math.log(Math.PI) - Math.log(Math.abs(sineOfHalfTurns(x))) - logGamma(1 - x);
  if (x < 1) return Math.log(gamma(x + 1)) - Math.log(x);
  if (x < STIRLING_START) return Math.log(gamma(x));
  return (x - 0.5) * (Math.log(x) - 1) + (Math.log(2 * Math.PI) - 1) / 2 + stirlingSeries(x);
}

function stirlingSeries(x: number): number {
  return STIRLING_TERMS.reduceRight((sum, term) => sum / (x * x) + term) / x;
}

/** `sin(πx)`, with the whole turns taken off exactly. */
function sineOfHalfTurns(x: number): number {
  const whole = Math.round(x);
  return (whole % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - whole));
}
