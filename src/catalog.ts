import type * as arrow from 'apache-arrow';
import { findByName } from './compiler/names.js';
import type { Catalog } from './compiler/substrait/bind-plan.js';
import type { CatalogObject, Defaults } from './compiler/substrait/changes/change.js';
import { fieldsFromArrow } from './io/arrow/arrow-types.js';
import { chunkFromBatch } from './io/arrow/from-arrow.js';
import { type BatchSource, streamTable } from './io/arrow/stream-table.js';
import type { Chunk } from './ir/chunk.js';
import { cancelled, MillraceError } from './ir/errors.js';
import type { Table } from './ir/table.js';
import type { Platform } from './platform.js';
import { StoredTable, storedTable } from './runtime/storage/stored-table.js';

/** An Arrow table, a source of Arrow batches, or the path of a Parquet file, folder or glob. */
export type TableInput = arrow.Table | BatchSource | string;

export interface TableListing {
  readonly name: string;
  /** Where its rows come from. Plans can write only to tables in memory. */
  readonly kind: 'memory' | 'files' | 'stream' | 'view';
}

/** Entries are never changed, only replaced. */
export type Entry = CatalogObject & {
  /** A view is opened against `catalog`, from inside the views that `within` names. */
  open(catalog: TableCatalog, within: readonly string[]): Table | Promise<Table>;
};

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

  async load(name: string, input: TableInput, signal: AbortSignal): Promise<void> {
    const source = await this.entryOf(name, input).open(this, []);
    const fields = [...source.fields.keys()];
    const table =
      source instanceof StoredTable ? source : storedTable(name, source.fields, await this.read(source, signal));
    await table.prepare!(fields, signal);
    this.set(memoryEntry(table));
  }

  /** Opens the tables that a plan names. Later changes to the catalog do not reach that plan. */
  async snapshot(references: readonly (readonly string[])[], within: readonly string[] = []): Promise<Catalog> {
    const frozen = this.copy();
    const [names, entries] = [[...this.entries.keys()], [...this.entries.values()]];
    // A qualified name such as `sales.orders` also finds a table registered as `orders`.
    const find = (parts: readonly string[]): number =>
      parts.map((_, i) => findByName(names, parts.slice(i).join('.'))).find((index) => index >= 0) ?? -1;
    const wanted = [...new Set(references.map(find))].filter((index) => index >= 0);
    const opening = wanted.map(async (index) => entries[index].open(frozen, within));
    await Promise.allSettled(opening);
    const tables = await Promise.all(opening);
    return { names, table: (parts) => tables[wanted.indexOf(find(parts))], object: (parts) => entries[find(parts)] };
  }

  private entryOf(name: string, input: TableInput): Entry {
    if (typeof input === 'string') {
      const open = async (): Promise<Table> =>
        (await import('./io/parquet/parquet-table.js')).openParquetTable(name, input, this.platform.files);
      return { kind: 'files', name, open };
    }
    const table = tableFromArrow(name, input);
    return table instanceof StoredTable ? memoryEntry(table) : { kind: 'stream', name, open: () => table };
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

export function memoryEntry(table: Table, defaults?: Defaults): Entry {
  return { kind: 'memory', name: table.name, table, defaults, open: () => table };
}

export function tableFromArrow(name: string, input: arrow.Table | BatchSource): Table {
  if (!Array.isArray(input?.schema?.fields) || !(typeof input.batches === 'function' || Array.isArray(input.batches))) {
    throw new MillraceError('invalid_data', `cannot register the table ${name}`, {
      found: input === null ? 'null' : typeof input,
      expected: 'an Arrow Table, a path, or { schema, batches }',
    });
  }
  if (typeof input.batches === 'function') return streamTable(name, input as BatchSource);
  const fields = fieldsFromArrow(input.schema);
  const batches = input.batches.map((batch) => ({
    rowCount: batch.numRows,
    vector: (field: number) => chunkFromBatch(batch, fields, [field], name).vectors[0],
  }));
  return new StoredTable(name, fields, batches);
}
