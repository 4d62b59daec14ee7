import type { Chunk } from '../../ir/chunk.js';
import type { SplitReader } from '../../ir/table.js';
import type { FileSystem } from '../file-system.js';
import type { ReshapedSplit } from './reshape.js';

/** The readers of every deferred split of a file. Each is loaded on first use, so that a worker starts quickly. */
export function splitReadersOn(files: FileSystem): Readonly<Record<string, SplitReader>> {
  const readers: Record<string, SplitReader> = {
    parquet: lazily(async () => (await import('../parquet/read-split.js')).parquetSplitReader(files)),
    reshaping: lazily(async () => {
      const { reshape } = await import('./reshape.js');
      return async function* (split): AsyncGenerator<Chunk> {
        const { reader, descriptor, shape } = split as ReshapedSplit;
        for await (const chunk of readers[reader](descriptor)) yield* reshape(chunk, shape);
      };
    }),
  };
  return readers;
}

function lazily(load: () => Promise<SplitReader>): SplitReader {
  let loading: Promise<SplitReader> | undefined;
  return async function* (descriptor): AsyncGenerator<Chunk> {
    yield* (await (loading ??= load()))(descriptor);
  };
}
