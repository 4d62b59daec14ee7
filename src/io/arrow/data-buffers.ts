import type * as arrow from 'apache-arrow';
import { addressable } from '../../ir/addressable.js';
import type { Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { unpackBits } from './buffers/bits.js';
import { ByteCopier, COPY_SLACK } from './buffers/copy-bytes.js';
import { aligned, bytesOf, leadingBytes, viewOf, wordsOf } from './buffers/views.js';

// Arrow JS slices every buffer of a Data except its bitmaps, so `offset` applies to those alone.

const VIEW_WIDTH = 16;
const INLINE_LENGTH = 12;

export function validityOf(data: arrow.Data): Uint8Array | undefined {
  return data.nullCount > 0 ? flagsOf(data, data.nullBitmap, 'the validity bitmap') : undefined;
}

export function flagsOf({ offset, length }: arrow.Data, bitmap: ArrayBufferView | undefined, what: string): Uint8Array {
  return unpackBits(leadingBytes(bitmap, length && Math.ceil((offset + length) / 8), what), offset, length);
}

/** The values of a type that takes `width` bytes for each row. */
export function fixedValuesOf(data: arrow.Data, width: number): Uint8Array {
  return leadingBytes(data.values as ArrayBufferView | undefined, data.length * width, 'the value buffer');
}

/** Ascending offsets that, once `base` is added, lie between 0 and `limit`. */
export function offsetsOf(data: arrow.Data, limit: number): { offsets: Int32Array; base: number } {
  const count = data.length;
  if (count === 0) return { offsets: new Int32Array(1), base: 0 };
  const stored = data.valueOffsets as Int32Array | BigInt64Array | undefined;
  const width = stored?.BYTES_PER_ELEMENT ?? 4;
  const words = wordsOf(leadingBytes(stored, (count + 1) * width, 'the offset buffer'));
  const at = (row: number): number =>
    width === 4 ? words[row] : words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
  const [first, last] = [at(0), at(count)];
  if (first < 0 || last > limit) {
    throw new MillraceError('invalid_data', 'an offset is out of range', {
      found: `${first < 0 ? first : last}`,
      expected: `0 to ${limit}`,
    });
  }
  if (width === 4) {
    for (let row = 0; row < count; row++) if (words[row] > words[row + 1]) throw descending(row);
    return { offsets: words, base: 0 };
  }
  addressable(last - first);
  const offsets = new Int32Array(count + 1);
  for (let row = 0; row < count; row++) {
    if (at(row) > at(row + 1)) throw descending(row);
    offsets[row + 1] = at(row + 1) - first;
  }
  return { offsets, base: first };
}

/** The values of a string or binary array with offsets of either width. */
export function runsOf(data: arrow.Data): Vector {
  const bytes = data.values ? bytesOf(data.values as ArrayBufferView) : new Uint8Array();
  const { offsets, base } = offsetsOf(data, bytes.length);
  return { values: bytes.subarray(base, base + offsets[data.length]), offsets };
}

/** The values of a string or binary view array, laid end to end. */
export function viewedRunsOf(data: arrow.Data, validity: Uint8Array | undefined): Vector {
  const views = aligned(fixedValuesOf(data, VIEW_WIDTH), 4);
  const view = viewOf(views);
  const offsets = new Int32Array(data.length + 1);
  let total = 0;
  for (let row = 0; row < data.length; row++) {
    const at = row * VIEW_WIDTH;
    const length = validity?.[row] === 0 ? 0 : view.getUint32(at, true);
    if (length > INLINE_LENGTH) {
      const available = data.variadicBuffers[view.getUint32(at + 8, true)]?.length ?? 0;
      if (view.getUint32(at + 12, true) + length > available) {
        throw new MillraceError('invalid_data', `the view of row ${row} points outside its buffers`);
      }
    }
    offsets[row + 1] = total += length;
  }
  const values = new Uint8Array(addressable(total) + COPY_SLACK);
  const inline = new ByteCopier(views, values);
  const buffers = data.variadicBuffers.map((buffer) => new ByteCopier(buffer, values));
  for (let row = 0; row < data.length; row++) {
    const at = row * VIEW_WIDTH;
    const length = offsets[row + 1] - offsets[row];
    if (length <= INLINE_LENGTH) inline.copy(at + 4, offsets[row], length);
    else buffers[view.getUint32(at + 8, true)].copy(view.getUint32(at + 12, true), offsets[row], length);
  }
  return { values: values.subarray(0, total), offsets };
}

function descending(row: number): MillraceError {
  return new MillraceError('invalid_data', `the offsets of row ${row} descend`);
}
