import type { Field } from '../../ir/types.js';
import { schemaToArrow } from '../arrow/arrow-types.js';
import { IpcWriter } from '../arrow/ipc-writer.js';
import { batchFromChunk } from '../arrow/to-arrow.js';
import type { FileEncoder } from '../format/file-format.js';
import { joinedColumn, rowCountOf } from './joined-column.js';

export interface ArrowWriteOptions {
  /** The `file` layout adds an index, for readers that seek. Default: `file`. */
  readonly layout?: 'file' | 'stream';
}

/** Arrow IPC, with one record batch for each group. The bytes may share the chunks' buffers. */
export function arrowEncoder(fields: readonly Field[], { layout = 'file' }: ArrowWriteOptions = {}): FileEncoder {
  const schema = schemaToArrow(fields);
  const writer = new IpcWriter(schema, layout);
  return {
    async group(chunks): Promise<Uint8Array[]> {
      const rowCount = rowCountOf(chunks);
      if (rowCount === 0) return [];
      const vectors = fields.map(({ type }, index) => joinedColumn(chunks, index, type));
      return writer.write(batchFromChunk({ rowCount, vectors }, fields, schema));
    },
    finish: async () => writer.finish(),
  };
}
