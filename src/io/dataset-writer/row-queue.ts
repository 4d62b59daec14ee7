import { type Chunk, chunkBytes, type LayoutTree, sliceChunk } from '../../ir/chunk.js';

/** Roughly what a vector's objects take beside its values. It matters when partitions get a few rows at a time. */
const VECTOR_OVERHEAD = 256;

export interface QueueSize {
  rows: number;
  bytes: number;
}

/** Rows that wait to be written, first in, first out. */
export class RowQueue implements QueueSize {
  rows = 0;
  bytes = 0;
  readonly #chunks: Chunk[] = [];

  /** `total` is kept up to date, and may be shared by many queues. */
  constructor(
    private readonly layouts: readonly LayoutTree[],
    private readonly total: QueueSize = { rows: 0, bytes: 0 },
  ) {}

  push(chunk: Chunk): void {
    this.#chunks.push(chunk);
    this.#count(chunk, 1);
  }

  /** Removes the first rows, of which there must be that many. */
  take(rows: number): Chunk[] {
    let count = 0;
    let excess = -rows;
    while (excess < 0) excess += this.#chunks[count++].rowCount;
    const taken = this.#chunks.splice(0, count);
    for (const chunk of taken) this.#count(chunk, -1);
    if (excess > 0) {
      const last = taken.pop()!;
      const cut = last.rowCount - excess;
      taken.push(sliceChunk(last, this.layouts, 0, cut));
      this.#chunks.unshift(sliceChunk(last, this.layouts, cut, last.rowCount));
      this.#count(this.#chunks[0], 1);
    }
    return taken;
  }

  #count(chunk: Chunk, sign: 1 | -1): void {
    const bytes = chunkBytes(chunk) + VECTOR_OVERHEAD * chunk.vectors.length;
    for (const size of [this, this.total]) {
      size.rows += sign * chunk.rowCount;
      size.bytes += sign * bytes;
    }
  }
}
