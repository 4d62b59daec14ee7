import type { Heap } from '../memory/heap.js';

/** As a width: 32-bit offsets, of which a row needs its own and the next. */
export const OFFSET_PAIRS = 0;

/** As a width: a buffer below a list, whose rows are not the morsel's. */
export const UNALIGNED = -1;

/** One buffer of a morsel's column, and the address that it has in the query's memory. */
export interface LatePart {
  readonly source: Uint8Array;
  readonly target: number;
  /** The bytes of each value, or the offsets that bound each. */
  readonly width: number | Int32Array;
}

/** From one row in this many, most cache lines are read anyway, and one copy of them all is quicker. */
const DENSE_SHARE = 16;

/** Copies at least the listed rows, each to the place that it would have in a copy of all. */
export function copyLateParts(heap: Heap, parts: readonly LatePart[], rows: Uint16Array, morselRows: number): void {
  if (rows.length === 0) return;
  const { bytes } = heap;
  for (const { source, target, width } of parts) {
    if (width === UNALIGNED || rows.length * DENSE_SHARE > morselRows) bytes.set(source, target);
    else if (typeof width !== 'number') copyRuns(source, width, bytes, target, rows);
    else if (width === 1) copyBytes(source, bytes.subarray(target), rows);
    else if (width === 2)
      copyHalves(
        new Int16Array(source.buffer, source.byteOffset, morselRows),
        new Int16Array(bytes.buffer, target, morselRows),
        rows,
      );
    else {
      const [from, to] = [
        new Int32Array(source.buffer, source.byteOffset, source.length / 4),
        new Int32Array(bytes.buffer, target, source.length / 4),
      ];
      const stride = width === OFFSET_PAIRS ? 1 : width / 4;
      for (let word = 0; word < (width === OFFSET_PAIRS ? 2 : stride); word++) copyWords(from, to, rows, stride, word);
    }
  }
}

// One function for each kind of array, so that each is compiled for that kind alone.

function copyBytes(from: Uint8Array, to: Uint8Array, rows: Uint16Array): void {
  for (let i = 0; i < rows.length; i++) to[rows[i]] = from[rows[i]];
}

function copyHalves(from: Int16Array, to: Int16Array, rows: Uint16Array): void {
  for (let i = 0; i < rows.length; i++) to[rows[i]] = from[rows[i]];
}

function copyWords(from: Int32Array, to: Int32Array, rows: Uint16Array, stride: number, word: number): void {
  for (let i = 0; i < rows.length; i++) to[rows[i] * stride + word] = from[rows[i] * stride + word];
}

function copyRuns(from: Uint8Array, offsets: Int32Array, to: Uint8Array, target: number, rows: Uint16Array): void {
  for (let i = 0; i < rows.length; i++) {
    const end = offsets[rows[i] + 1] - offsets[0];
    for (let at = offsets[rows[i]] - offsets[0]; at < end; at++) to[target + at] = from[at];
  }
}
