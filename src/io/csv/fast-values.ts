import { daysFromCivil, isCivilDate } from '../../values/calendar.js';

// Each of these reads the commonest spelling straight from bytes, and gives NaN for any other.

const [MINUS, ZERO] = [0x2d, 0x30];
/** So many digits, and their quotient by a power of ten, are exact or rightly rounded in a double. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** For `mark`, where only whole numbers are read. */
export const NO_MARK = -1;
/** For `scale`, to get the number itself. */
export const FLOATING = -1;

/** A number with no leading zero, times ten to the `scale`. */
export function fastNumber(bytes: Uint8Array, start: number, end: number, mark: number, scale: number): number {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  let value = 0;
  let markAt = end;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) value = value * 10 + digit;
    else if (bytes[at] === mark && markAt === end) markAt = at;
    else return NaN;
  }
  const whole = markAt - first;
  const fraction = markAt === end ? 0 : end - markAt - 1;
  if (whole <= 0 || (whole > 1 && bytes[first] === ZERO)) return NaN;
  if (whole + Math.max(fraction, scale) > EXACT_DIGITS) return NaN;
  if (scale === FLOATING) value /= POWERS[fraction];
  else if (fraction > scale) return NaN;
  else value *= POWERS[scale - fraction];
  return isNegative ? -value : value;
}

/** The days since 1970 of `yyyy-mm-dd`. */
export function fastDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  const year = twoDigits(bytes, start) * 100 + twoDigits(bytes, start + 2);
  const month = twoDigits(bytes, start + 5);
  const day = twoDigits(bytes, start + 8);
  return isCivilDate(year, month, day) ? daysFromCivil(year, month, day) : NaN;
}

/** The seconds since 1970 of `yyyy-mm-dd hh:mm:ss`. */
export function fastSeconds(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== 19 || (bytes[start + 10] !== 0x20 && bytes[start + 10] !== 0x54)) return NaN;
  if (bytes[start + 13] !== 0x3a || bytes[start + 16] !== 0x3a) return NaN;
  const hours = twoDigits(bytes, start + 11);
  const minutes = twoDigits(bytes, start + 14);
  const seconds = twoDigits(bytes, start + 17);
  if (hours > 23 || minutes > 59 || seconds > 59) return NaN;
  return fastDate(bytes, start, start + 10) * 86_400 + hours * 3600 + minutes * 60 + seconds;
}

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : NaN;
}
