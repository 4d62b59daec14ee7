import * as arrow from 'apache-arrow';
import { layoutTreeOf, NO_VALUES, type Vector } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { emptyVector, gather } from '../arrow/buffers/gather.js';
import { refuseTopBit } from '../arrow/buffers/integers.js';
import { checkMapKeys } from '../arrow/buffers/nested.js';
import { leadingBytes, viewOf } from '../arrow/buffers/views.js';
import { offsetsOf, validityOf } from '../arrow/data-buffers.js';
import { type Dictionary, lookUp, vectorFromData } from '../arrow/vector-from-data.js';
import type { StoredArray } from './batch-body.js';
import { bounded, damaged } from './damage.js';
import { int64At } from './flat-table.js';
import type { FlatType } from './stored-type.js';

type IntegerAt = (index: number) => number;

/** Nulls, runs and overlapping views spell any number of values in a few bytes, so the bytes are no bound. */
const MAX_NESTED_VALUES = 2 ** 25;

/** Converts some rows of stored arrays at a time, and validates those rows. */
export class ArrayReader {
  private readonly checkedRunEnds = new WeakSet<StoredArray>();

  constructor(private readonly dictionaryOf: (id: bigint) => Dictionary) {}

  vector(array: StoredArray, start: number, end: number): Vector {
    checkRows(array, end);
    const { stored, type, dictionary } = array.field;
    if (stored.kind === 'run ends') return this.expandRuns(array, start, end);
    if (!('arrowType' in stored)) return this.nested(array, start, end);
    const data = flatData(array, stored, start, end);
    if (stored.int128 === 'unsigned') refuseTopBit(data.values as Uint8Array, type, validityOf(data));
    return dictionary ? lookUp(data, this.dictionaryOf(dictionary.id), layoutTreeOf(type)) : vectorFromData(data, type);
  }

  private nested(array: StoredArray, start: number, end: number): Vector {
    const { stored, type } = array.field;
    if (withinLimit(end - start) === 0) return emptyVector(layoutTreeOf(type));
    const validity = validityOf(dataOf(array, new arrow.Binary(), start, end));
    if (stored.kind === 'struct') {
      return { validity, values: NO_VALUES, children: array.children.map((child) => this.vector(child, start, end)) };
    }
    const lists = this.lists(array, start, end, validity);
    if (stored.kind === 'map') checkMapKeys(lists);
    return lists;
  }

  private lists(array: StoredArray, start: number, end: number, validity?: Uint8Array): Vector {
    const [child] = array.children;
    const layout = layoutTreeOf(child.field.type);
    const [offsetAt, sizeAt] = listBounds(array, start, end);
    const offsets = new Int32Array(end - start + 1);
    let [first, last, total, isContiguous] = [child.length, 0, 0, true];
    for (let row = 0; row < end - start; offsets[++row] = total) {
      if (validity?.[row] === 0 || sizeAt(row) === 0) continue;
      const offset = bounded(offsetAt(row), child.length, 'the offset of a list');
      const size = bounded(sizeAt(row), child.length - offset, 'the size of a list');
      isContiguous &&= total === 0 || offset === last;
      first = Math.min(first, offset);
      last = Math.max(last, offset + size);
      total += size;
    }
    if (withinLimit(total) === 0) return { validity, values: NO_VALUES, offsets, children: [emptyVector(layout)] };
    const elements = this.vector(child, first, first + withinLimit(last - first));
    if (isContiguous) return { validity, values: NO_VALUES, offsets, children: [elements] };
    const positions = new Int32Array(total);
    for (let row = 0, at = 0; at < total; row++) {
      for (let read = offsetAt(row) - first; at < offsets[row + 1];) positions[at++] = read++;
    }
    return { validity, values: NO_VALUES, offsets, children: [gather(elements, layout, positions)] };
  }

  private expandRuns(array: StoredArray, start: number, end: number): Vector {
    const [ends, values] = array.children;
    if (start === end) return this.vector(values, 0, 0);
    const endAt = integersOf(ends.buffers[1], (ends.field.stored as FlatType).width, 0, ends.length);
    if (!this.checkedRunEnds.has(array)) checkRunEnds(array, endAt);
    this.checkedRunEnds.add(array);
    let first = 0;
    for (let last = ends.length - 1; first < last;) {
      const middle = (first + last) >>> 1;
      if (endAt(middle) > start) last = middle;
      else first = middle + 1;
    }
    const indices = new Int32Array(withinLimit(end - start));
    let run = first;
    for (let row = start; row < end; row = endAt(run++)) indices.fill(run - first, row - start, endAt(run) - start);
    return gather(this.vector(values, first, run), layoutTreeOf(array.field.type), indices);
  }
}

/** The rows as Arrow JS would slice them: every buffer but the bitmaps starts at the first row. */
function flatData(array: StoredArray, { kind, arrowType, width }: FlatType, start: number, end: number): arrow.Data {
  const [, main, ...rest] = array.buffers;
  if (kind === 'null') withinLimit(end - start);
  if (kind === 'null' || kind === 'bits') return dataOf(array, arrowType, start, end, { values: main });
  if (kind === 'runs') {
    return dataOf(array, arrowType, start, end, { offsets: offsetSlice(main, width, start, end), values: rest[0] });
  }
  const values = leadingBytes(main, end * width, 'the value buffer').subarray(start * width);
  if (!array.field.dictionary) return dataOf(array, arrowType, start, end, { values, variadic: rest });
  const indexType = arrowType as arrow.Int32;
  const indices = new indexType.ArrayType(values.buffer as ArrayBuffer, values.byteOffset, end - start);
  return dataOf(array, new arrow.Dictionary(new arrow.Null(), indexType, 0), start, end, { values: indices });
}

function dataOf(
  { nullCount, buffers }: StoredArray,
  type: arrow.DataType,
  start: number,
  end: number,
  parts: { offsets?: ArrayBufferView; values?: ArrayBufferView; variadic?: Uint8Array[] } = {},
): arrow.Data {
  const slots = [parts.offsets, parts.values, buffers[0]] as unknown as arrow.Data['buffers'];
  return new arrow.Data(type, start, end - start, nullCount, slots, [], undefined, parts.variadic);
}

function offsetSlice(buffer: Uint8Array, width: number, start: number, end: number): ArrayBufferView | undefined {
  if (start === end) return undefined;
  const bytes = leadingBytes(buffer, (end + 1) * width, 'the offset buffer');
  const Offsets = width === 4 ? Int32Array : BigInt64Array;
  return new Offsets(bytes.buffer as ArrayBuffer, bytes.byteOffset + start * width, end - start + 1);
}

/** Where each list from row `start` on begins in the child array, and how long it is. */
function listBounds(array: StoredArray, start: number, end: number): [IntegerAt, IntegerAt] {
  const { buffers, children, field } = array;
  const { stored } = field;
  if (stored.kind === 'fixed list') return [(row): number => (start + row) * stored.size, (): number => stored.size];
  const { width } = stored as { width: number };
  if (stored.kind === 'list view') {
    return [integersOf(buffers[1], width, start, end), integersOf(buffers[2], width, start, end)];
  }
  const data = dataOf(array, new arrow.Binary(), start, end, { offsets: offsetSlice(buffers[1], width, start, end) });
  const { offsets, base } = offsetsOf(data, children[0].length);
  return [(row): number => base + offsets[row], (row): number => offsets[row + 1] - offsets[row]];
}

function integersOf(buffer: Uint8Array, width: number, start: number, end: number): IntegerAt {
  const view = viewOf(leadingBytes(buffer, end * width, 'a buffer of positions').subarray(start * width));
  if (width === 2) return (index) => view.getInt16(2 * index, true);
  return width === 4 ? (index): number => view.getInt32(4 * index, true) : (index): number => int64At(view, 8 * index);
}

function checkRunEnds({ length, children: [ends] }: StoredArray, endAt: IntegerAt): void {
  let previous = 0;
  for (let run = 0; run < ends.length; previous = endAt(run++)) {
    if (endAt(run) <= previous) throw damaged('the ends of runs do not ascend');
  }
  if (ends.nullCount > 0 || previous < length) throw damaged('the runs do not cover their array');
}

function checkRows({ field, length }: StoredArray, needed: number): void {
  if (needed > length) throw damaged(`the array "${field.name}" has ${length} values, not ${needed}`);
}

function withinLimit(count: number): number {
  if (count <= MAX_NESTED_VALUES) return count;
  throw new MillraceError('limit', `one batch of a column expands to more than ${MAX_NESTED_VALUES} values`);
}
