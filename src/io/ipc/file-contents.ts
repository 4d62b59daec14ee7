import type { ReadableFile } from '../file-system.js';
import { rowCountOf } from './batch-body.js';
import { FileSource } from './byte-source.js';
import { type Block, HEAD_LENGTH, readBlock, readFooter, startsWithMagic } from './footer.js';
import { expectEnd, type Message, readMessage, schemaHeader, streamMessages } from './messages.js';
import { readSchema, type StoredSchema } from './stored-schema.js';

export interface ArrowReadOptions {
  /**
   * Whether a stream must end with the end-of-stream marker. Without one, a stream that was cut off between two
   * batches looks whole. Default: true.
   */
  readonly requireEndMarker?: boolean;
}

/** What is known of a file once it is opened, in either layout. */
export interface FileContents {
  readonly layout: 'file' | 'stream';
  readonly schema: StoredSchema;
  readonly rowCount?: number;
  /** The record batches that start in the range, each after the dictionaries that it needs. */
  messages(file: ReadableFile): AsyncIterable<Message>;
}

const EVERYTHING: Block = { start: 0, end: Infinity };
/** Only a batch's own header has its row count, so the rows of further batches are estimated from their bytes. */
const COUNTED_BATCHES = 8;

export async function readContents(
  file: ReadableFile,
  options: ArrowReadOptions,
  range = EVERYTHING,
): Promise<FileContents> {
  const isFileLayout = startsWithMagic(await new FileSource(file).peek(HEAD_LENGTH));
  return isFileLayout ? fileLayout(file, range) : streamLayout(file, range, options);
}

async function fileLayout(opened: ReadableFile, range: Block): Promise<FileContents> {
  const footer = await readFooter(opened);
  const batches = footer.batches.filter(({ start }) => start >= range.start && start < range.end);
  return {
    layout: 'file',
    schema: readSchema(footer.schema),
    rowCount: await countRows(opened, batches),
    async *messages(file: ReadableFile): AsyncGenerator<Message> {
      if (batches.length === 0) return;
      for (const block of footer.dictionaries) yield await readBlock(file, block, 'dictionary');
      for (const block of batches) yield await readBlock(file, block, 'batch');
    },
  };
}

async function countRows(file: ReadableFile, batches: readonly Block[]): Promise<number> {
  const counted = batches.slice(0, COUNTED_BATCHES);
  let rows = 0;
  for (const block of counted) rows += rowCountOf((await readBlock(file, block, 'batch')).header);
  const bytesIn = (blocks: readonly Block[]): number => blocks.reduce((sum, { start, end }) => sum + end - start, 0);
  return counted.length === batches.length ? rows : Math.ceil(((rows || 1) * bytesIn(batches)) / bytesIn(counted));
}

async function streamLayout(opened: ReadableFile, range: Block, options: ArrowReadOptions): Promise<FileContents> {
  const head = new FileSource(opened);
  const schema = readSchema(schemaHeader(await readMessage(head)));
  const { position } = head;
  return {
    layout: 'stream',
    schema,
    async *messages(file: ReadableFile): AsyncGenerator<Message> {
      const source = new FileSource(file, position);
      for await (const message of streamMessages(source, options.requireEndMarker ?? true)) {
        if (message.position >= range.end) return;
        if (message.kind !== 'batch' || message.position >= range.start) yield message;
      }
      await expectEnd(source);
    },
  };
}
