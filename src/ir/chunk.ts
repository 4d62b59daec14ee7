import { contains, type DataType, INTEGER_RANGES, rangeOf } from './types.js';

/** How one value is stored: a little-endian number, or a run of bytes between two offsets. */
export type Layout = 'i8' | 'i16' | 'i32' | 'i64' | 'i128' | 'u8' | 'u16' | 'u32' | 'u64' | 'f32' | 'f64' | 'bytes';

/**
 * One column of a chunk. It is Arrow's layout, except that validity and bool take a byte for each row and decimals
 * of up to 18 digits take 8 bytes. Every valid value lies within its type: readers check that, and generated code
 * relies on it. The value under a null is arbitrary.
 */
export interface Vector {
  /** 1 for a value, 0 for null. May be absent when there are no nulls. */
  readonly validity?: Uint8Array;
  /** Starts at a multiple of the value's width, up to 8. */
  readonly values: Uint8Array;
  /** For `bytes`: one ascending position in `values` for each row, and the end. The first need not be 0. */
  readonly offsets?: Int32Array;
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

/** Text is UTF-8. Nested types and interval_compound are `bytes` too, encoded by `encodeBytes`. */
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

/** A view of rows `start` up to `end`. */
export function sliceVector(vector: Vector, layout: Layout, start: number, end: number): Vector {
  const validity = vector.validity?.subarray(start, end);
  if (vector.offsets) return { validity, values: vector.values, offsets: vector.offsets.subarray(start, end + 1) };
  const width = LAYOUT_WIDTH[layout];
  return { validity, values: vector.values.subarray(start * width, end * width) };
}

export function sliceChunk(chunk: Chunk, layouts: readonly Layout[], start: number, end: number): Chunk {
  if (start === 0 && end === chunk.rowCount) return chunk;
  return {
    rowCount: end - start,
    vectors: chunk.vectors.map((vector, i) => sliceVector(vector, layouts[i], start, end)),
  };
}

export function chunkBytes({ vectors }: Chunk): number {
  let bytes = 0;
  for (const { validity, values, offsets } of vectors) {
    bytes += validity?.length ?? 0;
    bytes += offsets ? offsets.byteLength + offsets[offsets.length - 1] - offsets[0] : values.length;
  }
  return bytes;
}
