import { LAYOUT_WIDTH, layoutOf, type Vector } from '../../ir/chunk.js';
import { type DataType, rangeOf } from '../../ir/types.js';
import { vectorFromValues } from '../../ir/vector-values.js';
import { MILLISECONDS_PER_DAY } from '../../values/calendar.js';
import { widenFloat16 } from '../arrow/buffers/float16.js';
import { fitIntegers, outsideType, refuseTopBit, resizeIntegers } from '../arrow/buffers/integers.js';
import { checkUtf8 } from '../arrow/buffers/utf8.js';
import { aligned, bytesOf, evenOffsets, viewOf, wordsOf } from '../arrow/buffers/views.js';
import { dayOfDate64 } from '../arrow/date64.js';
import type { ColumnFormat } from './column-format.js';
import { rebased } from './hybrid-calendar.js';
import { fromInt96 } from './int96.js';

/** Converts `count` values from their physical type to the layout of the column's type, and checks them. */
export function logicalValues(stored: Vector, count: number, format: ColumnFormat): Vector {
  const { physical, width, type, int128 } = format;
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
      if (int128 === 'unsigned') refuseTopBit(values, type);
      if (physical === 'INT32' || physical === 'INT64' || int128) return { values: fitIntegers(values, width, type) };
      const wide = LAYOUT_WIDTH[layoutOf(type)];
      return { values: fitIntegers(fromBigEndian(stored, count, width, wide, type), wide, type) };
    }
    case 'time':
    case 'timestamp':
    case 'timestamp_tz': {
      const ticks = physical === 'INT96' ? fromInt96(values, count, format) : resizeIntegers(values, width, 8);
      return { values: rebased(ticks, format) };
    }
    case 'date':
      return { values: rebased(width === 8 ? daysOf(values, type) : aligned(values, width), format) };
    case 'interval_year':
    case 'interval_day':
    case 'interval_compound':
      return width === 12 ? fromIntervals(values, count, type) : { values: fitIntegers(values, width, type) };
    case 'bool':
      return { values: width === 1 ? values : Uint8Array.from(wordsOf(values), (word) => Number(word !== 0)) };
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

/** Arrow's Date64, as arrow-rs stores it. */
function daysOf(milliseconds: Uint8Array, type: DataType): Uint8Array {
  const view = viewOf(milliseconds);
  const days = new Int32Array(milliseconds.length / 8);
  return bytesOf(days.map((_, i) => dayOfDate64(view.getBigInt64(8 * i, true), type)));
}

/** Months, days and milliseconds, each unsigned. */
function fromIntervals(bytes: Uint8Array, count: number, type: DataType): Vector {
  const words = wordsOf(bytes);
  const values = Array.from({ length: count }, (_, i) => {
    const [months, days, milliseconds] = words.subarray(3 * i, 3 * i + 3);
    if (months < 0 || days < 0) throw outsideType(type, `${months >>> 0} months and ${days >>> 0} days`);
    const ticks = BigInt(days) * MILLISECONDS_PER_DAY + BigInt(milliseconds >>> 0);
    if (type.kind === 'interval_compound') return [months, ticks];
    const [value, other] = type.kind === 'interval_year' ? [months, ticks] : [ticks, months];
    if (other) throw outsideType(type, `${months} months and ${ticks} milliseconds`);
    return value;
  });
  return vectorFromValues(values, type);
}
