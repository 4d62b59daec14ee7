import { LAYOUT_WIDTH, layoutOf, type Vector } from '../../ir/chunk.js';
import { type DataType, rangeOf } from '../../ir/types.js';
import { vectorFromValues } from '../../ir/vector-values.js';
import { widenFloat16 } from '../arrow/buffers/float16.js';
import { fitIntegers, outsideType, resizeIntegers } from '../arrow/buffers/integers.js';
import { checkUtf8 } from '../arrow/buffers/utf8.js';
import { aligned, bytesOf, evenOffsets, viewOf, wordsOf } from '../arrow/buffers/views.js';
import type { ColumnFormat } from './column-format.js';

const WORD = 2 ** 32;
const JULIAN_DAY_OF_1970 = 2_440_588;
const MICROSECONDS_PER_DAY = 86_400_000_000;
/** The days that 64 bits of microseconds reach. */
const MAX_DAYS = Math.floor(2 ** 63 / MICROSECONDS_PER_DAY);

/** Converts `count` values from their physical type to the layout of the column's type, and checks them. */
export function logicalValues(stored: Vector, count: number, { physical, width, type }: ColumnFormat): Vector {
  const { values } = stored;
  switch (type.kind) {
    case 'string':
      checkUtf8(stored);
      return stored;
    case 'binary':
      return stored;
    case 'uuid':
    case 'fixedbinary':
      return { values, offsets: evenOffsets(count, width) };
    case 'decimal': {
      if (physical === 'INT32' || physical === 'INT64') return { values: fitIntegers(values, width, type) };
      const wide = LAYOUT_WIDTH[layoutOf(type)];
      return { values: fitIntegers(fromBigEndian(stored, count, width, wide, type), wide, type) };
    }
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return { values: physical === 'INT96' ? fromInt96(values, count, type) : resizeIntegers(values, width, 8) };
    case 'interval_compound':
      return fromIntervals(values, count, type);
    case 'i8':
    case 'u8':
      return { values: narrow(values, new Int8Array(count), type) };
    case 'i16':
    case 'u16':
      return { values: narrow(values, new Int16Array(count), type) };
    default:
      return { values: physical === 'FIXED_LEN_BYTE_ARRAY' ? widenFloat16(values, count) : aligned(values, width) };
  }
}

function narrow(bytes: Uint8Array, target: Int8Array | Int16Array, type: DataType): Uint8Array {
  const words = wordsOf(bytes);
  const range = rangeOf(type)!;
  const [min, max] = [Number(range.min), Number(range.max)];
  for (let i = 0; i < words.length; i++) if (words[i] < min || words[i] > max) throw outsideType(type, `${words[i]}`);
  target.set(words);
  return bytesOf(target);
}

/** Big-endian two's complement integers of any length as little-endian ones of `wide` bytes. */
function fromBigEndian(stored: Vector, count: number, width: number, wide: number, type: DataType): Uint8Array {
  const { values, offsets } = stored;
  const view = viewOf(values);
  const stride = wide >> 2;
  const target = new Int32Array(count * stride);
  for (let i = 0, write = 0; i < count; i++) {
    const start = offsets ? offsets[i] : i * width;
    let end = offsets ? offsets[i + 1] : start + width;
    const sign = end > start ? view.getInt8(start) >> 7 : 0;
    for (let word = 0; word < stride; word++, end -= 4) {
      let value = sign;
      if (end - start >= 4) value = view.getInt32(end - 4);
      else for (let at = start; at < end; at++) value = (value << 8) | values[at];
      target[write++] = value;
    }
    // Whatever is left over may only repeat the sign.
    const kept = (target[write - 1] >> 31) & 0xff;
    for (let at = start; at < end; at++) if (values[at] !== kept) throw outsideType(type);
  }
  return bytesOf(target);
}

/** Nanoseconds of the day and a Julian day, as microseconds since 1970. */
function fromInt96(bytes: Uint8Array, count: number, type: DataType): Uint8Array {
  const words = wordsOf(bytes);
  const target = new Int32Array(2 * count);
  for (let i = 0; i < count; i++) {
    const nanoseconds = words[3 * i + 1] * WORD + (words[3 * i] >>> 0);
    const julianDay = words[3 * i + 2];
    const days = julianDay - JULIAN_DAY_OF_1970;
    // Spark's arithmetic wraps round in the last 7,000 years of the range. Wrapping back here undoes that.
    if (days >= MAX_DAYS || julianDay < -MAX_DAYS || Math.abs(nanoseconds) > 1000 * MICROSECONDS_PER_DAY) {
      throw outsideType(type, `Julian day ${julianDay} and ${nanoseconds} nanoseconds`);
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

/** Months, days and milliseconds, each unsigned. */
function fromIntervals(bytes: Uint8Array, count: number, type: DataType): Vector {
  const words = wordsOf(bytes);
  const values = Array.from({ length: count }, (_, i) => {
    const [months, days, milliseconds] = words.subarray(3 * i, 3 * i + 3);
    if (months < 0 || days < 0) throw outsideType(type, `${months >>> 0} months and ${days >>> 0} days`);
    return [months, BigInt(days) * 86_400_000n + BigInt(milliseconds >>> 0)];
  });
  return vectorFromValues(values, type);
}
