import type { PartitionFlavor } from '../dataset/partitioning.js';
import type { FormatName } from '../format/file-format.js';
import type { ArrowWriteOptions } from '../output/arrow-encoder.js';
import type { CsvWriteOptions } from '../output/csv-encoder.js';
import type { ParquetWriteOptions } from '../output/parquet-encoder.js';

export type ExistingDataBehavior = 'error' | 'overwrite_or_ignore' | 'delete_matching';

export interface WriteOptions {
  /** The dataset's folder, which is made if need be. The engine's `allow.write` must include it. */
  readonly baseDir: string;
  /** Default: `parquet`. */
  readonly format?: FormatName;
  /** The columns that name the folders, outermost first, and are left out of the files. A list means `hive`. */
  readonly partitioning?: readonly string[] | { readonly flavor: PartitionFlavor; readonly keys: readonly string[] };
  /** A file name with one `{i}`, which counts from 0 in each folder. Default: `part-{i}` and the format's extension. */
  readonly basenameTemplate?: string;
  /**
   * `error` refuses a `baseDir` that is not empty, `overwrite_or_ignore` replaces only files of the same names, and
   * `delete_matching` empties each folder that gets a file. Default: `error`.
   */
  readonly existingDataBehavior?: ExistingDataBehavior;
  /** Default: no limit. */
  readonly maxRowsPerFile?: number;
  /** Only the last group of a file has fewer. Default: 0. */
  readonly minRowsPerGroup?: number;
  /** Default: 2^20. */
  readonly maxRowsPerGroup?: number;
  /** To open one more, the open file with most rows is ended. Default: 900. */
  readonly maxOpenFiles?: number;
  /** Above this, the input waits while the largest partitions are written. Default: 2^23. */
  readonly maxRowsQueued?: number;
  /** The same limit in bytes. Default: 128 MiB. */
  readonly maxBytesQueued?: number;
  /** More is an error. Default: 1,024. */
  readonly maxPartitions?: number;
  readonly parquet?: ParquetWriteOptions;
  readonly arrow?: ArrowWriteOptions;
  readonly csv?: CsvWriteOptions;
  /** Called and awaited once the files have their names. */
  finish?(files: readonly WrittenFile[]): unknown;
}

export interface WrittenFile {
  readonly path: string;
  readonly rows: number;
  readonly bytes: number;
}

/** The options that do not depend on the columns, checked and with their defaults. */
export type WriteSettings = Required<Omit<WriteOptions, 'partitioning' | 'finish' | FormatName>>;
