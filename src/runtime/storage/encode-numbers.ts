import { type Layout, LAYOUT_WIDTH, layoutOf, type Piece } from '../../ir/chunk.js';
import { contains, type DataType, INTEGER_RANGES, rangeOf } from '../../ir/types.js';
import { fromInteger } from '../../ir/values.js';
import { DistinctCounter } from './distinct-counter.js';
import { concatenate, countNulls, type Steps, type StoredColumn, textOf } from './stored-column.js';

const ARRAYS = { u8: Uint8Array, i8: Int8Array, u16: Uint16Array, i16: Int16Array, i32: Int32Array, u32: Uint32Array };
const NARROWEST_FIRST = Object.keys(ARRAYS) as (keyof typeof ARRAYS)[];
const LARGEST_BITMAP = 2 ** 27;

/** Stores integers in the narrowest layout that holds them, and notes their exact range. */
export function* encodeNumbers(pieces: readonly Piece[], type: DataType): Steps<StoredColumn> {
  const source = layoutOf(type);
  const nullCount = countNulls(pieces);
  const hasNulls = nullCount > 0;
  const bounds = rangeOf(type) && (yield* boundsOf(pieces, source));
  if (!bounds) {
    const statistics = { nullCount, distinctCount: yield* estimateDistinct(pieces, source) };
    return { segments: yield* concatenate(pieces, source, textOf), encoding: { layout: source, hasNulls }, statistics };
  }
  const range = { min: BigInt(bounds.min), max: BigInt(bounds.max) };
  const narrow = NARROWEST_FIRST.find((layout) => contains(INTEGER_RANGES[layout], range));
  const layout = narrow ?? 'i64';
  const fitsBitmap = bounds.max - bounds.min < LARGEST_BITMAP;
  const distinctCount = yield* fitsBitmap ? countDistinct(pieces, source, bounds) : estimateDistinct(pieces, source);
  const convert = (piece: Piece): Uint8Array => {
    const numbers = numbersOf(piece, source)!;
    return new Uint8Array((narrow ? new ARRAYS[narrow](numbers) : toWords(numbers)).buffer);
  };
  const statistics = { min: fromInteger(range.min, type), max: fromInteger(range.max, type), nullCount, distinctCount };
  return { segments: yield* concatenate(pieces, layout, convert), encoding: { layout, hasNulls, range }, statistics };
}

interface Bounds {
  readonly min: number;
  readonly max: number;
}

/** Absent if there is no value, or one that a double cannot hold exactly. */
function* boundsOf(pieces: readonly Piece[], layout: Layout): Steps<Bounds | undefined> {
  let bounds = { min: Infinity, max: -Infinity };
  for (const piece of pieces) {
    const numbers = numbersOf(piece, layout);
    if (!numbers) return undefined;
    bounds = widen(bounds, numbers);
    yield;
  }
  return bounds.min <= bounds.max ? bounds : undefined;
}

function widen({ min, max }: Bounds, numbers: Float64Array): Bounds {
  for (let row = 0; row < numbers.length; row++) {
    if (numbers[row] < min) min = numbers[row];
    if (numbers[row] > max) max = numbers[row];
  }
  return { min, max };
}

/** A piece's integers, with NaN for null. */
function numbersOf({ rowCount, vector: { values, validity } }: Piece, layout: Layout): Float64Array | undefined {
  const numbers = new Float64Array(rowCount);
  const buffer = values.buffer as ArrayBuffer;
  if (layout in ARRAYS) {
    numbers.set(new ARRAYS[layout as keyof typeof ARRAYS](buffer, values.byteOffset, rowCount));
  } else {
    const stride = LAYOUT_WIDTH[layout] / 4;
    const words = new Int32Array(buffer, values.byteOffset, rowCount * stride);
    const lowest = layout === 'u64' ? 0 : -(2 ** 20);
    for (let row = 0, at = 0; row < rowCount; row++, at += stride) {
      const high = words[at + 1];
      const extended = stride === 2 || (words[at + 2] === high >> 31 && words[at + 3] === high >> 31);
      if ((!extended || high < lowest || high >= 2 ** 20) && validity?.[row] !== 0) return undefined;
      numbers[row] = high * 2 ** 32 + (words[at] >>> 0);
    }
  }
  if (validity) for (let row = 0; row < rowCount; row++) if (validity[row] === 0) numbers[row] = NaN;
  return numbers;
}

function toWords(numbers: Float64Array): Int32Array {
  const words = new Int32Array(2 * numbers.length);
  for (let row = 0; row < numbers.length; row++) {
    words[2 * row] = numbers[row];
    words[2 * row + 1] = Math.floor(numbers[row] / 2 ** 32);
  }
  return words;
}

function* countDistinct(pieces: readonly Piece[], layout: Layout, { min, max }: Bounds): Steps<number> {
  const seen = new Int32Array(1 + ((max - min) >> 5));
  let count = 0;
  for (const piece of pieces) {
    count += markNew(seen, numbersOf(piece, layout)!, min);
    yield;
  }
  return count;
}

function markNew(seen: Int32Array, numbers: Float64Array, min: number): number {
  let count = 0;
  for (let row = 0; row < numbers.length; row++) {
    if (Number.isNaN(numbers[row])) continue;
    const index = (numbers[row] - min) | 0;
    count += (~seen[index >> 5] >> index) & 1;
    seen[index >> 5] |= 1 << index;
  }
  return count;
}

function* estimateDistinct(pieces: readonly Piece[], layout: Layout): Steps<number> {
  const counter = new DistinctCounter();
  for (const piece of pieces) {
    addValues(counter, piece, LAYOUT_WIDTH[layout]);
    yield;
  }
  return counter.estimate();
}

function addValues(counter: DistinctCounter, { rowCount, vector: { values, validity } }: Piece, width: number): void {
  const view = new DataView(values.buffer, values.byteOffset, values.byteLength);
  for (let row = 0, at = 0; row < rowCount; row++, at += width) {
    if (validity?.[row] === 0) continue;
    const high = width >= 8 ? Math.imul(view.getInt32(at + 4, true), 0x9e3779b1) : 0;
    counter.add(width >= 4 ? view.getInt32(at, true) ^ high : values[at]);
  }
}
