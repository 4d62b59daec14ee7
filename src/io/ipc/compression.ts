import { MillraceError } from '../../ir/errors.js';
import { viewOf } from '../arrow/buffers/views.js';
import { loadZstd } from '../compression/zstd.js';
import { bounded, damaged } from './damage.js';
import { type FlatTable, int64At } from './flat-table.js';
import { decompressLz4Frames } from './lz4-frame.js';

/** Turns a buffer as it is stored into its contents. */
export type Unpack = (stored: Uint8Array) => Uint8Array;

interface Codec {
  /** The most bytes that one compressed byte can stand for. */
  readonly maxRatio: number;
  readonly decompress: (input: Uint8Array, size: number) => Uint8Array;
}

const COMPRESSION = { codec: 0, method: 1 };
const LZ4_FRAME = 0;
const ZSTD = 1;
const NOT_COMPRESSED = -1;
const MAX_BUFFER_SIZE = 2 ** 30;

export async function unpackerFor(compression: FlatTable | undefined): Promise<Unpack> {
  if (!compression) return (stored) => stored;
  bounded(compression.byte(COMPRESSION.method), 0, 'the compression method');
  const id = bounded(compression.byte(COMPRESSION.codec), ZSTD, 'the compression codec');
  const codec = id === LZ4_FRAME ? { maxRatio: 255, decompress: decompressLz4Frames } : await zstdCodec();
  return (stored) => unpack(stored, codec);
}

function unpack(stored: Uint8Array, { maxRatio, decompress }: Codec): Uint8Array {
  if (stored.length === 0) return stored;
  if (stored.length < 8) throw damaged('a compressed buffer is cut short');
  const size = int64At(viewOf(stored), 0);
  const input = stored.subarray(8);
  if (size === NOT_COMPRESSED) return input;
  bounded(size, input.length * maxRatio, 'the size of a compressed buffer');
  if (size > MAX_BUFFER_SIZE) throw new MillraceError('limit', 'a compressed Arrow buffer holds more than 1 GiB');
  return size === 0 ? new Uint8Array() : decompress(input, size);
}

async function zstdCodec(): Promise<Codec> {
  const zstd = await loadZstd();
  const decompress: Codec['decompress'] = (input, size) => {
    try {
      const output = zstd(input, size);
      if (output.length !== size) throw new Error('wrong length');
      return output;
    } catch (error) {
      throw damaged(`a ZSTD buffer does not decompress to the ${size} bytes that it claims`, error);
    }
  };
  // A block of 128 KiB takes at least 4 bytes.
  return { maxRatio: 2 ** 15, decompress };
}
