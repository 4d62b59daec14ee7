import type { Encoding } from 'hyparquet';
import type { Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { unpackBits } from '../arrow/buffers/bits.js';
import { viewOf } from '../arrow/buffers/views.js';
import type { ColumnFormat } from './column-format.js';
import { damaged, section, VALUES } from './damage.js';
import { readPageHeader } from './page-header.js';
import { decodeFlags } from './run-length.js';

let packed: typeof import('./packed-values.js') | undefined;

/** It must come before these pages are decoded. It goes by their headers, as a footer's list may lack an encoding. */
export async function loadEncodings(pages: Uint8Array): Promise<void> {
  if (!packed && hasPackedPage(pages)) packed = await import('./packed-values.js');
}

/**
 * The `count` values of a page in their physical type: `format.width` bytes each, or with offsets for BYTE_ARRAY.
 * PLAIN byte arrays are left to `plainByteArrays`.
 */
export function storedValues(
  bytes: Uint8Array,
  encoding: Encoding | undefined,
  count: number,
  format: ColumnFormat,
): Vector {
  const { physical, width } = format;
  const variable = physical === 'BYTE_ARRAY';
  if (count === 0) return { values: new Uint8Array(), offsets: variable ? new Int32Array(1) : undefined };
  switch (encoding) {
    case 'PLAIN':
      if (physical !== 'BOOLEAN') return { values: section(bytes, 0, count * width, VALUES) };
      return { values: unpackBits(section(bytes, 0, Math.ceil(count / 8), VALUES), 0, count) };
    case 'RLE':
      if (physical !== 'BOOLEAN') break;
      return { values: decodeFlags(lengthPrefixed(bytes, VALUES), count) };
    case 'BYTE_STREAM_SPLIT':
      if (variable || physical === 'BOOLEAN') break;
      return { values: interleave(bytes, count, width) };
  }
  const vector = isPacked(encoding) && packed!.packedValues(bytes, encoding, count, format);
  if (vector) return vector;
  throw new MillraceError('unsupported', `the Parquet encoding ${encoding ?? 'of a page'} cannot hold ${physical}`);
}

/** The bytes that follow their own 32-bit length. */
export function lengthPrefixed(bytes: Uint8Array, what: string): Uint8Array {
  return section(bytes, 4, viewOf(section(bytes, 0, 4, what)).getUint32(0, true), what);
}

function interleave(streams: Uint8Array, count: number, width: number): Uint8Array {
  if (streams.length !== count * width) throw damaged('a page of byte streams has the wrong length');
  const values = new Uint8Array(streams.length);
  for (let byte = 0; byte < width; byte++) {
    for (let i = 0; i < count; i++) values[i * width + byte] = streams[byte * count + i];
  }
  return values;
}

function isPacked(encoding: Encoding | undefined): encoding is Encoding {
  return encoding === 'ALP' || encoding?.startsWith('DELTA_') === true;
}

function hasPackedPage(pages: Uint8Array): boolean {
  try {
    for (let at = 0; at < pages.length;) {
      const { encoding, start, storedSize } = readPageHeader(pages, at);
      if (isPacked(encoding)) return true;
      at = start + storedSize;
    }
  } catch (error) {
    // Other bytes may follow the last page. Real damage is reported when its page is read.
    if (!(error instanceof MillraceError)) throw error;
  }
  return false;
}
