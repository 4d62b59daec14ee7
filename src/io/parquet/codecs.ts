import type { CompressionCodec } from 'hyparquet';
import { messageOf, MillraceError } from '../../ir/errors.js';
import { viewOf } from '../arrow/buffers/views.js';
import { crc32 } from '../compression/crc32.js';
import { loadZstd } from '../compression/zstd.js';
import { damaged } from './damage.js';
import { decompressSnappy } from './wasm/snappy.js';

/** Gives exactly `size` bytes, or throws. They may be a view of the workspace. `isText` only affects speed. */
export type Decompress = (input: Uint8Array, size: number, isText?: boolean) => Uint8Array;

/** The Wasm codecs hold a page and its input in at most 2 GiB. */
const MAX_PAGE_SIZE = 2 ** 30;

const loaded = new Map<CompressionCodec, Promise<Decompress>>();

/** Loads a codec when this thread first needs it. */
export function loadCodec(codec: CompressionCodec): Promise<Decompress> {
  let decompress = loaded.get(codec);
  if (!decompress) loaded.set(codec, (decompress = importCodec(codec).then((raw) => checked(codec, raw))));
  return decompress;
}

function checked(codec: CompressionCodec, decompress: Decompress): Decompress {
  return (input, size, isText) => {
    // Writers store nothing at all, which is no valid stream, for a page without values.
    if (size === 0) return new Uint8Array();
    if (size > MAX_PAGE_SIZE) throw new MillraceError('limit', 'a Parquet page claims to be larger than 1 GiB');
    let output: Uint8Array;
    try {
      output = decompress(input, size, isText);
    } catch (error) {
      if (error instanceof MillraceError) throw error;
      throw damaged(`a ${codec} page cannot be decompressed: ${messageOf(error)}`, error);
    }
    if (output.length !== size) throw damaged(`a ${codec} page does not hold the ${size} bytes that it claims`);
    return output;
  };
}

async function importCodec(codec: CompressionCodec): Promise<Decompress> {
  switch (codec) {
    case 'UNCOMPRESSED':
      return (input) => input;
    case 'SNAPPY':
      return decompressSnappy;
    case 'ZSTD':
      return loadZstd();
    case 'GZIP':
      return gzip((await import('hyparquet-compressors')).decompressGzip);
    case 'BROTLI':
      return (await import('hyparquet-compressors')).decompressBrotli;
    case 'LZ4':
    case 'LZ4_RAW':
      return lz4((await import('hyparquet-compressors')).decompressLz4Raw, codec === 'LZ4');
    default:
      return () => {
        throw new MillraceError('unsupported', `the Parquet codec ${codec ?? 'of this column'} is not supported`);
      };
  }
}

function gzip(decompress: Decompress): Decompress {
  return (input, size) => {
    if (input.length < 8) throw new Error('no checksum');
    const output = decompress(input, size);
    // The library ignores the checksum, and pads a short result with zeros.
    const trailer = viewOf(input.subarray(-8));
    const lastMember = output.subarray(output.length - trailer.getUint32(4, true));
    if (crc32(lastMember) !== trailer.getInt32(0, true)) throw new Error('wrong checksum');
    return output;
  };
}

/** The old LZ4 codec is a bare block from some writers, and Hadoop's frames around blocks from others. */
function lz4(decompressBlock: Decompress, mayBeFramed: boolean): Decompress {
  const block: Decompress = (input, size) => {
    if (lz4BlockSize(input) !== size) throw new Error('wrong length');
    return decompressBlock(input, size);
  };
  return (input, size) => {
    const frames = mayBeFramed ? hadoopFrames(input, size) : undefined;
    if (!frames) return block(input, size);
    const output = new Uint8Array(size);
    for (const frame of frames) output.set(block(frame.input, frame.size), frame.position);
    return output;
  };
}

interface Frame {
  readonly input: Uint8Array;
  readonly position: number;
  readonly size: number;
}

function hadoopFrames(input: Uint8Array, total: number): Frame[] | undefined {
  const view = viewOf(input);
  const frames: Frame[] = [];
  let at = 0;
  let position = 0;
  while (at + 8 <= input.length) {
    const size = view.getUint32(at);
    const end = at + 8 + view.getUint32(at + 4);
    frames.push({ input: input.subarray(at + 8, end), position, size });
    position += size;
    at = end;
  }
  return at === input.length && position === total ? frames : undefined;
}

/** What a block decompresses to, or NaN. The library pads a short result with zeros. */
function lz4BlockSize(block: Uint8Array): number {
  let at = 0;
  const extend = (length: number): number => {
    for (let more = length === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  for (let size = 0; at < block.length;) {
    const token = block[at++];
    const literals = extend(token >> 4);
    if (at + literals === block.length) return size + literals;
    at += literals + 2;
    size += literals + extend(token & 15) + 4;
  }
  return NaN;
}
