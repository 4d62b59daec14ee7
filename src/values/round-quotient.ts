import { absolute } from './exact.js';

/** Whether to move away from zero. `half` is the sign of the discarded part less one half. */
type Direction = (negative: boolean, half: number, odd: boolean) => boolean;

const ties =
  (outward: (negative: boolean, odd: boolean) => boolean): Direction =>
  (negative, half, odd) =>
    half === 0 ? outward(negative, odd) : half > 0;

const DIRECTIONS: Readonly<Record<string, Direction>> = {
  TIE_AWAY_FROM_ZERO: ties(() => true),
  TIE_TO_EVEN: ties((_, odd) => odd),
  TIE_TO_ODD: ties((_, odd) => !odd),
  TIE_TOWARDS_ZERO: ties(() => false),
  TIE_DOWN: ties((negative) => negative),
  TIE_UP: ties((negative) => !negative),
  TRUNCATE: () => false,
  AWAY_FROM_ZERO: () => true,
  FLOOR: (negative) => negative,
  CEILING: (negative) => !negative,
};

/** The ways of rounding to a whole number. The first is the default. */
export const ROUND_MODES = Object.keys(DIRECTIONS);

/** `x / y` as a whole number, for a positive `y`. */
export function roundQuotient(x: bigint, y: bigint, mode = ROUND_MODES[0]): bigint {
  const [whole, rest] = [x / y, absolute(x % y)];
  if (rest === 0n || !DIRECTIONS[mode](x < 0n, Number(2n * rest - y), whole % 2n !== 0n)) return whole;
  return x < 0n ? whole - 1n : whole + 1n;
}

/** A finite float as a whole number of the same sign. */
export function roundToWhole(x: number, mode = ROUND_MODES[0]): number {
  const whole = Math.trunc(x);
  const rest = Math.abs(x - whole);
  return rest !== 0 && DIRECTIONS[mode](x < 0, rest - 0.5, whole % 2 !== 0) ? whole + Math.sign(x) : whole;
}
