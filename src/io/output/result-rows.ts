import type { RecordBatch, Schema } from 'apache-arrow';
import type { Chunk } from '../../ir/chunk.js';
import type { Field } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { valueReader } from '../../ir/vector-values.js';
import { chunkFromBatch } from '../arrow/from-arrow.js';

/** What every writer takes. The schema is known even when no batch comes. */
export interface BatchStream {
  readonly schema: Schema;
  readonly batches: AsyncIterable<RecordBatch> | Iterable<RecordBatch>;
}

/** Bounds each piece of output, whatever the size of a batch. */
const BLOCK_ROWS = 1024;

export async function* resultChunks({ batches }: BatchStream, fields: readonly Field[]): AsyncGenerator<Chunk> {
  const all = [...fields.keys()];
  for await (const batch of batches) yield chunkFromBatch(batch, fields, all, 'result');
}

/** The rows in small blocks, read from the buffers: Arrow JS's own getters round timestamps and leave decimals raw. */
export async function* resultRows(stream: BatchStream, fields: readonly Field[]): AsyncGenerator<Value[][]> {
  for await (const chunk of resultChunks(stream, fields)) yield* rowBlocks(chunk, fields);
}

export function* rowBlocks({ rowCount, vectors }: Chunk, fields: readonly Field[]): Generator<Value[][]> {
  const readers = vectors.map((vector, index) => valueReader(vector, fields[index].type));
  for (let start = 0; start < rowCount; start += BLOCK_ROWS) {
    const length = Math.min(BLOCK_ROWS, rowCount - start);
    yield Array.from({ length }, (_, row) => readers.map((read) => read(start + row)));
  }
}
