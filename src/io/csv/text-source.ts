import { MillraceError } from '../../ir/errors.js';
import { textDecoder } from '../../ir/shared-bytes.js';
import { concatBytes } from '../concat-bytes.js';

export type Blocks = AsyncIterable<Uint8Array>;

/** A file's text with no compression and no byte-order mark, in an encoding that keeps ASCII as it is. */
export interface TextSource {
  readonly blocks: Blocks;
  /** If not, the text may be UTF-8 or Windows-1252. */
  readonly isUtf8: boolean;
  /** Where the text starts in the file. */
  readonly offset: number;
  /** What makes positions in the text differ from those in the file, if anything does. */
  readonly recoding?: string;
}

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ['utf-32', [0xff, 0xfe, 0, 0]],
  ['utf-32', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const FOREIGN: readonly (readonly [string, readonly number[]])[] = [
  ['a zip archive or a workbook', [0x50, 0x4b, 3, 4]],
  ['an Excel workbook', [0xd0, 0xcf, 0x11, 0xe0]],
  ['compressed with zstd', [0x28, 0xb5, 0x2f, 0xfd]],
  ['compressed with xz', [0xfd, 0x37, 0x7a, 0x58]],
];
const HEAD_BYTES = 64;

export async function openText(name: string, bytes: Blocks, label: string | undefined): Promise<TextSource> {
  let [head, blocks] = await peek(bytes, HEAD_BYTES);
  const begins = (mark: readonly number[]): boolean => mark.every((byte, i) => head[i] === byte);
  const isGzip = begins([0x1f, 0x8b]);
  if (isGzip) [head, blocks] = await peek((await import('./gunzip.js')).gunzip(name, blocks), HEAD_BYTES);
  const [marked, mark = []] = MARKS.find(([, mark]) => begins(mark)) ?? [];
  const foreign = marked === 'utf-32' ? 'UTF-32' : FOREIGN.find(([, mark]) => begins(mark))?.[0];
  if (foreign) {
    throw new MillraceError('unsupported', `the file is ${foreign}; save it as CSV in UTF-8`, { place: name });
  }
  const encoding = marked ?? (label === undefined ? unmarkedUtf16(head) : textDecoder(label).encoding);
  if (encoding !== undefined && encoding !== 'utf-8') {
    return { blocks: toUtf8(name, blocks, encoding), isUtf8: true, offset: 0, recoding: encoding };
  }
  const recoding = isGzip ? 'gzip' : undefined;
  return { blocks: skip(blocks, mark.length), isUtf8: encoding !== undefined, offset: mark.length, recoding };
}

/** At least `length` bytes from the start, unless there are fewer, and all of the blocks again. */
export async function peek(blocks: Blocks, length: number): Promise<[Uint8Array, Blocks]> {
  const iterator = blocks[Symbol.asyncIterator]();
  const parts: Uint8Array[] = [];
  for (let total = 0; total < length;) {
    const step = await iterator.next();
    if (step.done) break;
    // A source may fill the same buffer again.
    parts.push(new Uint8Array(step.value));
    total += step.value.length;
  }
  const head = parts.length === 1 ? parts.pop()! : concatBytes(parts.splice(0));
  async function* again(): Blocks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, again()];
}

/** Delimiters and line ends are ASCII, so UTF-16 has zeros in every other place. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const zeros = [0, 0];
  head.subarray(0, HEAD_BYTES).forEach((byte, i) => (zeros[i & 1] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) * 4 <= Math.min(head.length, HEAD_BYTES)) return undefined;
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}

async function* skip(blocks: Blocks, count: number): Blocks {
  for await (const block of blocks) {
    yield block.subarray(count);
    count = Math.max(0, count - block.length);
  }
}

async function* toUtf8(name: string, blocks: Blocks, encoding: string): Blocks {
  const decoder = textDecoder(encoding, { fatal: true });
  const encoder = new TextEncoder();
  const recode = (block?: Uint8Array): Uint8Array => {
    try {
      return encoder.encode(decoder.decode(block, { stream: block !== undefined }));
    } catch (cause) {
      const reason = `the file is cut off or is not ${encoding} text; set the CSV option encoding`;
      throw new MillraceError('invalid_data', reason, { place: name, cause });
    }
  };
  for await (const block of blocks) yield recode(block);
  yield recode();
}
