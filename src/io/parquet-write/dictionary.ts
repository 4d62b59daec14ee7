import { wordsOf } from '../arrow/buffers/views.js';
import { bitWidthFor } from './run-length.js';
import { startOf, type StoredValues } from './stored-values.js';

export interface Dictionary {
  /** Distinct by their bits, so that -0 stays apart from 0. */
  readonly distinct: StoredValues;
  readonly indices: Uint32Array;
}

const MAX_BYTES = 2 ** 20;
const MAX_ENTRIES = 2 ** 16;
/** Values made to collide cost the dictionary, and not quadratic time. */
const MAX_PROBES = 256;
const GOLDEN_RATIO = 0x9e3779b1 | 0;

/** A dictionary, if the values repeat enough to be smaller with one. */
export function dictionaryOf(values: StoredValues): Dictionary | undefined {
  const { count, width } = values;
  const limit = Math.min(count >>> 1, MAX_ENTRIES);
  if (limit === 0) return undefined;
  const indices = new Uint32Array(count);
  const firsts = new Int32Array(limit);
  const size = width === 4 || width === 8 ? indexWords(values, indices, firsts) : indexBytes(values, indices, firsts);
  if (size === undefined) return undefined;
  const distinct = gather(values, firsts.subarray(0, size));
  const encodedSize = plainSize(distinct) + (count * bitWidthFor(distinct.count - 1)) / 8;
  return encodedSize < plainSize(values) ? { distinct, indices } : undefined;
}

function plainSize(values: StoredValues): number {
  return startOf(values, values.count) - startOf(values, 0) + (values.offsets ? 4 * values.count : 0);
}

/** A table for `limit` entries that stays under half full. A slot holds an index plus one. */
function slotsFor(limit: number): Int32Array {
  return new Int32Array(2 << bitWidthFor(limit));
}

/** Numbers the values, notes where each first occurs, and gives how many there are. Gives up when `firsts` is full. */
function indexWords(values: StoredValues, indices: Uint32Array, firsts: Int32Array): number | undefined {
  const words = wordsOf(values.bytes);
  const wide = values.width >> 3;
  const slots = slotsFor(firsts.length);
  const mask = slots.length - 1;
  const shift = Math.clz32(mask);
  let size = 0;
  for (let i = 0; i < indices.length; i++) {
    const low = words[i << wide];
    const high = words[(i << wide) + wide];
    const mixed = Math.imul(low ^ Math.imul(high ^ (high >>> 15), 0x2c1b3c6d), GOLDEN_RATIO);
    for (let slot = mixed >>> shift, probes = 0; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) {
        if (size === firsts.length) return undefined;
        firsts[size] = i;
        slots[slot] = ++size;
      }
      const first = firsts[slots[slot] - 1] << wide;
      if (words[first] === low && words[first + wide] === high) {
        indices[i] = slots[slot] - 1;
        break;
      }
      if (++probes > MAX_PROBES) return undefined;
    }
  }
  return size;
}

/** As `indexWords`, for values of any length. */
function indexBytes(values: StoredValues, indices: Uint32Array, firsts: Int32Array): number | undefined {
  const { bytes } = values;
  const slots = slotsFor(firsts.length);
  const mask = slots.length - 1;
  const shift = Math.clz32(mask);
  let size = 0;
  let heldBytes = 0;
  for (let i = 0; i < indices.length; i++) {
    const start = startOf(values, i);
    const length = startOf(values, i + 1) - start;
    let hash = length;
    for (let at = start; at < start + length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    for (let slot = Math.imul(hash, GOLDEN_RATIO) >>> shift, probes = 0; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) {
        heldBytes += length + 4;
        if (size === firsts.length || heldBytes > MAX_BYTES) return undefined;
        firsts[size] = i;
        slots[slot] = ++size;
      }
      const first = firsts[slots[slot] - 1];
      const other = startOf(values, first);
      if (startOf(values, first + 1) - other === length && sameBytes(bytes, start, other, length)) {
        indices[i] = slots[slot] - 1;
        break;
      }
      if (++probes > MAX_PROBES) return undefined;
    }
  }
  return size;
}

function sameBytes(bytes: Uint8Array, a: number, b: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (bytes[a + i] !== bytes[b + i]) return false;
  return true;
}

function gather(values: StoredValues, positions: Int32Array): StoredValues {
  const count = positions.length;
  const offsets = new Int32Array(count + 1);
  for (let i = 0; i < count; i++) {
    offsets[i + 1] = offsets[i] + startOf(values, positions[i] + 1) - startOf(values, positions[i]);
  }
  const bytes = new Uint8Array(offsets[count]);
  for (let i = 0, write = 0; i < count; i++) {
    for (let read = startOf(values, positions[i]); write < offsets[i + 1];) bytes[write++] = values.bytes[read++];
  }
  return { count, width: values.width, bytes, offsets: values.offsets && offsets };
}
