import type { Chunk } from '../../ir/chunk.js';
import type { Field } from '../../ir/types.js';
import type { FileEncoder } from '../format/file-format.js';
import { arrowSchemaText } from '../parquet-write/arrow-schema.js';
import { columnChunk } from '../parquet-write/column-chunk.js';
import { type Compression, compressorFor } from '../parquet-write/compressors.js';
import { fileSchema } from '../parquet-write/file-schema.js';
import { leafColumns } from '../parquet-write/leaf-columns.js';
import { footer, MAGIC, rowGroupEntry } from '../parquet-write/metadata.js';
import { joinedColumn, rowCountOf } from './joined-column.js';

export interface ParquetWriteOptions {
  /** `snappy`, `gzip` or `none`. Default: `snappy`. */
  readonly compression?: Compression;
}

/**
 * Parquet, with one row group for each group that has rows. A repeated name gets a number. An interval with months
 * is refused if it is negative or finer than a millisecond, and so is a time finer than a nanosecond.
 */
export function parquetEncoder(fields: readonly Field[], options: ParquetWriteOptions = {}): FileEncoder {
  const compressor = compressorFor(options.compression ?? 'snappy');
  const schema = fileSchema(fields);
  const rowGroups: Uint8Array[] = [];
  let rowCount = 0;
  let position = MAGIC.length;
  const opening = (): Uint8Array[] => (rowGroups.length === 0 ? [MAGIC.slice()] : []);
  return {
    async group(chunks: readonly Chunk[]): Promise<Uint8Array[]> {
      const rows = rowCountOf(chunks);
      if (rows === 0) return [];
      const compress = await compressor.load();
      const columns = fields.flatMap(({ type }, index) => {
        const leaves = leafColumns(schema.children[index], joinedColumn(chunks, index, type), rows);
        return leaves.map((leaf) => columnChunk(leaf, compress));
      });
      const parts = [...opening(), ...columns.flatMap((column) => column.parts)];
      rowGroups.push(rowGroupEntry(columns, rows, position, compressor.codec));
      rowCount += rows;
      for (const { storedSize } of columns) position += storedSize;
      return parts;
    },
    finish: async () => [...opening(), footer(schema, arrowSchemaText(fields), rowCount, rowGroups)],
  };
}
