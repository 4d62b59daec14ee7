import type * as arrow from 'apache-arrow';
import type { CatalogObject, Defaults } from '../../compiler/bind/change.js';
import { checkOptions } from '../../compiler/declare/check-options.js';
import { fieldsFromArrow } from '../../io/arrow/arrow-types.js';
import { withoutDictionary } from '../../io/arrow/buffers/gather.js';
import { chunkFromBatch } from '../../io/arrow/from-arrow.js';
import { type BatchSource, streamTable } from '../../io/arrow/stream-table.js';
import { blobFiles, isBlob } from '../../io/blob-files.js';
import type { CallContext, DeclaredColumns } from '../../io/dataset/dataset-host.js';
import type { BytesInput, DatasetInput } from '../../io/dataset/dataset-options.js';
import type { FileSystem } from '../../io/file-system.js';
import { abortable } from '../../io/interruptible-files.js';
import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Note } from '../../ir/note.js';
import type { SplitReader, Table } from '../../ir/table.js';
import { StoredTable, storedTable } from '../../runtime/storage/stored-table.js';
import { BYTES_CHECKS, DATASET_CHECKS } from './check-dataset.js';

/** An Arrow table, a source of Arrow batches, a Blob, the path of a file, folder or glob, or paths or bytes with options. */
export type TableInput = arrow.Table | BatchSource | Blob | string | DatasetInput | BytesInput;

/** A table as the catalog holds it. */
export type TableEntry = CatalogObject & {
  readonly kind: 'memory' | 'files' | 'stream';
  /** Files use the columns that the plan has `declared`. */
  open(call: CallContext, declared?: () => DeclaredColumns | undefined): Table | Promise<Table>;
};

export function entryOf(name: string, input: TableInput, files: FileSystem, sendsBlobs = false): TableEntry {
  const given = typeof input === 'string' ? { path: input } : isBlob(input) ? { bytes: input } : input;
  if (isObjectWith<DatasetInput>(given, 'path')) return filesEntry(name, given, files);
  if (!isObjectWith<BytesInput>(given, 'bytes')) {
    const table = tableFromArrow(name, given);
    return table instanceof StoredTable ? memoryEntry(table) : { kind: 'stream', name, open: () => table };
  }
  const { bytes, ...options } = checkOptions(given, BYTES_CHECKS, `table "${name}"`);
  if (!isBlob(bytes)) return bytesEntry(name, { ...options, bytes }, files);
  const path = (bytes as Partial<File>).name || `the Blob of table "${name}"`;
  return filesEntry(name, { ...options, path, partitioning: 'none' }, blobFiles(bytes, sendsBlobs));
}

export function memoryEntry(table: Table, defaults?: Defaults): TableEntry {
  return { kind: 'memory', name: table.name, table, defaults, open: () => table };
}

/** Reads the table into memory. */
export async function loaded(
  entry: TableEntry,
  readers: Readonly<Record<string, SplitReader>>,
  call: CallContext,
  signal: AbortSignal,
): Promise<TableEntry> {
  let table = await entry.open({ ...call, signal });
  const fields = [...table.fields.keys()];
  if (!(table instanceof StoredTable)) {
    const chunks: Chunk[] = [];
    for await (const split of table.scan(fields, signal)) {
      for await (const chunk of split.kind === 'chunk' ? [split.chunk] : readers[split.reader](split.descriptor)) {
        if (signal.aborted) throw cancelled(signal);
        chunks.push({ ...chunk, vectors: chunk.vectors.map(withoutDictionary) });
      }
    }
    table = storedTable(entry.name, table.fields, chunks);
  }
  await table.prepare!(fields, signal);
  return memoryEntry(table);
}

export function tableFromArrow(name: string, input: arrow.Table | BatchSource): Table {
  if (!Array.isArray(input?.schema?.fields) || !(typeof input.batches === 'function' || Array.isArray(input.batches))) {
    throw new MillraceError('invalid_data', `cannot register the table ${name}`, {
      found: input === null ? 'null' : typeof input,
      expected: 'an Arrow Table, a Blob, a path, { path }, { bytes } or { schema, batches }',
    });
  }
  if (typeof input.batches === 'function') return streamTable(name, input as BatchSource);
  const fields = fieldsFromArrow(input.schema, { isFinal: true });
  const batches = input.batches.map((batch) => ({
    rowCount: batch.numRows,
    vector: (field: number) => chunkFromBatch(batch, fields, [field], name).vectors[0],
  }));
  return new StoredTable(name, fields, batches);
}

function filesEntry(name: string, given: DatasetInput, files: FileSystem): TableEntry {
  const input = checkOptions(given, DATASET_CHECKS, `table "${name}"`);
  const open: TableEntry['open'] = async (call, declared) =>
    (await import('../../io/dataset/open-dataset.js')).openDataset(name, input, { ...call, files }, declared?.());
  return { kind: 'files', name, open };
}

/** The first plan that names a stream settles its columns. Each later one is told the notes so far. */
function bytesEntry(
  name: string,
  input: BytesInput & { bytes: AsyncIterable<Uint8Array> },
  files: FileSystem,
): TableEntry {
  let opening: Promise<Table> | undefined;
  let latest: CallContext;
  const notes: Note[] = [];
  const host = { files, onNote: (note: Note) => (notes.push(note), latest.onNote?.(note)) };
  const start = async (declared?: DeclaredColumns): Promise<Table> =>
    (await import('../../io/dataset/bytes-table.js')).openBytes(name, input, host, declared);
  const open: TableEntry['open'] = (call, declared) => {
    latest = call;
    for (const note of notes) call.onNote?.(note);
    return abortable(() => (opening ??= start(declared?.())), call.signal);
  };
  return { kind: 'stream', name, open };
}

function isObjectWith<T extends TableInput>(input: TableInput, key: keyof T): input is T {
  return typeof input === 'object' && input !== null && key in input;
}
