import { addressable } from '../../../ir/addressable.js';
import { MillraceError } from '../../../ir/errors.js';

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function viewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

/** The bytes themselves if they start at a multiple of `width` (up to 8), and a copy otherwise. */
export function aligned(bytes: Uint8Array, width: number): Uint8Array {
  return bytes.byteOffset % Math.min(width, 8) === 0 ? bytes : new Uint8Array(bytes);
}

export function wordsOf(bytes: Uint8Array): Int32Array {
  const { buffer, byteOffset, length } = aligned(bytes, 4);
  return new Int32Array(buffer, byteOffset, length >>> 2);
}

/** The first `length` bytes of a buffer that must have that many. */
export function leadingBytes(buffer: ArrayBufferView | undefined, length: number, what: string): Uint8Array {
  const bytes = buffer ? bytesOf(buffer) : new Uint8Array();
  if (bytes.length >= length) return bytes.subarray(0, length);
  throw new MillraceError('invalid_data', `${what} is too short`, {
    found: `${bytes.length} bytes`,
    expected: `${length}`,
  });
}

/** The offsets of `count` values that each take `width` bytes. */
export function evenOffsets(count: number, width: number): Int32Array {
  addressable(count * width);
  const offsets = new Int32Array(count + 1);
  for (let i = 1; i <= count; i++) offsets[i] = i * width;
  return offsets;
}
