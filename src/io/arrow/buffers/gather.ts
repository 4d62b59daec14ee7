import { type Layout, LAYOUT_WIDTH, type Vector } from '../../../ir/chunk.js';
import { MillraceError } from '../../../ir/errors.js';
import { ByteCopier, COPY_SLACK } from './copy-bytes.js';
import { addressable, bytesOf, evenOffsets, wordsOf } from './views.js';

/** The entries of a dictionary at `indices`, which are checked. */
export function gather(dictionary: Vector, layout: Layout, indices: Int32Array): Vector {
  const { validity, values, offsets } = dictionary;
  const width = LAYOUT_WIDTH[layout];
  checkIndices(indices, offsets ? offsets.length - 1 : values.length / width);
  const taken = offsets ? gatherRuns(values, offsets, indices) : { values: gatherFixed(values, width, indices) };
  return validity ? { ...taken, validity: gatherFixed(validity, 1, indices) } : taken;
}

/** Gives each of the values of `dense`, in turn, to a row that `validity` marks as present. */
export function spread(dense: Vector, layout: Layout, validity: Uint8Array): Vector {
  const count = validity.length;
  if (dense.offsets) {
    const source = dense.offsets;
    const offsets = new Int32Array(count + 1);
    offsets[0] = source[0];
    for (let row = 0, read = 0; row < count; row++) offsets[row + 1] = source[(read += validity[row])];
    return { validity, values: dense.values, offsets };
  }
  const width = LAYOUT_WIDTH[layout];
  if (dense.values.length === 0) return { validity, values: new Uint8Array(count * width) };
  // A null repeats a neighbour's value, which saves a branch.
  const last = dense.values.length / width - 1;
  const indices = new Int32Array(count);
  for (let row = 0, read = 0; row < count; read += validity[row++]) indices[row] = Math.min(read, last);
  return { validity, values: gatherFixed(dense.values, width, indices) };
}

export function nullVector(layout: Layout, count: number): Vector {
  const offsets = layout === 'bytes' ? new Int32Array(1) : undefined;
  return spread({ values: new Uint8Array(), offsets }, layout, new Uint8Array(count));
}

export function badIndex(index: number | bigint, size: number): MillraceError {
  return new MillraceError('invalid_data', 'a dictionary index is out of range', {
    found: `${index}`,
    expected: `one of ${size} entries`,
  });
}

function checkIndices(indices: Int32Array, size: number): void {
  for (let i = 0; i < indices.length; i++) if (indices[i] >>> 0 >= size) throw badIndex(indices[i], size);
}

function gatherFixed(values: Uint8Array, width: number, indices: Int32Array): Uint8Array {
  if (width >= 4) return bytesOf(gatherWords(wordsOf(values), width >> 2, indices));
  const target = new Uint8Array(indices.length * width);
  if (width === 1) {
    for (let i = 0; i < indices.length; i++) target[i] = values[indices[i]];
  } else {
    for (let i = 0; i < indices.length; i++) {
      target[2 * i] = values[2 * indices[i]];
      target[2 * i + 1] = values[2 * indices[i] + 1];
    }
  }
  return target;
}

function gatherWords(source: Int32Array, stride: number, indices: Int32Array): Int32Array {
  const count = indices.length;
  const target = new Int32Array(count * stride);
  if (stride === 1) {
    for (let i = 0; i < count; i++) target[i] = source[indices[i]];
  } else if (stride === 2) {
    for (let i = 0; i < count; i++) {
      const read = 2 * indices[i];
      target[2 * i] = source[read];
      target[2 * i + 1] = source[read + 1];
    }
  } else {
    for (let i = 0; i < count; i++) {
      for (let word = 0; word < stride; word++) target[stride * i + word] = source[stride * indices[i] + word];
    }
  }
  return target;
}

function gatherRuns(source: Uint8Array, bounds: Int32Array, indices: Int32Array): Vector {
  const count = indices.length;
  if (holdsSingleBytes(bounds, count)) {
    return { values: gatherFixed(source.subarray(bounds[0]), 1, indices), offsets: evenOffsets(count, 1) };
  }
  const offsets = new Int32Array(count + 1);
  let total = 0;
  for (let i = 0; i < count; i++) offsets[i + 1] = total += bounds[indices[i] + 1] - bounds[indices[i]];
  const target = new Uint8Array(addressable(total) + COPY_SLACK);
  const copier = new ByteCopier(withSlack(source, total), target);
  for (let i = 0; i < count; i++) copier.copy(bounds[indices[i]], offsets[i], offsets[i + 1] - offsets[i]);
  return { values: target.subarray(0, total), offsets };
}

/** Whether every entry is one byte, as in a column of flags. Not worth asking of more entries than rows. */
function holdsSingleBytes(bounds: Int32Array, rowCount: number): boolean {
  return bounds.length <= rowCount && bounds.every((bound, i) => bound === bounds[0] + i);
}

/** Pads a dictionary that is small beside the output, so that its last entries are copied as fast as the rest. */
function withSlack(source: Uint8Array, outputLength: number): Uint8Array {
  if (source.length * 8 > outputLength) return source;
  const padded = new Uint8Array(source.length + COPY_SLACK);
  padded.set(source);
  return padded;
}
