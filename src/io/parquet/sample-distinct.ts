import { type FileSystem, withFile } from '../file-system.js';
import { columnPlace, decoding } from './damage.js';
import { type DistinctSample, presentCount } from './footer-statistics.js';
import type { ChunkMetadata } from './metadata.js';
import { readPageHeader } from './page-header.js';
import type { FileColumn, FileGroup } from './read-footer.js';

/** More than the header of any dictionary page. */
const HEADER_BYTES = 128;
/** Writers stop adding to a dictionary at about 1 MiB, so one near that size may lack values. */
const FULL_DICTIONARY = 1_000_000;

const samples = new WeakMap<ChunkMetadata, DistinctSample | undefined>();

/** The distinct values in a column's first row group, where the footer or `sampleDictionaries` has told. */
export function distinctSample(column: FileColumn, groups: readonly FileGroup[]): DistinctSample | undefined {
  const chunk = firstChunk(column, groups);
  const stated = chunk?.statistics.distinctCount;
  return chunk && (stated ? { distinct: stated, chunk } : samples.get(chunk));
}

/** Few writers state a distinct count, but the header of a dictionary page has one. */
export async function sampleDictionaries(
  path: string,
  columns: readonly FileColumn[],
  groups: readonly FileGroup[],
  files: FileSystem,
): Promise<void> {
  const wanted = columns.flatMap((column) => {
    const chunk = firstChunk(column, groups);
    const isWanted = chunk?.mayBeAllDictionary && !chunk.statistics.distinctCount && !samples.has(chunk);
    return isWanted ? [{ name: column.name, chunk }] : [];
  });
  if (wanted.length === 0) return;
  await withFile(files, path, async (file) => {
    for (const { name, chunk } of wanted) {
      if (chunk.start >= file.byteLength) continue;
      const bytes = await file.slice(chunk.start, Math.min(chunk.start + HEADER_BYTES, file.byteLength));
      const page = decoding(columnPlace(path, name), () => readPageHeader(bytes, 0));
      const complete = page.kind === 'dictionary' && page.count > 0 && page.size < FULL_DICTIONARY;
      samples.set(chunk, complete ? { distinct: page.count, chunk } : undefined);
    }
  });
}

function firstChunk({ shape, firstLeaf }: FileColumn, groups: readonly FileGroup[]): ChunkMetadata | undefined {
  if (!shape.format) return undefined;
  return groups.map(({ chunks }) => chunks[firstLeaf]).find((chunk) => chunk && presentCount(chunk) > 0);
}
