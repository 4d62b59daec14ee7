import type { Schema } from 'apache-arrow';
import type { CsvReadOptions } from '../csv/csv-options.js';
import type { FormatName } from '../format/file-format.js';
import type { ArrowReadOptions } from '../ipc/ipc-table.js';
import type { ParquetReadOptions } from '../parquet/parquet-options.js';
import type { Partitioning } from './partitioning.js';

/** The options of each format. Those of other formats than a file's own are not used. */
export interface FormatOptions {
  readonly csv?: CsvReadOptions;
  readonly parquet?: ParquetReadOptions;
  readonly arrow?: ArrowReadOptions;
}

export interface DatasetOptions extends FormatOptions {
  /** Default: by each file's extension, or else by its first bytes. */
  readonly format?: FormatName;
  /** Default: `'hive'`. */
  readonly partitioning?: Partitioning;
  /** All columns, partition keys included, as in `{ id: 'i64', name: 'string?' }`. Default: those of all the files. */
  readonly schema?: Schema | Readonly<Record<string, string>>;
  /** The most rows in a batch. */
  readonly batchSize?: number;
  /** How many batches of a file are read before they are needed. Default: 2. */
  readonly batchReadahead?: number;
  /** How many files are opened before they are needed. Default: 4. */
  readonly fragmentReadahead?: number;
  /** Adds `__fragment_index`, `__batch_index`, `__last_in_fragment` and `__filename`. Default: false. */
  readonly fragmentColumns?: boolean;
}

export interface DatasetInput extends DatasetOptions {
  /** A file, a folder or a glob, or several. */
  readonly path: string | readonly string[];
}

/** Arrow IPC, CSV or Parquet that is not at a path. */
export interface BytesInput extends Pick<DatasetOptions, 'format' | 'csv' | 'parquet'> {
  /** A Blob or File is read by slices, at each query. A stream, such as standard input, can be read once. */
  readonly bytes: Blob | AsyncIterable<Uint8Array>;
}
