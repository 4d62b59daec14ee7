import type { Chunk } from '../../ir/chunk.js';
import { MillraceError, placed } from '../../ir/errors.js';
import type { SplitReader } from '../../ir/table.js';
import { allInOrder } from '../all-in-order.js';
import { openBlob } from '../blob-files.js';
import { type FileSystem, type ReadableFile, withFile } from '../file-system.js';
import { loadCodec } from './codecs.js';
import { type ColumnReader, FlatReader } from './column-reader.js';
import { leavesOf } from './column-shape.js';
import { columnPlace, damaged } from './damage.js';
import type { ColumnSource } from './page-reader.js';
import type { GroupColumn, RowGroup } from './row-group.js';
import { loadEncodings } from './stored-values.js';

/** A chunk ends where some column's page does, which saves a copy, unless it would then be shorter than this. */
const MIN_CHUNK_ROWS = 4096;
/** Old versions of parquet-mr left the dictionary page's header out of a column chunk's length. */
const UNCOUNTED_HEADER = 100;

/** Reads the splits of `openParquetFile`. The file is closed again before the first chunk is decoded. */
export function parquetSplitReader(files: FileSystem): SplitReader {
  return async function* (descriptor: unknown): AsyncGenerator<Chunk> {
    const group = descriptor as RowGroup;
    const columns = group.columns.length === 0 ? [] : await openColumns(files, group);
    for (let left = group.rowCount; left > 0;) {
      const ready = columns.reduce((least, column) => Math.min(least, column.ready()), left);
      const rowCount = Math.min(left, group.batchRows ?? left, Math.max(ready, MIN_CHUNK_ROWS));
      yield { rowCount, vectors: columns.map((column) => column.take(rowCount)) };
      left -= rowCount;
    }
  };
}

function openColumns(files: FileSystem, group: RowGroup): Promise<ColumnReader[]> {
  const { path, content } = group;
  const fetch = (file: ReadableFile): Promise<ColumnReader[]> => fetchColumns(file, group);
  return content ? fetch(openBlob(content, path)) : withFile(files, path, fetch);
}

async function fetchColumns(file: ReadableFile, group: RowGroup): Promise<ColumnReader[]> {
  if (file.version !== group.version) throw new MillraceError('io', `${group.path} changed while it was being read`);
  return allInOrder(group.columns.map((column) => fetchColumn(file, group, column)));
}

async function fetchColumn(file: ReadableFile, group: RowGroup, column: GroupColumn): Promise<ColumnReader> {
  const { name, shape, chunks, encoding, isMember } = column;
  const place = `${columnPlace(group.path, name)}, row group ${group.index}`;
  const reads = leavesOf(shape).map(async (leaf, index): Promise<ColumnSource> => {
    const { codec, start, length, valueCount } = chunks[index];
    if (start + length > file.byteLength) throw placed(damaged('a column chunk lies outside the file'), place);
    const decompress = await loadCodec(codec);
    const bytes = await file.slice(start, Math.min(start + length + UNCOUNTED_HEADER, file.byteLength));
    await loadEncodings(bytes);
    return { bytes, format: leaf.format!, levels: leaf, decompress, valueCount, place, encoding, isMember };
  });
  const sources = await allInOrder(reads);
  if (shape.format) return new FlatReader(sources[0]);
  return new (await import('./nested-reader.js')).NestedReader(shape, sources, group.rowCount);
}
