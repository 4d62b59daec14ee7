import type { CompressionCodec } from 'hyparquet';
import { MillraceError } from '../../ir/errors.js';

export type Compression = 'snappy' | 'gzip' | 'none';

export type Compress = (page: Uint8Array) => Uint8Array;

export interface Compressor {
  readonly codec: CompressionCodec;
  /** Loads the codec, once for all encoders. */
  load(): Promise<Compress>;
}

const COMPRESSORS: Readonly<Record<Compression, Compressor>> = {
  snappy: lazy('SNAPPY', async () => (await import('./snappy.js')).snappyCompressor()),
  gzip: lazy('GZIP', async () => {
    const { gzipSync } = await import('fflate');
    // Without a time stamp, the same rows give the same file.
    return (page) => gzipSync(page, { mtime: 0 });
  }),
  none: lazy('UNCOMPRESSED', async () => (page) => page),
};

export function compressorFor(compression: Compression): Compressor {
  if (Object.hasOwn(COMPRESSORS, compression)) return COMPRESSORS[compression];
  throw new MillraceError('unsupported', 'Parquet cannot be written with this compression', {
    found: JSON.stringify(compression),
    expected: `one of ${Object.keys(COMPRESSORS).join(', ')}`,
  });
}

function lazy(codec: CompressionCodec, create: () => Promise<Compress>): Compressor {
  let loaded: Promise<Compress> | undefined;
  return { codec, load: () => (loaded ??= create()) };
}
