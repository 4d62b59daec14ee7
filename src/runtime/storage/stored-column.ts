import { type Layout, LAYOUT_WIDTH, type Piece } from '../../ir/chunk.js';
import { sharedBytes } from '../../ir/shared-bytes.js';
import type { ColumnStatistics, Encoding } from '../../ir/table.js';

/** A column in memory that all threads can read, in as few bytes as its values allow. */
export interface StoredColumn {
  readonly segments: readonly Piece[];
  readonly encoding: Encoding;
  readonly statistics: ColumnStatistics;
}

/** Pauses after each piece, so that encoding a large column can share its thread. */
export type Steps<Result> = Generator<void, Result, void>;

const SEGMENT = { rows: 2 ** 23, bytes: 2 ** 29 };

export function countNulls(pieces: readonly Piece[]): number {
  let nulls = 0;
  for (const {
    vector: { validity },
  } of pieces) {
    if (validity) for (let row = 0; row < validity.length; row++) nulls += 1 - validity[row];
  }
  return nulls;
}

/** Joins pieces into few large segments. `convert` gives a piece's values in `layout`. */
export function* concatenate(
  pieces: readonly Piece[],
  layout: Layout,
  convert: (piece: Piece, index: number) => Uint8Array,
): Steps<Piece[]> {
  const segments: Piece[] = [];
  for (let first = 0; first < pieces.length;) {
    let [last, rowCount, textBytes] = [first, 0, 0];
    do {
      rowCount += pieces[last].rowCount;
      textBytes += layout === 'bytes' ? textOf(pieces[last]).length : 0;
    } while (++last < pieces.length && rowCount < SEGMENT.rows && textBytes < SEGMENT.bytes);
    const group = pieces.slice(first, last);
    const values = sharedBytes(layout === 'bytes' ? textBytes : rowCount * LAYOUT_WIDTH[layout]);
    const offsets = layout === 'bytes' ? new Int32Array(sharedBytes(4 * (rowCount + 1)).buffer) : undefined;
    const validity = countNulls(group) > 0 ? sharedBytes(rowCount).fill(1) : undefined;
    let [row, at] = [0, 0];
    for (const piece of group) {
      const content = convert(piece, first++);
      values.set(content, at);
      if (piece.vector.validity) validity?.set(piece.vector.validity, row);
      if (offsets) shiftOffsets(piece, offsets.subarray(row), at);
      row += piece.rowCount;
      at += content.length;
      yield;
    }
    segments.push({ rowCount, vector: { validity, values, offsets } });
  }
  return segments;
}

/** The bytes that a piece's rows cover. */
export function textOf({ rowCount, vector: { values, offsets } }: Piece): Uint8Array {
  return offsets ? values.subarray(offsets[0], offsets[rowCount]) : values;
}

function shiftOffsets({ rowCount, vector }: Piece, target: Int32Array, start: number): void {
  const offsets = vector.offsets!;
  const shift = start - offsets[0];
  for (let row = 1; row <= rowCount; row++) target[row] = offsets[row] + shift;
}
