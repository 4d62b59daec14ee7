import { withForm } from '../../ir/arrow-form.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Bounds, Guarantee } from '../../ir/guarantee.js';
import type { ColumnStatistics, Split } from '../../ir/table.js';
import type { FileTable, OpenFile } from '../format/file-format.js';
import { chunkBounds } from './chunk-bounds.js';
import { leavesOf } from './column-shape.js';
import { columnPlace } from './damage.js';
import { columnFacts } from './find-facts.js';
import { footerStatistics } from './footer-statistics.js';
import type { ParquetReadOptions } from './parquet-options.js';
import { type FileColumn, type FileGroup, readFooter } from './read-footer.js';
import { type GroupColumn, PARQUET_READER, type RowGroup } from './row-group.js';
import { distinctSample, sampleDictionaries } from './sample-distinct.js';

/** One Parquet file, whose splits are its row groups. A row group belongs to the range that holds its midpoint. */
export const openParquetFile: OpenFile<ParquetReadOptions> = async (path, request): Promise<FileTable> => {
  const { files, range, batchRows } = request;
  const file = await readFooter(path, files, request.options);
  for (const note of file.notes) request.onNote?.({ ...note, place: path });
  const { version, groups: all } = file;
  const columns = [...file.columns, ...file.members];
  const groups = all.filter(
    ({ rowCount, midpoint }) => rowCount > 0 && (!range || (range.start <= midpoint && midpoint < range.end)),
  );
  const content = files.blobAt?.(path);
  const statistics = new Map<number, ColumnStatistics | undefined>();
  return {
    name: path,
    fields: file.columns.map(({ name, shape }) => withForm({ name, type: shape.type }, shape.form)),
    rowCount: groups.reduce((sum, group) => sum + group.rowCount, 0),
    givesGuarantees: true,
    readsMembers: true,
    async prepare(selected: readonly number[], signal: AbortSignal): Promise<void> {
      if (signal.aborted) throw cancelled(signal);
      const wanted = selected.map((index) => columns[index]);
      await sampleDictionaries(path, wanted, groups, files);
      for (const index of selected) statistics.delete(index);
    },
    statistics(index: number): ColumnStatistics | undefined {
      const column = columns[index];
      if (!statistics.has(index))
        statistics.set(index, footerStatistics(column, groups, distinctSample(column, groups)));
      return statistics.get(index);
    },
    facts: (index) => columnFacts(file, columns[index], groups, files),
    *scan(selected, signal, filter, encodings): Generator<Split> {
      for (const group of groups) {
        if (signal.aborted) throw cancelled(signal);
        const guarantee = filter && guaranteeOf(group, columns, filter.fields);
        if (guarantee && filter.excludes(guarantee)) continue;
        const { index, rowCount } = group;
        const stored = selected.map((field, i) => ({
          ...groupColumn(columns[field], group, path),
          isMember: field >= file.columns.length,
          encoding: encodings?.[i],
        }));
        const descriptor: RowGroup = { path, version, content, index, rowCount, batchRows, columns: stored };
        yield { kind: 'deferred', reader: PARQUET_READER, descriptor, rowCount, guarantee };
      }
    },
  };
};

function guaranteeOf(group: FileGroup, columns: readonly FileColumn[], fields: readonly number[]): Guarantee {
  const bounds = new Map<number, Bounds>();
  for (const field of fields) {
    const { shape, firstLeaf, trust } = columns[field];
    const chunk = group.chunks[firstLeaf];
    if (chunk && shape.format && trust) bounds.set(field, chunkBounds(chunk, shape.format, trust));
  }
  return { bounds };
}

function groupColumn({ name, shape, firstLeaf }: FileColumn, group: FileGroup, path: string): GroupColumn {
  const unreadable = (what: string): MillraceError =>
    new MillraceError('unsupported', `a Parquet column ${what} cannot be read`, { place: columnPlace(path, name) });
  const chunks = leavesOf(shape).map((leaf, index) => {
    if (!leaf.format) throw unreadable('of this type');
    const chunk = group.chunks[firstLeaf + index];
    if (!chunk) throw unreadable('that is encrypted or kept in another file');
    const { codec, start, length, valueCount } = chunk;
    return { codec, start, length, valueCount };
  });
  return { name, shape, chunks };
}
