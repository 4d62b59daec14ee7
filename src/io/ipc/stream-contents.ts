import type { ReadableFile } from '../file-system.js';
import { cutShort, FileSource, type StreamSource } from './byte-source.js';
import { damaged } from './damage.js';
import { type ArrowReadOptions, readContents } from './file-contents.js';
import { HEAD_LENGTH, readFooter, startsWithMagic } from './footer.js';
import { expectEnd, type Message, readMessage, schemaHeader, streamMessages } from './messages.js';
import { readSchema, type StoredSchema } from './stored-schema.js';

/** A byte stream that has been read as far as its schema. */
export interface StreamContents {
  readonly layout: 'file' | 'stream';
  readonly schema: StoredSchema;
  readonly messages: AsyncIterable<Message>;
}

/** Writers pad the magic bytes to at most this alignment. */
const MAX_HEAD_LENGTH = 64;

export async function readStreamContents(source: StreamSource, options: ArrowReadOptions): Promise<StreamContents> {
  if (!startsWithMagic(await source.peek(HEAD_LENGTH))) {
    const schema = readSchema(schemaHeader(await readMessage(source)));
    return { layout: 'stream', schema, messages: wholeStream(source, options) };
  }
  const start = await embeddedStreamStart(source);
  if (start === undefined) {
    // Some writers put a usable schema only in the footer, so nothing can be read before the end.
    const file = fileOf(await source.peek(Infinity));
    const contents = await readContents(file, options);
    return { ...contents, messages: contents.messages(file) };
  }
  await source.take(start);
  const schema = readSchema(schemaHeader(await readMessage(source)));
  return { layout: 'file', schema, messages: embeddedStream(source) };
}

async function* wholeStream(source: StreamSource, options: ArrowReadOptions): AsyncGenerator<Message> {
  yield* streamMessages(source, options.requireEndMarker ?? true);
  await expectEnd(source);
}

/** Where the schema message of a file is, if it starts with one. */
async function embeddedStreamStart(source: StreamSource): Promise<number | undefined> {
  const head = await source.peek(MAX_HEAD_LENGTH + 8);
  const start = head.findIndex((byte, index) => index >= HEAD_LENGTH && byte !== 0);
  if (start % 8 !== 0 || start + 8 > head.length) return undefined;
  if (head.subarray(start, start + 4).some((byte) => byte !== 0xff)) return undefined;
  return (await readMessage(lookingAhead(source, start)))?.kind === 'schema' ? start : undefined;
}

async function* embeddedStream(source: StreamSource): AsyncGenerator<Message> {
  let batchCount = 0;
  for await (const message of streamMessages(source, true)) {
    if (message.kind === 'batch') batchCount++;
    yield message;
  }
  const { batches } = await readFooter(fileOf(await source.peek(Infinity)), source.position);
  if (batches.length !== batchCount) throw damaged(`the footer lists ${batches.length} batches, not ${batchCount}`);
}

/** Reads on from `start` and leaves the bytes in the stream. */
function lookingAhead(source: StreamSource, start: number): FileSource {
  const slice = async (from: number, to: number): Promise<Uint8Array> => {
    const bytes = await source.peek(to);
    if (bytes.length < to) throw cutShort(bytes.length);
    return bytes.subarray(from);
  };
  return new FileSource({ byteLength: Infinity, slice, close: () => Promise.resolve() }, start);
}

function fileOf(bytes: Uint8Array): ReadableFile {
  return {
    byteLength: bytes.length,
    slice: (start, end) => Promise.resolve(bytes.subarray(start, end)),
    close: () => Promise.resolve(),
  };
}
