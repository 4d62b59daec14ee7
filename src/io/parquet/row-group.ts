import type { CompressionCodec } from 'hyparquet';
import type { ColumnFormat } from './column-format.js';

/** The name under which `parquetSplitReader` is registered. */
export const PARQUET_READER = 'parquet';

/** The descriptor of a deferred split: the needed columns of one row group. */
export interface RowGroup {
  readonly path: string;
  /** Of the file when its footer was read. */
  readonly version?: string;
  readonly index: number;
  readonly rowCount: number;
  readonly columns: readonly ColumnChunk[];
}

export interface ColumnChunk {
  readonly name: string;
  readonly format: ColumnFormat;
  readonly codec: CompressionCodec;
  /** The position and length of its pages in the file. */
  readonly start: number;
  readonly length: number;
}
