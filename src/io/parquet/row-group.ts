import type { Encoding } from '../../ir/table.js';
import type { SentBlob } from '../file-system.js';
import type { Shape } from './column-shape.js';
import type { ChunkMetadata } from './metadata.js';

/** The name under which `parquetSplitReader` is registered. */
export const PARQUET_READER = 'parquet';

/** The descriptor of a deferred split: the needed columns of one row group. */
export interface RowGroup {
  readonly path: string;
  /** Of the file when its footer was read. */
  readonly version?: string;
  /** Read in place of the path. */
  readonly content?: SentBlob;
  readonly index: number;
  readonly rowCount: number;
  /** The most rows in a chunk. */
  readonly batchRows?: number;
  readonly columns: readonly GroupColumn[];
}

export interface GroupColumn {
  readonly name: string;
  readonly shape: Shape;
  /** Whether it is a field of a struct. */
  readonly isMember?: boolean;
  readonly encoding?: Encoding;
  /** For each leaf of the shape. */
  readonly chunks: readonly Pick<ChunkMetadata, 'codec' | 'start' | 'length' | 'valueCount'>[];
}
