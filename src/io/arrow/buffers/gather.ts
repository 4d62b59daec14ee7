import { addressable, addressableElements } from '../../../ir/addressable.js';
import {
  CODE_BYTES,
  LAYOUT_WIDTH,
  type LayoutTree,
  type NestedLayout,
  NO_VALUES,
  type Vector,
} from '../../../ir/chunk.js';
import { MillraceError } from '../../../ir/errors.js';
import { ByteCopier, COPY_SLACK } from './copy-bytes.js';
import { bytesOf, evenOffsets, wordsOf } from './views.js';

/** The entries of a dictionary at `indices`, which are checked. */
export function gather(dictionary: Vector, layout: LayoutTree, indices: Int32Array): Vector {
  const { validity, values, offsets } = dictionary;
  let taken: Vector;
  if (offsets) {
    checkIndices(indices, offsets.length - 1);
    taken =
      typeof layout === 'string' ? gatherRuns(values, offsets, indices) : gatherLists(dictionary, layout, indices);
  } else if (typeof layout === 'string') {
    checkIndices(indices, values.length / LAYOUT_WIDTH[layout]);
    taken = { values: gatherFixed(values, LAYOUT_WIDTH[layout], indices) };
  } else {
    taken = { values, children: dictionary.children!.map((child, i) => gather(child, layout.children[i], indices)) };
  }
  return validity ? { ...taken, validity: gatherFixed(validity, 1, indices) } : taken;
}

/** The vector with its codes, if it has a dictionary, replaced by the text. */
export function withoutDictionary(vector: Vector): Vector {
  const { validity, values, dictionary } = vector;
  if (!dictionary) return vector;
  const codes = new Uint16Array(values.buffer, values.byteOffset, values.length / CODE_BYTES);
  return { ...gatherRuns(dictionary.values, dictionary.offsets, Int32Array.from(codes)), validity };
}

/** Gives each of the rows of `dense`, in turn, to a row that `present` marks. The other rows are null. */
export function spread(dense: Vector, layout: LayoutTree, present: Uint8Array): Vector {
  const count = present.length;
  const validity = dense.validity ? spreadFlags(dense.validity, present) : present;
  if (dense.offsets) {
    const source = dense.offsets;
    const offsets = new Int32Array(count + 1);
    offsets[0] = source[0];
    for (let row = 0, read = 0; row < count; row++) offsets[row + 1] = source[(read += present[row])];
    return { ...dense, validity, offsets };
  }
  if (typeof layout !== 'string') {
    const children = dense.children!.map((child, i) => spread(child, layout.children[i], present));
    return { validity, values: NO_VALUES, children };
  }
  const width = LAYOUT_WIDTH[layout];
  if (dense.values.length === 0) return { validity, values: new Uint8Array(count * width) };
  // A null repeats a neighbour's value, which saves a branch.
  const last = dense.values.length / width - 1;
  const indices = new Int32Array(count);
  for (let row = 0, read = 0; row < count; read += present[row++]) indices[row] = Math.min(read, last);
  return { validity, values: gatherFixed(dense.values, width, indices) };
}

export function nullVector(layout: LayoutTree, count: number): Vector {
  return spread(emptyVector(layout), layout, new Uint8Array(count));
}

export function emptyVector(layout: LayoutTree): Vector {
  const values = new Uint8Array();
  if (typeof layout === 'string') return { values, offsets: layout === 'bytes' ? new Int32Array(1) : undefined };
  const offsets = layout.layout === 'list' ? new Int32Array(1) : undefined;
  return { values, offsets, children: layout.children.map(emptyVector) };
}

export function badIndex(index: number | bigint, size: number): MillraceError {
  return new MillraceError('invalid_data', 'a dictionary index is out of range', {
    found: `${index}`,
    expected: `one of ${size} entries`,
  });
}

function spreadFlags(flags: Uint8Array, present: Uint8Array): Uint8Array {
  const target = new Uint8Array(present.length);
  for (let row = 0, read = 0; row < present.length; row++) if (present[row]) target[row] = flags[read++];
  return target;
}

/** A null list gives up its elements. */
function gatherLists({ validity, offsets, children }: Vector, layout: NestedLayout, indices: Int32Array): Vector {
  const bounds = offsets!;
  const ends = new Int32Array(indices.length + 1);
  let total = 0;
  for (let i = 0; i < indices.length; i++) {
    const row = indices[i];
    if (validity?.[row] !== 0) total += bounds[row + 1] - bounds[row];
    ends[i + 1] = total;
  }
  const positions = new Int32Array(addressableElements(total));
  for (let i = 0, at = 0; i < indices.length; i++) {
    for (let read = bounds[indices[i]]; at < ends[i + 1];) positions[at++] = read++;
  }
  return { values: NO_VALUES, offsets: ends, children: [gather(children![0], layout.children[0], positions)] };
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
