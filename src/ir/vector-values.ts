import { childTypes, type Chunk, LAYOUT_WIDTH, layoutOf, NO_VALUES, type NumberLayout, type Vector } from './chunk.js';
import type { DataType } from './types.js';
import { decodeBytes, encodeBytes, isNested } from './value-bytes.js';
import type { Value } from './values.js';

export function chunkFromRows(rows: readonly (readonly Value[])[], types: readonly DataType[]): Chunk {
  const column = (index: number): Value[] => rows.map((row) => row[index]);
  return { rowCount: rows.length, vectors: types.map((type, index) => vectorFromValues(column(index), type)) };
}

export function rowsOfChunk({ rowCount, vectors }: Chunk, types: readonly DataType[]): Value[][] {
  const readers = vectors.map((vector, index) => valueReader(vector, types[index]));
  return Array.from({ length: rowCount }, (_, row) => readers.map((read) => read(row)));
}

export function vectorFromValues(values: readonly Value[], type: DataType): Vector {
  return isNested(type) ? nestedFromValues(values, type) : flatFromValues(values, type);
}

function flatFromValues(values: readonly Value[], type: DataType): Vector {
  const validity = validityOf(values);
  const layout = layoutOf(type);
  if (layout === 'bytes') {
    const parts = values.map((value) => (value === null ? new Uint8Array() : encodeBytes(value, type)));
    const offsets = new Int32Array(values.length + 1);
    parts.forEach((part, row) => (offsets[row + 1] = offsets[row] + part.length));
    const bytes = new Uint8Array(offsets[values.length]);
    parts.forEach((part, row) => bytes.set(part, offsets[row]));
    return { validity, values: bytes, offsets };
  }
  const width = LAYOUT_WIDTH[layout];
  const view = new DataView(new ArrayBuffer(values.length * width));
  const { set } = NUMBER_ACCESS[layout];
  values.forEach((value, row) => value !== null && set(view, row * width, value));
  return { validity, values: new Uint8Array(view.buffer) };
}

function nestedFromValues(values: readonly Value[], type: DataType): Vector {
  const validity = validityOf(values);
  const rows = values as readonly (readonly Value[] | null)[];
  const types = childTypes(type);
  if (type.kind === 'struct') {
    const field = (index: number): Value[] => rows.map((row) => (row === null ? null : row[index]));
    return { validity, values: NO_VALUES, children: types.map((child, i) => vectorFromValues(field(i), child)) };
  }
  const offsets = new Int32Array(rows.length + 1);
  const elements: Value[] = [];
  rows.forEach((row, i) => {
    for (const element of row ?? []) elements.push(element);
    offsets[i + 1] = elements.length;
  });
  return { validity, values: NO_VALUES, offsets, children: [vectorFromValues(elements, types[0])] };
}

function validityOf(values: readonly Value[]): Uint8Array | undefined {
  return values.includes(null) ? Uint8Array.from(values, (value) => Number(value !== null)) : undefined;
}

type Reader = (row: number) => Value;

/** Reads single values of a vector that has its type's layout. */
export function valueReader(vector: Vector, type: DataType): Reader {
  const { validity } = vector;
  const read = vector.children ? nestedReader(vector, type) : flatReader(vector, type);
  return validity ? (row): Value => (validity[row] ? read(row) : null) : read;
}

function nestedReader({ offsets, children }: Vector, type: DataType): Reader {
  const readers = childTypes(type).map((child, i) => valueReader(children![i], child));
  if (!offsets) return (row) => readers.map((read) => read(row));
  return (row) => {
    const elements: Value[] = [];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) elements.push(readers[0](at));
    return elements;
  };
}

function flatReader({ values, offsets }: Vector, type: DataType): Reader {
  const layout = layoutOf(type);
  const view = new DataView(values.buffer, values.byteOffset, values.byteLength);
  return (row) => {
    if (layout === 'bytes') return decodeBytes(values, offsets![row], offsets![row + 1], type);
    return type.kind === 'bool' ? values[row] === 1 : NUMBER_ACCESS[layout].get(view, row * LAYOUT_WIDTH[layout]);
  };
}

interface NumberAccess {
  readonly get: (view: DataView, at: number) => number | bigint;
  readonly set: (view: DataView, at: number, value: Value) => void;
}

export const NUMBER_ACCESS: Readonly<Record<NumberLayout, NumberAccess>> = {
  i8: { get: (view, at) => view.getInt8(at), set: (view, at, x) => view.setInt8(at, x as number) },
  u8: { get: (view, at) => view.getUint8(at), set: (view, at, x) => view.setUint8(at, Number(x)) },
  i16: { get: (view, at) => view.getInt16(at, true), set: (view, at, x) => view.setInt16(at, x as number, true) },
  u16: { get: (view, at) => view.getUint16(at, true), set: (view, at, x) => view.setUint16(at, x as number, true) },
  i32: { get: (view, at) => view.getInt32(at, true), set: (view, at, x) => view.setInt32(at, x as number, true) },
  u32: { get: (view, at) => view.getUint32(at, true), set: (view, at, x) => view.setUint32(at, x as number, true) },
  f32: { get: (view, at) => view.getFloat32(at, true), set: (view, at, x) => view.setFloat32(at, x as number, true) },
  f64: { get: (view, at) => view.getFloat64(at, true), set: (view, at, x) => view.setFloat64(at, x as number, true) },
  i64: { get: (view, at) => view.getBigInt64(at, true), set: (view, at, x) => view.setBigInt64(at, x as bigint, true) },
  u64: {
    get: (view, at) => view.getBigUint64(at, true),
    set: (view, at, x) => view.setBigUint64(at, x as bigint, true),
  },
  i128: {
    get: (view, at) => (view.getBigInt64(at + 8, true) << 64n) | view.getBigUint64(at, true),
    set: (view, at, x) => {
      view.setBigUint64(at, x as bigint, true);
      view.setBigInt64(at + 8, (x as bigint) >> 64n, true);
    },
  },
};
