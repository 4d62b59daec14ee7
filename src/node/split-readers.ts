import type { Chunk } from '../ir/chunk.js';
import type { SplitReader } from '../ir/table.js';
import type { SplitReaders } from '../runtime/lane/lane.js';
import { localFiles } from './local-files.js';

let parquet: Promise<SplitReader> | undefined;

/** The decoder is loaded on first use, so that a worker starts quickly. */
export const splitReaders: SplitReaders = {
  async *parquet(descriptor): AsyncGenerator<Chunk> {
    parquet ??= import('../io/parquet/read-split.js').then(({ parquetSplitReader }) => parquetSplitReader(localFiles));
    yield* (await parquet)(descriptor);
  },
};
