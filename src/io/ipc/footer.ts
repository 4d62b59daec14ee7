import { viewOf } from '../arrow/buffers/views.js';
import type { ReadableFile } from '../file-system.js';
import { FileSource } from './byte-source.js';
import { bounded, damaged } from './damage.js';
import { FlatTable, int64At } from './flat-table.js';
import { type Message, readMessage } from './messages.js';

/** Where one message lies in a file. */
export interface Block {
  readonly start: number;
  readonly end: number;
}

export interface Footer {
  readonly schema: FlatTable;
  readonly dictionaries: readonly Block[];
  readonly batches: readonly Block[];
}

const MAGIC = new TextEncoder().encode('ARROW1');
/** The magic bytes at the start, with their padding. */
export const HEAD_LENGTH = 8;
/** The footer's length and the magic bytes. */
const TAIL_LENGTH = 10;
const FOOTER = { schema: 1, dictionaries: 2, batches: 3 };
const BLOCK_WIDTH = 24;

export function startsWithMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Reads the footer from a file, or from the part of one that is left after the first `skipped` bytes. */
export async function readFooter(file: ReadableFile, skipped = 0): Promise<Footer> {
  const end = file.byteLength - TAIL_LENGTH;
  const tail = end > 0 ? await file.slice(end, file.byteLength) : new Uint8Array();
  if (!startsWithMagic(tail.subarray(4))) throw damaged('it is cut short, or does not end with a footer');
  const start = end - bounded(viewOf(tail).getInt32(0, true), end, 'the length of the footer');
  const footer = FlatTable.root(await file.slice(start, end));
  const readBlock = (view: DataView, at: number): Block => {
    const offset = bounded(int64At(view, at), skipped + start, 'the position of a message');
    const length = view.getUint32(at + 8, true) + int64At(view, at + 16);
    return { start: offset, end: offset + bounded(length, skipped + start - offset, 'the length of a message') };
  };
  const dictionaries = footer.structs(FOOTER.dictionaries, BLOCK_WIDTH, readBlock);
  const batches = footer.structs(FOOTER.batches, BLOCK_WIDTH, readBlock);
  const blocks = [...dictionaries, ...batches].sort((a, b) => a.start - b.start);
  if (blocks.some((block, index) => index > 0 && block.start < blocks[index - 1].end)) {
    throw damaged('the footer lists messages that overlap');
  }
  if (skipped === 0) await refuseUnlisted(file, blocks.at(-1)?.end, start);
  return { schema: footer.required(FOOTER.schema, 'the schema'), dictionaries, batches };
}

export async function readBlock(file: ReadableFile, { start, end }: Block, kind: Message['kind']): Promise<Message> {
  const message = await readMessage(new FileSource(file, start, end));
  if (message?.kind !== kind) throw damaged(`there is no ${kind} at byte ${start}, where the footer lists one`);
  return message;
}

/** A damaged count of blocks would drop the last batches silently, so no batch may follow the listed ones. */
async function refuseUnlisted(file: ReadableFile, lastEnd: number | undefined, footerStart: number): Promise<void> {
  const source = new FileSource(file, lastEnd ?? HEAD_LENGTH, footerStart);
  while (footerStart - source.position > 8 && (await source.peek(4)).every((byte) => byte === 0xff)) {
    const message = await readMessage(source);
    if (!message) return;
    if (message.kind === 'batch') throw damaged(`the footer does not list the batch at byte ${message.position}`);
  }
}
