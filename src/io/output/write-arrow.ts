import { IpcWriter } from '../arrow/ipc-writer.js';
import type { BatchStream } from './result-rows.js';

/** Arrow IPC. The `file` layout adds an index, for readers that seek. */
export async function* writeArrow(stream: BatchStream, layout: 'stream' | 'file'): AsyncGenerator<Uint8Array> {
  const writer = new IpcWriter(stream.schema, layout);
  for await (const batch of stream.batches) yield* writer.write(batch);
  yield* writer.finish();
}
