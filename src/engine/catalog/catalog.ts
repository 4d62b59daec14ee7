import type * as arrow from 'apache-arrow';
import type { CatalogObject, Defaults } from '../../compiler/bind/change.js';
import { findByName } from '../../compiler/bind/names.js';
import { checkOptions } from '../../compiler/declare/check-options.js';
import type { Catalog } from '../../compiler/substrait/bind-plan.js';
import { fieldsFromArrow } from '../../io/arrow/arrow-types.js';
import { chunkFromBatch } from '../../io/arrow/from-arrow.js';
import { type BatchSource, streamTable } from '../../io/arrow/stream-table.js';
import { blobFiles, isBlob } from '../../io/blob-files.js';
import type { CallContext, DeclaredColumns } from '../../io/dataset/dataset-host.js';
import type { BytesInput, DatasetInput } from '../../io/dataset/dataset-options.js';
import { abortable } from '../../io/interruptible-files.js';
import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import type { Note, NoteListener } from '../../ir/note.js';
import type { Table } from '../../ir/table.js';
import { StoredTable, storedTable } from '../../runtime/storage/stored-table.js';
import type { Platform } from '../host/platform.js';
import { BYTES_CHECKS, DATASET_CHECKS } from './check-dataset.js';

/** An Arrow table, a source of Arrow batches, a Blob, the path of a file, folder or glob, or paths or bytes with options. */
export type TableInput = arrow.Table | BatchSource | Blob | string | DatasetInput | BytesInput;

export interface TableListing {
  readonly name: string;
  /** Where its rows come from. Plans can write only to tables in memory. */
  readonly kind: 'memory' | 'files' | 'stream' | 'view';
}

/** Entries are never changed, only replaced. */
export type Entry = CatalogObject & {
  /** A view is opened against `catalog`, from inside the views that `within` names. Files use `declared`. */
  open(
    catalog: TableCatalog,
    call: CallContext,
    within: readonly string[],
    declared?: () => DeclaredColumns | undefined,
  ): Table | Promise<Table>;
};

/** The columns that a plan declares in the reads whose table names `isMeant` accepts. */
type Declarations = (isMeant: (names: readonly string[]) => boolean) => DeclaredColumns | undefined;

/** An engine's tables and views by name. */
export class TableCatalog {
  constructor(
    private readonly platform: Platform,
    private readonly entries = new Map<string, Entry>(),
  ) {}

  /** The catalog as it is now. */
  copy(): TableCatalog {
    return new TableCatalog(this.platform, new Map(this.entries));
  }

  list(): TableListing[] {
    return [...this.entries.values()].map(({ name, kind }) => ({ name, kind }));
  }

  /** By its exact name. */
  get(name: string): Entry | undefined {
    return this.entries.get(name);
  }

  set(entry: Entry): void {
    this.entries.set(entry.name, entry);
  }

  delete(name: string): boolean {
    return this.entries.delete(name);
  }

  register(name: string, input: TableInput): void {
    this.set(this.entryOf(name, input));
  }

  async load(name: string, input: TableInput, signal: AbortSignal, onNote?: NoteListener): Promise<void> {
    const source = await this.entryOf(name, input).open(this, { signal, onNote }, []);
    const fields = [...source.fields.keys()];
    const table =
      source instanceof StoredTable ? source : storedTable(name, source.fields, await this.read(source, signal));
    await table.prepare!(fields, signal);
    this.set(memoryEntry(table));
  }

  /** Opens the tables that a plan names. Later changes to the catalog do not reach that plan. */
  async snapshot(
    references: readonly (readonly string[])[],
    call: CallContext = {},
    within: readonly string[] = [],
    declared?: Declarations,
  ): Promise<Catalog> {
    const frozen = this.copy();
    const [names, entries] = [[...this.entries.keys()], [...this.entries.values()]];
    // A qualified name such as `sales.orders` also finds a table registered as `orders`.
    const find = (parts: readonly string[]): number =>
      parts.map((_, i) => findByName(names, parts.slice(i).join('.'))).find((index) => index >= 0) ?? -1;
    const wanted = [...new Set(references.map(find))].filter((index) => index >= 0);
    const opening = wanted.map(async (index) =>
      entries[index].open(frozen, call, within, () => declared?.((parts) => find(parts) === index)),
    );
    await Promise.allSettled(opening);
    const tables = await Promise.all(opening);
    return { names, table: (parts) => tables[wanted.indexOf(find(parts))], object: (parts) => entries[find(parts)] };
  }

  private entryOf(name: string, input: TableInput): Entry {
    if (typeof input === 'string') return this.entryOf(name, { path: input });
    if (isBlob(input)) return this.entryOf(name, { bytes: input });
    if (isObjectWith<DatasetInput>(input, 'path')) return this.filesEntry(name, input);
    if (isObjectWith<BytesInput>(input, 'bytes')) return this.bytesEntry(name, input);
    const table = tableFromArrow(name, input);
    return table instanceof StoredTable ? memoryEntry(table) : { kind: 'stream', name, open: () => table };
  }

  private filesEntry(name: string, given: DatasetInput, files = this.platform.files): Entry {
    const input = checkOptions(given, DATASET_CHECKS, `table "${name}"`);
    const open: Entry['open'] = async (_catalog, call, _within, declared) => {
      const { openDataset } = await import('../../io/dataset/open-dataset.js');
      return openDataset(name, input, { ...call, files }, declared?.());
    };
    return { kind: 'files', name, open };
  }

  /** The first plan that names a stream settles its columns. Each later one is told the notes so far. */
  private bytesEntry(name: string, given: BytesInput): Entry {
    const { bytes, ...options } = checkOptions(given, BYTES_CHECKS, `table "${name}"`);
    if (isBlob(bytes)) {
      const path = (bytes as Partial<File>).name || `the Blob of table "${name}"`;
      const files = blobFiles(bytes, this.platform.sendsBlobs ?? false);
      return this.filesEntry(name, { ...options, path, partitioning: 'none' }, files);
    }
    let opening: Promise<Table> | undefined;
    let latest: CallContext;
    const notes: Note[] = [];
    const host = { files: this.platform.files, onNote: (note: Note) => (notes.push(note), latest.onNote?.(note)) };
    const start = async (declared?: DeclaredColumns): Promise<Table> =>
      (await import('../../io/dataset/bytes-table.js')).openBytes(name, { ...options, bytes }, host, declared);
    const open: Entry['open'] = (_catalog, call, _within, declared) => {
      latest = call;
      for (const note of notes) call.onNote?.(note);
      return abortable(() => (opening ??= start(declared?.())), call.signal);
    };
    return { kind: 'stream', name, open };
  }

  private async read(table: Table, signal: AbortSignal): Promise<Chunk[]> {
    const chunks: Chunk[] = [];
    for await (const split of table.scan([...table.fields.keys()], signal)) {
      for await (const chunk of split.kind === 'chunk'
        ? [split.chunk]
        : this.platform.readers[split.reader](split.descriptor)) {
        if (signal.aborted) throw cancelled(signal);
        chunks.push(chunk);
      }
    }
    return chunks;
  }
}

function isObjectWith<T extends TableInput>(input: TableInput, key: keyof T): input is T {
  return typeof input === 'object' && input !== null && key in input;
}

export function memoryEntry(table: Table, defaults?: Defaults): Entry {
  return { kind: 'memory', name: table.name, table, defaults, open: () => table };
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
