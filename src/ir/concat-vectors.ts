import { addressable, addressableElements } from './addressable.js';
import { type Chunk, LAYOUT_WIDTH, type LayoutTree, NO_VALUES, type Piece, sliceVector, type Vector } from './chunk.js';

/** Gives that many zeros. */
type Allocate = (length: number) => Uint8Array;

/** The rows of each piece in turn. A single piece is not copied. */
export function concatVectors(pieces: readonly Piece[], layout: LayoutTree): Vector {
  return pieces.length === 1 ? pieces[0].vector : copyVectors(pieces, layout, (length) => new Uint8Array(length));
}

export function concatColumn(chunks: readonly Chunk[], index: number, layout: LayoutTree): Vector {
  return concatVectors(
    chunks.map(({ rowCount, vectors }) => ({ rowCount, vector: vectors[index] })),
    layout,
  );
}

export function concatChunks(chunks: readonly Chunk[], layouts: readonly LayoutTree[]): Chunk {
  return {
    rowCount: chunks.reduce((sum, { rowCount }) => sum + rowCount, 0),
    vectors: layouts.map((layout, index) => concatColumn(chunks, index, layout)),
  };
}

/** The rows of each piece in turn, in new buffers. */
export function copyVectors(pieces: readonly Piece[], layout: LayoutTree, allocate: Allocate): Vector {
  const rowCount = pieces.reduce((sum, piece) => sum + piece.rowCount, 0);
  const parts = pieces.map(({ rowCount, vector }) => sliceVector(vector, layout, 0, rowCount));
  let validity: Uint8Array | undefined;
  for (let i = 0, row = 0; i < parts.length; row += pieces[i++].rowCount) {
    const flags = parts[i].validity;
    if (flags) (validity ??= allocate(rowCount).fill(1)).set(flags, row);
  }
  if (typeof layout === 'string') {
    const runs = parts.map(({ values, offsets }) => (offsets ? values.subarray(offsets[0], offsets.at(-1)) : values));
    const values = allocate(addressable(runs.reduce((sum, run) => sum + run.length, 0)));
    for (let i = 0, at = 0; i < runs.length; at += runs[i++].length) values.set(runs[i], at);
    return { validity, values, offsets: layout === 'bytes' ? joinOffsets(parts, rowCount, allocate) : undefined };
  }
  const counts = parts.map(({ offsets }, i) => offsets?.at(-1) ?? pieces[i].rowCount);
  addressableElements(counts.reduce((sum, count) => sum + count, 0));
  const children = layout.children.map((child, index) => {
    const below = parts.map((part, i) => ({ rowCount: counts[i], vector: part.children![index] }));
    return copyVectors(below, child, allocate);
  });
  const offsets = layout.layout === 'list' ? joinOffsets(parts, rowCount, allocate) : undefined;
  return { validity, values: NO_VALUES, offsets, children };
}

function joinOffsets(parts: readonly Vector[], rowCount: number, allocate: Allocate): Int32Array {
  const joined = new Int32Array(allocate((rowCount + 1) * LAYOUT_WIDTH.bytes).buffer);
  let row = 0;
  for (const part of parts) {
    const offsets = part.offsets!;
    const shift = joined[row] - offsets[0];
    for (let i = 1; i < offsets.length; i++) joined[++row] = offsets[i] + shift;
  }
  return joined;
}
