import type { Chunk } from '../../ir/chunk.js';
import type { ScanFilter } from '../../ir/guarantee.js';
import type { NoteListener } from '../../ir/note.js';
import type { Encoding, Split, Table } from '../../ir/table.js';
import type { DataType, Field } from '../../ir/types.js';
import type { FileSystem } from '../file-system.js';
import type { ColumnFacts } from './column-facts.js';

export type FormatName = 'parquet' | 'arrow' | 'csv';

export interface NamedColumn {
  readonly name: string;
  readonly type?: DataType;
  /** The type was inferred from another file, so a value that it would spoil is an error. */
  readonly isInferred?: boolean;
}

export interface OpenRequest<Options> {
  readonly files: FileSystem;
  readonly options: Options;
  /** The columns that the plan or the dataset expects. A format that stores no types takes them from here, by name. */
  readonly declared?: readonly NamedColumn[];
  /** Only the row groups, batches or lines that belong to these bytes. Ranges that tile a file give each row once. */
  readonly range?: { readonly start: number; readonly end: number };
  readonly batchRows?: number;
  /** Told what the reader decides or leaves out, while it opens the file and during each scan. */
  readonly onNote?: NoteListener;
}

/** One file as a table, named by its path. It holds no handle between calls. */
export interface FileTable extends Table {
  /** Only from a format that stores no types: the fields whose type had no value to be inferred from. */
  readonly emptyFields?: readonly number[];
  facts?(field: number): Promise<ColumnFacts | undefined>;
  /** A field with facts may be asked for in any encoding that they allow. The scan fails if they prove false. */
  scan(
    fields: readonly number[],
    signal: AbortSignal,
    filter?: ScanFilter,
    encodings?: readonly (Encoding | undefined)[],
  ): AsyncIterable<Split> | Iterable<Split>;
}

export type OpenFile<Options> = (path: string, request: OpenRequest<Options>) => Promise<FileTable>;

/** Turns chunks into the bytes of one file. Each call gives the bytes that come next. */
export interface FileEncoder {
  /** Writes one row group or record batch, which has the rows of all the chunks. */
  group(chunks: readonly Chunk[]): Promise<readonly Uint8Array[]>;
  /** A file with no group is valid too. */
  finish(): Promise<readonly Uint8Array[]>;
}

/** Refuses at once a field that the format cannot hold. */
export type CreateEncoder<Options> = (fields: readonly Field[], options: Options) => FileEncoder;
