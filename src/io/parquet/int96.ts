// INT96 is nanoseconds of the day, and a Julian day. No 64-bit unit holds both its digits and its years.
import { MillraceError } from '../../ir/errors.js';
import { NANOSECONDS_PER_DAY } from '../../values/calendar.js';
import { outsideType } from '../arrow/buffers/integers.js';
import { bytesOf, wordsOf } from '../arrow/buffers/views.js';
import type { ColumnFormat } from './column-format.js';

const WORD = 2 ** 32;
const JULIAN_DAY_OF_1970 = 2_440_588;
const MICROSECONDS_PER_DAY = Number(NANOSECONDS_PER_DAY / 1000n);
/** The days that 64 bits of microseconds reach. */
const MAX_DAYS = Math.floor(2 ** 63 / MICROSECONDS_PER_DAY);
/** The days of which 64 bits of nanoseconds reach any part. */
const MAX_NANOSECOND_DAYS = Math.ceil(MAX_DAYS / 1000);

/** Whether some value has digits below a microsecond, and whether some value is out of nanoseconds' reach. */
export function int96Needs(bytes: Uint8Array): { readonly digits: boolean; readonly years: boolean } {
  const words = wordsOf(bytes);
  const needs = { digits: false, years: false };
  for (let at = 0; at < words.length; at += 3) {
    needs.digits ||= nanosecondsAt(words, at) % 1000 !== 0;
    needs.years ||= Math.abs(words[at + 2] - JULIAN_DAY_OF_1970) > MAX_NANOSECOND_DAYS;
  }
  return needs;
}

/** As units of the format's type since 1970. */
export function fromInt96(bytes: Uint8Array, count: number, { type, dropsDigits }: ColumnFormat): Uint8Array {
  const words = wordsOf(bytes);
  if ('precision' in type && type.precision === 9) return inNanoseconds(words, count);
  const target = new Int32Array(2 * count);
  for (let i = 0; i < count; i++) {
    const nanoseconds = nanosecondsAt(words, 3 * i);
    const julianDay = words[3 * i + 2];
    const days = julianDay - JULIAN_DAY_OF_1970;
    // Spark's arithmetic wraps round in the last 7,000 years of the range. Wrapping back here undoes that.
    if (days >= MAX_DAYS || julianDay < -MAX_DAYS || Math.abs(nanoseconds) > 1000 * MICROSECONDS_PER_DAY) {
      throw outsideType(type, `Julian day ${julianDay} and ${nanoseconds} nanoseconds`);
    }
    if (nanoseconds % 1000 !== 0 && !dropsDigits) {
      throw needsUnit('has digits below a microsecond', "'nanoseconds' to keep them, or 'microseconds' to drop them");
    }
    // A day is a multiple of 2^13 microseconds, so this product is exact in a double.
    const midnight = days * MICROSECONDS_PER_DAY;
    const high = Math.floor(midnight / WORD);
    const low = midnight - high * WORD + Math.floor(nanoseconds / 1000);
    target[2 * i] = low;
    target[2 * i + 1] = high + Math.floor(low / WORD);
  }
  return bytesOf(target);
}

function inNanoseconds(words: Int32Array, count: number): Uint8Array {
  const target = new BigInt64Array(count);
  for (let i = 0; i < count; i++) {
    const value =
      BigInt(words[3 * i + 2] - JULIAN_DAY_OF_1970) * NANOSECONDS_PER_DAY + BigInt(nanosecondsAt(words, 3 * i));
    if (value !== BigInt.asIntN(64, value)) {
      throw needsUnit('lies outside the years 1677 to 2262, which nanoseconds reach', "'microseconds'");
    }
    target[i] = value;
  }
  return bytesOf(target);
}

function nanosecondsAt(words: Int32Array, at: number): number {
  return words[at + 1] * WORD + (words[at] >>> 0);
}

function needsUnit(fault: string, choice: string): MillraceError {
  return new MillraceError('invalid_data', `an INT96 timestamp ${fault}`, {
    expected: `the Parquet option int96: ${choice}`,
  });
}
