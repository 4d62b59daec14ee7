import {
  AsyncByteQueue,
  type RecordBatch,
  RecordBatchFileWriter,
  RecordBatchStreamWriter,
  type RecordBatchWriter,
  type Schema,
  util,
} from 'apache-arrow';
import { MillraceError } from '../../ir/errors.js';

/** Hands over the bytes of each batch at once, so that the next is not read before they are written. */
export class IpcWriter {
  private readonly sink = new Collector();
  private readonly writer: RecordBatchWriter;

  constructor(
    private readonly schema: Schema,
    layout: 'file' | 'stream',
  ) {
    if (layout !== 'file' && layout !== 'stream') {
      throw new MillraceError('invalid_plan', 'unknown Arrow layout', {
        found: `${layout}`,
        expected: 'file or stream',
      });
    }
    this.writer = layout === 'file' ? new RecordBatchFileWriter() : new RecordBatchStreamWriter();
    this.writer.reset(this.sink, schema);
  }

  write(batch: RecordBatch): Uint8Array[] {
    // Arrow JS would end the output here without a word.
    if (!util.compareSchemas(batch.schema, this.schema)) {
      throw new MillraceError('invalid_data', "a batch does not match the result's schema");
    }
    this.writer.write(batch);
    return this.sink.parts.splice(0);
  }

  finish(): Uint8Array[] {
    this.writer.finish();
    return this.sink.parts.splice(0);
  }
}

class Collector extends AsyncByteQueue {
  readonly parts: Uint8Array[] = [];

  override write(bytes: Uint8Array): void {
    this.parts.push(bytes);
  }
}
