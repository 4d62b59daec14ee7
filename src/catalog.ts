import type * as arrow from 'apache-arrow';
import { findByName } from './compiler/names.js';
import type { Catalog } from './compiler/substrait/bind-plan.js';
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

/** An engine's tables by name. */
export class TableCatalog {
  constructor(
    private readonly platform: Platform,
    private readonly openers = new Map<string, () => Table | Promise<Table>>(),
  ) {}

  /** The catalog as it is now. */
  copy(): TableCatalog {
    return new TableCatalog(this.platform, new Map(this.openers));
  }

  register(name: string, input: TableInput): void {
    this.openers.set(name, this.opener(name, input));
  }

  async load(name: string, input: TableInput, signal: AbortSignal): Promise<void> {
    const source = await this.opener(name, input)();
    const fields = [...source.fields.keys()];
    const table =
      source instanceof StoredTable ? source : storedTable(name, source.fields, await this.read(source, signal));
    await table.prepare!(fields, signal);
    this.openers.set(name, () => table);
  }

  /** Opens the tables that a plan names. Later changes to the catalog do not reach that plan. */
  async snapshot(references: readonly (readonly string[])[]): Promise<Catalog> {
    const [names, openers] = [[...this.openers.keys()], [...this.openers.values()]];
    // A qualified name such as `sales.orders` also finds a table registered as `orders`.
    const find = (parts: readonly string[]): number =>
      parts.map((_, i) => findByName(names, parts.slice(i).join('.'))).find((index) => index >= 0) ?? -1;
    const wanted = [...new Set(references.map(find))].filter((index) => index >= 0);
    const opening = wanted.map(async (index) => openers[index]());
    await Promise.allSettled(opening);
    const tables = await Promise.all(opening);
    return { names, table: (parts) => tables[wanted.indexOf(find(parts))] };
  }

  private opener(name: string, input: TableInput): () => Table | Promise<Table> {
    if (typeof input === 'string') {
      return async () =>
        (await import('./io/parquet/parquet-table.js')).openParquetTable(name, input, this.platform.files);
    }
    const table = tableFromArrow(name, input);
    return () => table;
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
