import { contains, type DataType, INTEGER_RANGES, rangeOf } from './types.js';

/** How one value is stored: a little-endian number, or a run of bytes between two offsets. */
export type Layout = NumberLayout | 'bytes';
export type NumberLayout = 'i8' | 'i16' | 'i32' | 'i64' | 'i128' | 'u8' | 'u16' | 'u32' | 'u64' | 'f32' | 'f64';

/** A vector's layout and those of all its descendants. */
export type LayoutTree = Layout | NestedLayout;

/** A map is a `list` of a `struct` of key and value. */
export interface NestedLayout {
  readonly layout: 'list' | 'struct';
  readonly children: readonly LayoutTree[];
}

/**
 * One column of a chunk. It is Arrow's layout, except that validity and bool take a byte for each row and decimals
 * of up to 18 digits take 8 bytes. Every valid value lies within its type: readers check that, and generated code
 * relies on it. The value under a null is arbitrary.
 */
export interface Vector {
  /** 1 for a value, 0 for null. May be absent when there are no nulls. */
  readonly validity?: Uint8Array;
  /** Starts at a multiple of the value's width, up to 8. Empty for a list or a struct. */
  readonly values: Uint8Array;
  /**
   * One ascending position for each row, and the end: in `values` for `bytes`, and in the child for a list. The first
   * need not be 0.
   */
  readonly offsets?: Int32Array;
  /**
   * A list's elements, or a struct's fields, which have a row for each of its own. They have their type's layout, never
   * an encoding. What lies under a null is arbitrary, but its offsets are safe to follow.
   */
  readonly children?: readonly Vector[];
  /**
   * Only in the scan of a field whose encoding `carriesDictionary`. `values` then holds a 16-bit code for each row, which
   * is 0 under a null, and there are no `offsets`.
   */
  readonly dictionary?: TextDictionary;
}

/** Strings in any order, which may repeat. Its offsets start at 0. */
export interface TextDictionary {
  /** Tells it from others, also after it has been sent to another thread. */
  readonly id: number;
  readonly values: Uint8Array;
  readonly offsets: Int32Array;
}

export const CODE_BYTES = 2;

/** Some rows of one column. */
export interface Piece {
  readonly rowCount: number;
  readonly vector: Vector;
}

export interface Chunk {
  readonly rowCount: number;
  readonly vectors: readonly Vector[];
}

/** Bytes for each value; for `bytes`, for each offset. */
export const LAYOUT_WIDTH: Readonly<Record<Layout, number>> = {
  ...{ i8: 1, i16: 2, i32: 4, i64: 8, i128: 16 },
  ...{ u8: 1, u16: 2, u32: 4, u64: 8 },
  ...{ f32: 4, f64: 8, bytes: 4 },
};

/** Text is UTF-8, and interval_compound is `bytes` too, encoded by `encodeBytes`. For nested types see `layoutTreeOf`. */
export function layoutOf(type: DataType): Layout {
  switch (type.kind) {
    case 'bool':
      return 'u8';
    case 'fp32':
      return 'f32';
    case 'fp64':
      return 'f64';
    case 'date':
    case 'interval_year':
      return 'i32';
  }
  if (Object.hasOwn(INTEGER_RANGES, type.kind)) return type.kind as Layout;
  const range = rangeOf(type);
  return range === undefined ? 'bytes' : contains(INTEGER_RANGES.i64, range) ? 'i64' : 'i128';
}

/** The types of a vector's children. A flat type has none. */
export function childTypes(type: DataType): readonly DataType[] {
  switch (type.kind) {
    case 'list':
      return [type.element];
    case 'struct':
      return type.fields.map((field) => field.type);
    case 'map':
      return [{ kind: 'struct', nullable: false, fields: [type.key, type.value].map((type) => ({ name: '', type })) }];
    default:
      return [];
  }
}

/** `stored` is the layout of the column's encoding, if it has one. */
export function layoutTreeOf(type: DataType, stored: Layout = layoutOf(type)): LayoutTree {
  if (type.kind !== 'list' && type.kind !== 'map' && type.kind !== 'struct') return stored;
  const children = childTypes(type).map((child) => layoutTreeOf(child));
  return { layout: type.kind === 'struct' ? 'struct' : 'list', children };
}

/** The `values` of a list or a struct. */
export const NO_VALUES = new Uint8Array();

/** A view of rows `start` up to `end`. A list's child is cut to their elements, and its offsets then start at 0. */
export function sliceVector(vector: Vector, layout: LayoutTree, start: number, end: number): Vector {
  const { values, children, dictionary } = vector;
  const validity = vector.validity?.subarray(start, end);
  if (dictionary) return { validity, values: values.subarray(start * CODE_BYTES, end * CODE_BYTES), dictionary };
  const offsets = vector.offsets?.subarray(start, end + 1);
  if (typeof layout === 'string') {
    if (offsets) return { validity, values, offsets };
    return { validity, values: values.subarray(start * LAYOUT_WIDTH[layout], end * LAYOUT_WIDTH[layout]) };
  }
  const [first, last] = offsets ? [offsets[0], offsets[end - start]] : [start, end];
  const parts = children!.map((child, i) => sliceVector(child, layout.children[i], first, last));
  return { validity, values, offsets: offsets && offsetsFromZero(offsets), children: parts };
}

/** A field of a struct, which is null where the struct is. */
export function fieldOf({ validity, children }: Vector, index: number): Vector {
  const child = children![index];
  if (!validity) return child;
  if (!child.validity) return { ...child, validity };
  const both = new Uint8Array(validity.length);
  for (let row = 0; row < both.length; row++) both[row] = validity[row] & child.validity[row];
  return { ...child, validity: both };
}

export function offsetsFromZero(offsets: Int32Array): Int32Array {
  const first = offsets[0];
  if (first === 0) return offsets;
  const moved = new Int32Array(offsets.length);
  for (let i = 0; i < moved.length; i++) moved[i] = offsets[i] - first;
  return moved;
}

export function sliceChunk(chunk: Chunk, layouts: readonly LayoutTree[], start: number, end: number): Chunk {
  if (start === 0 && end === chunk.rowCount) return chunk;
  return {
    rowCount: end - start,
    vectors: chunk.vectors.map((vector, i) => sliceVector(vector, layouts[i], start, end)),
  };
}

/** The vector, and then each child with its own descendants. */
export function withDescendants(vector: Vector): Vector[] {
  return [vector, ...(vector.children?.flatMap(withDescendants) ?? [])];
}

export function chunkBytes({ vectors }: Chunk): number {
  return vectors.reduce((sum, vector) => sum + vectorBytes(vector), 0);
}

/** Children count in full, so this is exact for a list that `sliceVector` has cut. */
export function vectorBytes({ validity, values, offsets, children }: Vector): number {
  const own = (validity?.length ?? 0) + (offsets?.byteLength ?? 0);
  if (children) return children.reduce((sum, child) => sum + vectorBytes(child), own);
  return own + (offsets ? offsets[offsets.length - 1] - offsets[0] : values.length);
}
