import { type Chunk, layoutOf, sliceVector, type Vector } from '../../ir/chunk.js';
import type { DataType } from '../../ir/types.js';
import { concatVectors } from '../arrow/buffers/concat-vectors.js';

export function rowCountOf(chunks: readonly Chunk[]): number {
  return chunks.reduce((rows, { rowCount }) => rows + rowCount, 0);
}

/** One column of all the chunks, with buffers no longer than its rows. */
export function joinedColumn(chunks: readonly Chunk[], index: number, type: DataType): Vector {
  const layout = layoutOf(type);
  const parts = chunks.map(({ vectors, rowCount }) => sliceVector(vectors[index], layout, 0, rowCount));
  return concatVectors(parts, layout);
}
