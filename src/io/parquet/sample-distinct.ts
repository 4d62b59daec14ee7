import type { ColumnMetaData } from 'hyparquet';
import { type FileSystem, withFile } from '../file-system.js';
import { columnPlace, decoding } from './damage.js';
import { type DistinctSample, presentCount } from './footer-statistics.js';
import { readPageHeader } from './page-header.js';
import { type FileColumn, firstPageOffset, type ParquetFile } from './read-footer.js';

/** More than the header of any dictionary page. */
const HEADER_BYTES = 128;
/** Writers stop adding to a dictionary at about 1 MiB, so one near that size may lack values. */
const FULL_DICTIONARY = 1_000_000;

const samples = new WeakMap<FileColumn, DistinctSample | undefined>();

/** The distinct values in a column's first row group, where the footer or `sampleDictionaries` has told. */
export function distinctSample(column: FileColumn): DistinctSample | undefined {
  const chunk = firstChunk(column);
  const stated = Number(chunk?.statistics?.distinct_count);
  return chunk && stated > 0 ? { distinct: stated, chunk } : samples.get(column);
}

/** Few writers state a distinct count, but the header of a dictionary page has one. */
export async function sampleDictionaries(
  { path }: ParquetFile,
  columns: readonly FileColumn[],
  files: FileSystem,
): Promise<void> {
  const wanted = columns.filter(
    (column) => !samples.has(column) && !distinctSample(column) && mayBeAllDictionary(firstChunk(column)),
  );
  if (wanted.length === 0) return;
  await withFile(files, path, async (file) => {
    for (const column of wanted) {
      const chunk = firstChunk(column)!;
      const start = firstPageOffset(chunk);
      if (!(start >= 0 && start < Number(chunk.data_page_offset) && start < file.byteLength)) continue;
      const bytes = await file.slice(start, Math.min(start + HEADER_BYTES, file.byteLength));
      const page = decoding(columnPlace(path, column.name), () => readPageHeader(bytes, 0));
      const complete = page.kind === 'dictionary' && page.count > 0 && page.size < FULL_DICTIONARY;
      samples.set(column, complete ? { distinct: page.count, chunk } : undefined);
    }
  });
}

function firstChunk({ chunks }: FileColumn): ColumnMetaData | undefined {
  return chunks.find((chunk) => chunk && presentCount(chunk) > 0);
}

function mayBeAllDictionary(chunk: ColumnMetaData | undefined): boolean {
  if (!chunk?.dictionary_page_offset) return false;
  return (chunk.encoding_stats ?? []).every(
    (pages) => pages.page_type === 'DICTIONARY_PAGE' || pages.encoding?.endsWith('_DICTIONARY'),
  );
}
