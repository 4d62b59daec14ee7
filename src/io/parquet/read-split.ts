import type { Chunk } from '../../ir/chunk.js';
import { MillraceError, placed } from '../../ir/errors.js';
import type { SplitReader } from '../../ir/table.js';
import { type FileSystem, type ReadableFile, withFile } from '../file-system.js';
import { loadCodec } from './codecs.js';
import { ColumnReader } from './column-reader.js';
import { columnPlace, damaged } from './damage.js';
import type { ColumnChunk, RowGroup } from './row-group.js';

/** A chunk ends where some column's page does, which saves a copy, unless it would then be shorter than this. */
const MIN_CHUNK_ROWS = 4096;
/** Old versions of parquet-mr left the dictionary page's header out of a column chunk's length. */
const UNCOUNTED_HEADER = 100;

/** Reads the splits of `openParquetTable`. The file is closed again before the first chunk is decoded. */
export function parquetSplitReader(files: FileSystem): SplitReader {
  return async function* (descriptor: unknown): AsyncGenerator<Chunk> {
    const group = descriptor as RowGroup;
    const columns =
      group.columns.length === 0 ? [] : await withFile(files, group.path, (file) => fetchColumns(file, group));
    for (let left = group.rowCount; left > 0;) {
      const ready = columns.reduce((least, column) => Math.min(least, column.ready()), left);
      const rowCount = Math.min(left, Math.max(ready, MIN_CHUNK_ROWS));
      yield { rowCount, vectors: columns.map((column) => column.take(rowCount)) };
      left -= rowCount;
    }
  };
}

async function fetchColumns(file: ReadableFile, group: RowGroup): Promise<ColumnReader[]> {
  if (file.version !== group.version) throw new MillraceError('io', `${group.path} changed while it was being read`);
  const reads = group.columns.map((column) => fetchColumn(file, group, column));
  // No read may outlive the handle.
  await Promise.allSettled(reads);
  return Promise.all(reads);
}

async function fetchColumn(file: ReadableFile, group: RowGroup, column: ColumnChunk): Promise<ColumnReader> {
  const { name, format, codec, start, length } = column;
  const place = `${columnPlace(group.path, name)}, row group ${group.index}`;
  if (!(start >= 0 && length >= 0 && start + length <= file.byteLength)) {
    throw placed(damaged('a column chunk lies outside the file'), place);
  }
  const decompress = await loadCodec(codec);
  const bytes = await file.slice(start, Math.min(start + length + UNCOUNTED_HEADER, file.byteLength));
  return new ColumnReader({ bytes, format, decompress, rowCount: group.rowCount, place });
}
