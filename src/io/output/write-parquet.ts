import { type Chunk, chunkBytes, layoutTreeOf, sliceChunk } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { fieldsFromArrow } from '../arrow/arrow-types.js';
import { parquetEncoder, type ParquetWriteOptions } from './parquet-encoder.js';
import { type BatchStream, resultChunks } from './result-rows.js';

export const MOST_GROUP_BYTES = 2 ** 25;

export interface RowGroupLimits {
  /** Default: 131,072. */
  readonly maxRowsPerGroup?: number;
  /** Before encoding, going by the mean size of a batch's rows. Default: 32 MiB. */
  readonly maxBytesPerGroup?: number;
}

/** Parquet. It holds one row group at a time. */
export async function* writeParquet(
  stream: BatchStream,
  options: ParquetWriteOptions & RowGroupLimits = {},
): AsyncGenerator<Uint8Array> {
  const { maxRowsPerGroup = 2 ** 17, maxBytesPerGroup = MOST_GROUP_BYTES } = options;
  if (!Number.isInteger(maxRowsPerGroup) || maxRowsPerGroup < 1 || !(maxBytesPerGroup >= 1)) {
    throw new MillraceError('invalid_plan', 'the limits of a row group must be positive whole numbers');
  }
  const fields = fieldsFromArrow(stream.schema, { isFinal: true });
  const layouts = fields.map(({ type }) => layoutTreeOf(type));
  const encoder = parquetEncoder(fields, options);
  const held: Chunk[] = [];
  let [rows, bytes] = [0, 0];
  for await (const chunk of resultChunks(stream, fields)) {
    const rowBytes = chunkBytes(chunk) / chunk.rowCount;
    for (let start = 0; start < chunk.rowCount;) {
      const room = Math.min(maxRowsPerGroup - rows, Math.ceil((maxBytesPerGroup - bytes) / rowBytes));
      const taken = Math.min(room, chunk.rowCount - start);
      held.push(sliceChunk(chunk, layouts, start, start + taken));
      start += taken;
      rows += taken;
      bytes += taken * rowBytes;
      if (taken === room || bytes >= maxBytesPerGroup) {
        yield* await encoder.group(held.splice(0));
        [rows, bytes] = [0, 0];
      }
    }
  }
  yield* await encoder.group(held);
  yield* await encoder.finish();
}
