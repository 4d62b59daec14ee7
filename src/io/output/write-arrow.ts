import { AsyncByteQueue, RecordBatchFileWriter, RecordBatchStreamWriter, util } from 'apache-arrow';
import { MillraceError } from '../../ir/errors.js';
import type { BatchStream } from './result-rows.js';

/** Arrow IPC. The `file` layout adds an index, for readers that seek. */
export async function* writeArrow(stream: BatchStream, layout: 'stream' | 'file'): AsyncGenerator<Uint8Array> {
  const sink = new Collector();
  const writer = layout === 'file' ? new RecordBatchFileWriter() : new RecordBatchStreamWriter();
  writer.reset(sink, stream.schema);
  for await (const batch of stream.batches) {
    // Arrow JS would end the output here without a word.
    if (!util.compareSchemas(batch.schema, stream.schema)) {
      throw new MillraceError('invalid_data', "a batch does not match the result's schema");
    }
    writer.write(batch);
    yield* sink.parts.splice(0);
  }
  writer.finish();
  yield* sink.parts;
}

/** Hands over the bytes of each batch at once, so that the next is not read before they are written. */
class Collector extends AsyncByteQueue {
  readonly parts: Uint8Array[] = [];

  override write(bytes: Uint8Array): void {
    this.parts.push(bytes);
  }
}
