import { cancelled, MillraceError } from '../../ir/errors.js';
import type { ColumnStatistics, Split, Table } from '../../ir/table.js';
import { type Field, formatType, sameType, withNullable } from '../../ir/types.js';
import type { FileSystem } from '../file-system.js';
import { columnPlace } from './damage.js';
import { findFiles } from './find-files.js';
import { footerStatistics } from './footer-statistics.js';
import { type FileColumn, firstPageOffset, type ParquetFile, readFooter } from './read-footer.js';
import { type ColumnChunk, PARQUET_READER, type RowGroup } from './row-group.js';
import { distinctSample, sampleDictionaries } from './sample-distinct.js';

const FOOTERS_AT_ONCE = 16;

/**
 * A Parquet file, a folder of them or a glob as one table. The first file gives the columns. The others must have
 * those that a query reads, by name and with the same types.
 */
export async function openParquetTable(name: string, path: string, files: FileSystem): Promise<Table> {
  const parts = await readFooters(await findFiles(path, files), files);
  const [first] = parts;
  const fields = first.columns.map(({ name, type }, index): Field => {
    const nullable = parts.some((part) => counterpart(part, first, index)?.type.nullable);
    return { name, type: withNullable(type, nullable) };
  });
  const statistics = new Map<number, ColumnStatistics | undefined>();
  return {
    name,
    fields,
    rowCount: parts.flatMap((part) => part.rowCounts).reduce((sum, count) => sum + count, 0),
    async prepare(selected: readonly number[], signal: AbortSignal): Promise<void> {
      if (signal.aborted) throw cancelled(signal);
      const columns = selected.map((index) => first.columns[index]);
      await sampleDictionaries(first, columns, files);
      for (const index of selected) statistics.delete(index);
    },
    statistics(index: number): ColumnStatistics | undefined {
      if (!statistics.has(index)) statistics.set(index, statisticsOf(parts, index));
      return statistics.get(index);
    },
    scan: (selected: readonly number[], signal: AbortSignal): Iterable<Split> => splitsOf(parts, selected, signal),
  };
}

async function readFooters(paths: readonly string[], files: FileSystem): Promise<ParquetFile[]> {
  const parts: ParquetFile[] = [];
  for (let start = 0; start < paths.length; start += FOOTERS_AT_ONCE) {
    // Waiting for all leaves no file open behind a failure, and always reports the first bad file.
    const reads = paths.slice(start, start + FOOTERS_AT_ONCE).map((path) => readFooter(path, files));
    await Promise.allSettled(reads);
    for (const read of reads) parts.push(await read);
  }
  return parts;
}

function counterpart(part: ParquetFile, first: ParquetFile, index: number): FileColumn | undefined {
  const { name } = first.columns[index];
  return part.columns[index]?.name === name ? part.columns[index] : part.columns.find((other) => other.name === name);
}

function statisticsOf(parts: readonly ParquetFile[], index: number): ColumnStatistics | undefined {
  const { type } = parts[0].columns[index];
  const columns = parts.map((part) => counterpart(part, parts[0], index));
  if (!columns.every((column): column is FileColumn => !!column?.format && sameType(column.type, type)))
    return undefined;
  return footerStatistics(columns, distinctSample(columns[0]));
}

function* splitsOf(parts: readonly ParquetFile[], selected: readonly number[], signal: AbortSignal): Generator<Split> {
  // Every file is checked before the first row is read.
  const columns = parts.map((part) => selected.map((index) => readableColumn(part, parts[0], index)));
  for (const [at, { path, version, rowCounts }] of parts.entries()) {
    for (const [index, rowCount] of rowCounts.entries()) {
      if (signal.aborted) throw cancelled(signal);
      if (rowCount === 0) continue;
      const chunks = columns[at].map((column) => chunkOf(column, index, path));
      const descriptor: RowGroup = { path, version, index, rowCount, columns: chunks };
      yield { kind: 'deferred', reader: PARQUET_READER, descriptor, rowCount };
    }
  }
}

function readableColumn(part: ParquetFile, first: ParquetFile, index: number): FileColumn {
  const { name, type } = first.columns[index];
  const place = columnPlace(part.path, name);
  const column = counterpart(part, first, index);
  if (!column || !sameType(column.type, type)) {
    throw new MillraceError('invalid_data', 'the files of a table differ in their columns', {
      place,
      found: column ? formatType(column.type) : 'no such column',
      expected: `${formatType(type)} as in ${first.path}`,
    });
  }
  if (column.format) return column;
  const what = type.kind === 'binary' ? 'this type' : `the nested type ${formatType(type)}`;
  throw new MillraceError('unsupported', `a Parquet column of ${what} cannot be read`, { place });
}

function chunkOf({ name, format, chunks }: FileColumn, group: number, path: string): ColumnChunk {
  const chunk = chunks[group];
  if (!chunk) {
    throw new MillraceError(
      'unsupported',
      'a Parquet column that is encrypted or kept in another file cannot be read',
      {
        place: columnPlace(path, name),
      },
    );
  }
  const length = Number(chunk.total_compressed_size);
  return { name, format: format!, codec: chunk.codec, start: firstPageOffset(chunk), length };
}
