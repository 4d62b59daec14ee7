// The runtime's side of a frame's OUTPUT_COLUMNs, each given by its address.
import { childTypes, LAYOUT_WIDTH, layoutOf, NO_VALUES, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import type { DataType } from '../../ir/types.js';
import { isNested } from '../../ir/value-bytes.js';
import { ARENA, OUTPUT_COLUMN } from '../../kernels/emit/structs.js';
import { childColumns, isFixedWidth } from '../../kernels/emit/vector-layout.js';
import { clearArena, lengthOf, spansOf } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';

/** About how many bytes its `rows` rows take. */
export function bytesInColumn(heap: Heap, column: number, type: DataType, rows: number): number {
  const length = heap.get(column + OUTPUT_COLUMN.length);
  const own = rows * LAYOUT_WIDTH[layoutOf(type)];
  if (!isNested(type)) return own + length;
  const childRows = type.kind === 'struct' ? rows : length;
  const sizes = mapChildren(column, type, (at, child) => childRows + bytesInColumn(heap, at, child, childRows));
  return sizes.reduce((sum, size) => sum + size, own);
}

/** Moves the column's rows out of the query's memory. */
export function takeColumn(heap: Heap, column: number, type: DataType, rows: number): Vector {
  const validity = takeValidity(heap, column + OUTPUT_COLUMN.validity, rows);
  if (isFixedWidth(type)) return { validity, values: drain(heap, column + OUTPUT_COLUMN.values, 0) };
  const length = heap.get(column + OUTPUT_COLUMN.length);
  if (length >= 2 ** 31) throw new MillraceError('limit', 'one batch of a column holds more than 2 GB');
  heap.set(column + OUTPUT_COLUMN.length, 0);
  const offsets =
    type.kind === 'struct'
      ? undefined
      : new Int32Array(drain(heap, column + OUTPUT_COLUMN.offsets, LAYOUT_WIDTH.bytes).buffer);
  if (!isNested(type)) return { validity, values: drain(heap, column + OUTPUT_COLUMN.values, 0), offsets };
  const children = mapChildren(column, type, (at, child) => takeColumn(heap, at, child, offsets ? length : rows));
  return { validity, values: NO_VALUES, offsets, children };
}

export function clearColumn(heap: Heap, column: number, type: DataType): void {
  for (const arena of [OUTPUT_COLUMN.values, OUTPUT_COLUMN.offsets, OUTPUT_COLUMN.validity])
    clearArena(heap, column + arena);
  mapChildren(column, type, (at, child) => clearColumn(heap, at, child));
}

/** The arena has flags for the last rows. Those before them are not null. */
function takeValidity(heap: Heap, arena: number, rows: number): Uint8Array | undefined {
  if (heap.get(arena + ARENA.newest) === 0) return undefined;
  const unflagged = rows - lengthOf(spansOf(heap, arena));
  const flags = drain(heap, arena, unflagged).fill(1, 0, unflagged);
  return flags.includes(0) ? flags : undefined;
}

function mapChildren<T>(column: number, type: DataType, visit: (column: number, type: DataType) => T): T[] {
  const columns = childColumns(type, column);
  return childTypes(type).map((child, i) => visit(columns[i], child));
}

/** The arena's content after `lead` zero bytes. */
function drain(heap: Heap, arena: number, lead: number): Uint8Array {
  const spans = spansOf(heap, arena);
  const content = new Uint8Array(lead + lengthOf(spans));
  spans.reduce((at, [start, end]) => {
    content.set(heap.bytes.subarray(start, end), at);
    return at + end - start;
  }, lead);
  clearArena(heap, arena);
  return content;
}
