import { LAYOUT_WIDTH, layoutOf, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { type DataType, formatType, type TemporalType, withNullable } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { valueReader } from '../../ir/vector-values.js';
import { MILLISECONDS_PER_DAY } from '../../values/calendar.js';
import { secondDigits } from '../../values/common-type.js';
import { rescaleExactly } from '../../values/exact.js';
import { resizeIntegers } from '../arrow/buffers/integers.js';
import { aligned, bytesOf } from '../arrow/buffers/views.js';
import { type Leaf, placeOf } from './file-schema.js';
import { storedDigits } from './leaf-format.js';

/** Values of a physical type, without nulls. */
export interface StoredValues {
  readonly count: number;
  /** Bytes for each value, or 0 if `offsets` delimit them. */
  readonly width: number;
  readonly bytes: Uint8Array;
  readonly offsets?: Int32Array;
}

const NARROW = { i8: Int8Array, u8: Uint8Array, i16: Int16Array, u16: Uint16Array };
/** The format's counts are unsigned, but readers take months and days as signed. */
const MAX_INTERVAL_DAYS = 2n ** 31n - 1n;

/** Converts values to the leaf's physical type. Refuses one that would change. */
export function storedValues(vector: Vector, count: number, leaf: Leaf): StoredValues {
  const { width, logical } = leaf.format;
  if (logical?.type === 'NULL') {
    if (count > 0) throw inexpressible(leaf, 'a value', 'only nulls, as its table declares');
    return { count, width, bytes: new Uint8Array() };
  }
  if (width === 0) return { count, width, bytes: vector.values, offsets: vector.offsets };
  return { count, width, bytes: fixedBytes(vector, count, leaf) };
}

export function startOf({ width, offsets }: StoredValues, index: number): number {
  return offsets ? offsets[index] : index * width;
}

function fixedBytes(vector: Vector, count: number, leaf: Leaf): Uint8Array {
  const { type, format } = leaf;
  const { values, offsets } = vector;
  switch (type.kind) {
    case 'i8':
    case 'u8':
    case 'i16':
    case 'u16': {
      const { buffer, byteOffset } = aligned(values, LAYOUT_WIDTH[type.kind]);
      return bytesOf(new Int32Array(new NARROW[type.kind](buffer as ArrayBuffer, byteOffset, count)));
    }
    case 'decimal':
      return format.width === 16 ? bigEndian(values, 16) : resizeIntegers(values, 8, format.width);
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
    case 'interval_day': {
      const unchanged = format.width === 8 && layoutOf(type) === 'i64' && type.precision === digitsOf(type);
      return unchanged ? aligned(values, 8) : resizeIntegers(rescaledTicks(vector, count, leaf), 8, format.width);
    }
    case 'interval_year':
    case 'interval_compound':
      return intervals(vector, count, leaf);
    default:
      return offsets ? values.subarray(offsets[0], offsets[count]) : aligned(values, LAYOUT_WIDTH[layoutOf(type)]);
  }
}

function bigEndian(values: Uint8Array, width: number): Uint8Array {
  const target = new Uint8Array(values.length);
  for (let at = 0; at < values.length; at += width) {
    for (let i = 0; i < width; i++) target[at + i] = values[at + width - 1 - i];
  }
  return target;
}

/** A duration has Arrow's unit, which may also be seconds. */
function digitsOf(type: TemporalType): number {
  return type.kind === 'interval_day' && type.precision === 0 ? 0 : storedDigits(type);
}

function rescaledTicks(vector: Vector, count: number, leaf: Leaf): Uint8Array {
  const type = leaf.type as TemporalType;
  const [digits, bits] = [digitsOf(type), 8 * leaf.format.width];
  const read = valueReader(vector, type);
  const ticks = new BigInt64Array(count);
  for (let i = 0; i < count; i++) {
    const scaled = rescaleExactly(read(i) as bigint, type.precision, digits);
    if (scaled === undefined || scaled !== BigInt.asIntN(bits, scaled)) {
      throw inexpressible(
        leaf,
        unitsText(read(i) as bigint, type),
        `whole units of 1e-${digits} s within ${bits} bits`,
      );
    }
    ticks[i] = scaled;
  }
  return bytesOf(ticks);
}

/** Months, days and milliseconds. */
function intervals(vector: Vector, count: number, leaf: Leaf): Uint8Array {
  const { type } = leaf;
  const read = valueReader(vector, type);
  const words = new Uint32Array(3 * count);
  for (let i = 0; i < count; i++) {
    const [months, ticks] = monthsAndTicks(read(i), type);
    const total = rescaleExactly(ticks, secondDigits(type), 3);
    if (months < 0 || total === undefined || total < 0n || total / MILLISECONDS_PER_DAY > MAX_INTERVAL_DAYS) {
      const expected = 'whole milliseconds, no negative part and under 2^31 days';
      throw inexpressible(leaf, `${months} months and ${unitsText(ticks, type)}`, expected);
    }
    words[3 * i] = months;
    words[3 * i + 1] = Number(total / MILLISECONDS_PER_DAY);
    words[3 * i + 2] = Number(total % MILLISECONDS_PER_DAY);
  }
  return bytesOf(words);
}

function monthsAndTicks(value: Value, { kind }: DataType): readonly [number, bigint] {
  return kind === 'interval_compound' ? (value as [number, bigint]) : [value as number, 0n];
}

function unitsText(ticks: bigint, type: DataType): string {
  return secondDigits(type) === 0 ? `${ticks} s` : `${ticks}e-${secondDigits(type)} s`;
}

function inexpressible(leaf: Leaf, found: string, expected: string): MillraceError {
  const reason = `Parquet cannot hold this value of ${formatType(withNullable(leaf.type, false))} exactly`;
  return new MillraceError('unsupported', reason, { found, expected, place: placeOf(leaf) });
}
