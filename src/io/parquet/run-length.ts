import { readVarInt } from 'hyparquet/src/thrift.js';
import { countSet } from '../arrow/buffers/bits.js';
import { viewOf } from '../arrow/buffers/views.js';
import { damaged } from './damage.js';

/** A value this wide, at any bit of its first byte, lies within one 32-bit load. */
const MAX_SINGLE_LOAD = 25;

let scratch = new Int32Array(0);

/** Decodes `count` values of the RLE/bit-packed hybrid encoding. The result is valid until the next call. */
export function decodeRuns(bytes: Uint8Array, width: number, count: number): Int32Array {
  if (!(width <= 32)) throw damaged('a bit width is invalid');
  if (scratch.length < count) scratch = new Int32Array(count);
  const target = scratch.subarray(0, count);
  if (width === 0) return target.fill(0);
  const view = viewOf(bytes);
  const reader = { view, offset: 0 };
  for (let done = 0; done < count;) {
    if (reader.offset >= bytes.length) throw damaged('a page has too few values');
    const header = readVarInt(reader);
    const length = header >>> 1;
    const packed = (header & 1) === 1;
    const end = Math.min(count, done + (packed ? length * 8 : length));
    // Writers may leave off the padding of the last group.
    const needed = Math.ceil((packed ? (end - done) * width : width) / 8);
    if (reader.offset + needed > bytes.length) throw damaged('a run of values is cut short');
    if (packed) {
      unpack(view, reader.offset, width, target, done, end);
    } else {
      let value = 0;
      for (let i = 0; i < needed; i++) value |= bytes[reader.offset + i] << (8 * i);
      target.fill(value, done, end);
    }
    reader.offset += needed;
    done = end;
  }
  return target;
}

/** Decodes values of one bit, such as booleans, to a byte each. */
export function decodeFlags(bytes: Uint8Array, count: number): Uint8Array {
  const values = decodeRuns(bytes, 1, count);
  const flags = new Uint8Array(count);
  let seen = 0;
  for (let i = 0; i < count; i++) seen |= flags[i] = values[i];
  if (seen > 1) throw damaged('a value of one bit is out of range');
  return flags;
}

/** The definition levels of a flat optional column. There is no validity if all rows are present. */
export function decodeLevels(bytes: Uint8Array, count: number): { validity?: Uint8Array; present: number } {
  const reader = { view: viewOf(bytes), offset: 0 };
  const header = bytes.length > 0 ? readVarInt(reader) : 1;
  if ((header & 1) === 0 && header >>> 1 >= count && bytes[reader.offset] === 1) return { present: count };
  const validity = decodeFlags(bytes, count);
  const present = countSet(validity, count);
  return present === count ? { present } : { validity, present };
}

function unpack(view: DataView, start: number, width: number, target: Int32Array, from: number, to: number): void {
  const mask = -1 >>> (32 - width);
  let at = start;
  let i = from;
  if (width <= 8) {
    // Eight values take `width` bytes, and each four of them fit one load.
    const middle = width >> 1;
    const middleShift = (width & 1) << 2;
    for (const last = view.byteLength - 8; i + 8 <= to && at <= last; i += 8, at += width) {
      const low = view.getInt32(at, true);
      const high = view.getInt32(at + middle, true) >> middleShift;
      target[i] = low & mask;
      target[i + 1] = (low >> width) & mask;
      target[i + 2] = (low >> (2 * width)) & mask;
      target[i + 3] = (low >> (3 * width)) & mask;
      target[i + 4] = high & mask;
      target[i + 5] = (high >> width) & mask;
      target[i + 6] = (high >> (2 * width)) & mask;
      target[i + 7] = (high >> (3 * width)) & mask;
    }
  }
  let shift = 0;
  if (width <= MAX_SINGLE_LOAD) {
    for (const last = view.byteLength - 4; i < to && at <= last; i++) {
      target[i] = (view.getInt32(at, true) >> shift) & mask;
      shift += width;
      at += shift >> 3;
      shift &= 7;
    }
  }
  for (; i < to; i++) {
    let value = view.getUint8(at) >> shift;
    for (let bits = 8 - shift, next = at + 1; bits < width; bits += 8) value |= view.getUint8(next++) << bits;
    target[i] = value & mask;
    shift += width;
    at += shift >> 3;
    shift &= 7;
  }
}
