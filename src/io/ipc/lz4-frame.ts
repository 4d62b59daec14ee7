import { viewOf } from '../arrow/buffers/views.js';
import { damaged } from './damage.js';

const MAGIC = 0x184d2204;
const FLAG = { dictionary: 1, contentChecksum: 4, contentSize: 8, blockChecksum: 16 };
const STORED_BLOCK = 2 ** 31;
const MIN_MATCH = 4;
/** From this length on, one call into the runtime beats the loop. */
const LONG_RUN = 48;

/**
 * Exactly `size` bytes from LZ4 frames; their optional checksums are skipped. A block may refer to the ones before it,
 * as those of Arrow C++ do, which rules out a decoder of single blocks.
 */
export function decompressLz4Frames(input: Uint8Array, size: number): Uint8Array {
  const view = viewOf(input);
  const output = new Uint8Array(size);
  let at = 0;
  let written = 0;
  const advance = (length: number): number => {
    if (at + length > input.length) throw damaged('an LZ4 frame is cut short');
    return (at += length) - length;
  };
  const word = (): number => view.getUint32(advance(4), true);
  while (at < input.length) {
    if (word() !== MAGIC) throw damaged('a buffer is not an LZ4 frame');
    const flags = input[advance(3)];
    if (flags >> 6 !== 1 || flags & FLAG.dictionary) throw damaged('an LZ4 frame has unknown flags');
    if (flags & FLAG.contentSize) advance(8);
    for (let header = word(); header !== 0; header = word()) {
      const block = input.subarray(advance(header % STORED_BLOCK), at);
      written = header >= STORED_BLOCK ? copyBlock(block, output, written) : expandBlock(block, output, written);
      if (flags & FLAG.blockChecksum) advance(4);
    }
    if (flags & FLAG.contentChecksum) advance(4);
  }
  if (written !== size) throw damaged(`an LZ4 buffer does not hold the ${size} bytes that it claims`);
  return output;
}

function copyBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  if (start + block.length > output.length) throw badBlock();
  output.set(block, start);
  return start + block.length;
}

/** Writes a block from `start`, and tells where it ends. Reading past the block gives NaN, which fails the checks. */
function expandBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let to = start;
  for (let at = 0; at < block.length;) {
    const token = block[at++];
    let literals = token >> 4;
    for (let more = literals === 15; more; more = block[at++] === 255) literals += block[at];
    if (!(at + literals <= block.length && to + literals <= output.length)) break;
    if (literals >= LONG_RUN) output.set(block.subarray(at, at + literals), to);
    else for (let i = 0; i < literals; i++) output[to + i] = block[at + i];
    at += literals;
    to += literals;
    if (at === block.length) return to;

    const distance = block[at++] + 256 * block[at++];
    let length = token & 15;
    for (let more = length === 15; more; more = block[at++] === 255) length += block[at];
    length += MIN_MATCH;
    if (!(distance > 0 && distance <= to && to + length <= output.length)) break;
    const from = to - distance;
    if (length >= LONG_RUN && distance >= length) output.copyWithin(to, from, from + length);
    else for (let i = 0; i < length; i++) output[to + i] = output[from + i];
    to += length;
  }
  throw badBlock();
}

function badBlock(): Error {
  return damaged('an LZ4 block cannot be decompressed');
}
