// A buffer's address is that of its row 0, which may have wrapped, so sums of addresses are taken modulo 2^32.
import { childTypes, layoutOf, type NumberLayout } from '../../ir/chunk.js';
import type { DataType } from '../../ir/types.js';
import { decodeBytes, isNested } from '../../ir/value-bytes.js';
import type { Value } from '../../ir/values.js';
import { NUMBER_ACCESS } from '../../ir/vector-values.js';
import { VECTOR } from '../../kernels/emit/structs.js';
import { isFixedWidth, widthOfRow } from '../../kernels/emit/vector-layout.js';
import type { Heap } from '../memory/heap.js';

/** Takes a datum's parts. For a string they are its address, 0 and its length. */
type SliceReader = (base: number, start: number, length: number) => Value;
type RowReader = (vector: number, row: number) => Value;

/** Reads a string or nested value from the address of its datum's parts. */
export function cellReader(heap: Heap, type: DataType, read = sliceReader(heap, type)): (cell: number) => Value {
  if (isNested(type)) return (cell) => read(word(heap, cell), word(heap, cell + 4), word(heap, cell + 8));
  return (cell) => read(word(heap, cell), 0, word(heap, cell + 4));
}

function sliceReader(heap: Heap, type: DataType): SliceReader {
  if (!isNested(type)) {
    return (base, start, length) => {
      const first = (base + start) >>> 0;
      return decodeBytes(heap.bytes, first, first + length, type);
    };
  }
  const readers = childTypes(type).map((child) => rowReader(heap, child));
  if (type.kind === 'struct') return (vectors, row) => readers.map((read, i) => read(vectors + i * VECTOR.bytes, row));
  return (vector, start, length) => {
    const elements: Value[] = [];
    for (let i = 0; i < length; i++) elements.push(readers[0](vector, start + i));
    return elements;
  };
}

function rowReader(heap: Heap, type: DataType): RowReader {
  const read = isFixedWidth(type) ? numberReader(heap, type) : variableReader(heap, type);
  return (vector, row) => {
    const validity = word(heap, vector + VECTOR.validity);
    return validity !== 0 && heap.bytes[(validity + row) >>> 0] === 0 ? null : read(vector, row);
  };
}

function numberReader(heap: Heap, type: DataType): RowReader {
  if (type.kind === 'bool') return (vector, row) => heap.bytes[(word(heap, vector + VECTOR.values) + row) >>> 0] === 1;
  const [{ get }, width] = [NUMBER_ACCESS[layoutOf(type) as NumberLayout], widthOfRow(type)];
  return (vector, row) => get(heap.view, (word(heap, vector + VECTOR.values) + row * width) >>> 0);
}

function variableReader(heap: Heap, type: DataType): RowReader {
  const readSlice = sliceReader(heap, type);
  const [readCell, width] = [cellReader(heap, type, readSlice), widthOfRow(type)];
  return (vector, row) => {
    const [values, offsets] = [word(heap, vector + VECTOR.values), word(heap, vector + VECTOR.offsets)];
    if (offsets === 0) return readCell(values + row * width);
    if (type.kind === 'struct') return readSlice(values, row, 1);
    const start = word(heap, offsets + 4 * row);
    return readSlice(values, start, word(heap, offsets + 4 * row + 4) - start);
  };
}

function word(heap: Heap, address: number): number {
  return heap.view.getUint32(address >>> 0, true);
}
