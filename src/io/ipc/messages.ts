import { MillraceError } from '../../ir/errors.js';
import { viewOf } from '../arrow/buffers/views.js';
import { type ByteSource, cutShort, type ReadBytes } from './byte-source.js';
import { bounded, damaged } from './damage.js';
import { FlatTable } from './flat-table.js';

export interface Message {
  readonly kind: 'schema' | 'dictionary' | 'batch';
  readonly version: number;
  readonly header: FlatTable;
  /** Where the message starts in its file or stream. */
  readonly position: number;
  readonly bodyLength: number;
  readonly readBody: ReadBytes;
}

/** The format counts its metadata versions from 0. */
const V4 = 3;
export const V5 = 4;

const CONTINUATION = -1;
const MESSAGE = { version: 0, headerType: 1, header: 2, bodyLength: 3 };
const KINDS = [undefined, 'schema', 'dictionary', 'batch'] as const;
/** Keeps a damaged length from making a reader hold the rest of a stream. */
const MAX_METADATA_LENGTH = 2 ** 28;
const MAX_BODY_LENGTH = 2 ** 48;

/** The next message, or nothing at an end-of-stream marker. */
export async function readMessage(source: ByteSource): Promise<Message | undefined> {
  const { position } = source;
  const length = await readPrefix(source);
  if (length === 0) return undefined;
  const message = FlatTable.root(await (await source.take(length))(0, length));
  const kind = KINDS[message.byte(MESSAGE.headerType)];
  if (!kind) throw damaged(`the message at byte ${position} is no schema, dictionary or record batch`);
  const version = bounded(message.short(MESSAGE.version), V5, 'the metadata version');
  if (version < V4) throw new MillraceError('unsupported', 'Arrow IPC data from before Arrow 0.8 cannot be read');
  const header = message.required(MESSAGE.header, 'the header of a message');
  const bodyLength = bounded(Number(message.long(MESSAGE.bodyLength)), MAX_BODY_LENGTH, 'the length of a body');
  return { kind, version, header, position, bodyLength, readBody: await source.take(bodyLength) };
}

/** The messages up to the end-of-stream marker. Only the marker tells a whole stream from one cut between batches. */
export async function* streamMessages(source: ByteSource, requireEndMarker: boolean): AsyncGenerator<Message> {
  while (!(await atEnd(source))) {
    const message = await readMessage(source);
    if (!message) return;
    yield message;
  }
  if (requireEndMarker) throw damaged(`it is cut short at byte ${source.position}, with no end-of-stream marker`);
}

export async function expectEnd(source: ByteSource): Promise<void> {
  if (!(await atEnd(source))) throw damaged(`more bytes follow the end of the stream at byte ${source.position}`);
}

export function schemaHeader(message: Message | undefined): FlatTable {
  if (message?.kind !== 'schema') throw damaged('it does not start with a schema');
  return message.header;
}

async function atEnd(source: ByteSource): Promise<boolean> {
  return (await source.peek(1)).length === 0;
}

/** The length of the metadata. Before Arrow 0.15 no continuation marker came first. */
async function readPrefix(source: ByteSource): Promise<number> {
  const prefix = viewOf(await source.peek(8));
  const width = prefix.byteLength >= 4 && prefix.getInt32(0, true) === CONTINUATION ? 8 : 4;
  if (prefix.byteLength < width) throw cutShort(source.position + prefix.byteLength);
  await source.take(width);
  return bounded(prefix.getInt32(width - 4, true), MAX_METADATA_LENGTH, 'the length of a message');
}
