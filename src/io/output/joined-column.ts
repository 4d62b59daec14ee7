import { type Chunk, layoutTreeOf, sliceVector, type Vector } from '../../ir/chunk.js';
import { concatVectors } from '../../ir/concat-vectors.js';
import type { DataType } from '../../ir/types.js';

export function rowCountOf(chunks: readonly Chunk[]): number {
  return chunks.reduce((rows, { rowCount }) => rows + rowCount, 0);
}

/** One column of all the chunks, with buffers no longer than its rows. */
export function joinedColumn(chunks: readonly Chunk[], index: number, type: DataType): Vector {
  const layout = layoutTreeOf(type);
  const parts = chunks.map(({ vectors, rowCount }) => ({
    rowCount,
    vector: sliceVector(vectors[index], layout, 0, rowCount),
  }));
  return concatVectors(parts, layout);
}
