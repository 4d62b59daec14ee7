import * as arrow from 'apache-arrow';
import { addressableElements } from '../../ir/addressable.js';
import {
  childTypes,
  fieldOf,
  type Chunk,
  LAYOUT_WIDTH,
  layoutOf,
  layoutTreeOf,
  offsetsFromZero,
  type Vector,
} from '../../ir/chunk.js';
import { MillraceError, placed } from '../../ir/errors.js';
import { type DataType, type Field, formatType, type TemporalType } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { valueReader } from '../../ir/vector-values.js';
import { NANOSECONDS_PER_DAY } from '../../values/calendar.js';
import { rescaleExactly } from '../../values/exact.js';
import { timeUnitFor } from './arrow-types.js';
import { countSet, packBits } from './buffers/bits.js';
import { spread } from './buffers/gather.js';
import { resizeIntegers } from './buffers/integers.js';
import { compactLists } from './buffers/nested.js';
import { aligned, bytesOf } from './buffers/views.js';

interface Buffers {
  readonly values?: Uint8Array;
  readonly offsets?: Int32Array;
  readonly children?: arrow.Data[];
}

/** A chunk as a batch of `schema`, which is `schemaToArrow(fields)`. The batch may share the chunk's buffers. */
export function batchFromChunk(chunk: Chunk, fields: readonly Field[], schema: arrow.Schema): arrow.RecordBatch {
  const children = fields.map(({ name, type }, index) => {
    try {
      return dataFromVector(chunk.vectors[index], chunk.rowCount, type, schema.fields[index].type as arrow.DataType);
    } catch (error) {
      throw placed(error, `output column "${name}"`);
    }
  });
  const type = new arrow.Struct(schema.fields);
  const data = arrow.makeData({ type, length: chunk.rowCount, nullCount: 0, children });
  // The constructor merges fields by name, which takes quadratic time and gives a repeated name the wrong type.
  return Object.assign(new arrow.RecordBatch(new arrow.Schema([]), undefined), { schema, data });
}

function dataFromVector(vector: Vector, count: number, type: DataType, target: arrow.DataType): arrow.Data {
  const { validity } = vector;
  const nullCount = validity ? count - countSet(validity, count) : 0;
  if (target.typeId === arrow.Type.Null) {
    if (nullCount < count) throw unlikeItsType('a value', target);
    // Without a bitmap, Arrow JS counts no nulls in a slice, and writes IPC that others refuse.
    return new arrow.Data(target, 0, count, count, [
      undefined,
      undefined,
      new Uint8Array(Math.ceil(count / 8)),
    ] as never);
  }
  const bitmap = nullCount > 0 ? packBits(validity!, count) : new Uint8Array();
  const { values, offsets, children } = buffersOf(vector, count, type, target);
  const typed = values && typedValues(values, target);
  return new arrow.Data(target, 0, count, nullCount, [offsets, typed, bitmap] as never, children);
}

function typedValues(values: Uint8Array, target: arrow.DataType): ArrayBufferView {
  const Values = target.ArrayType as Uint8ArrayConstructor;
  const { buffer, byteOffset, length } = aligned(values, Values.BYTES_PER_ELEMENT);
  return new Values(buffer, byteOffset, length / Values.BYTES_PER_ELEMENT);
}

function buffersOf(vector: Vector, count: number, type: DataType, target: arrow.DataType): Buffers {
  const width = LAYOUT_WIDTH[layoutOf(type)];
  const fixed = vector.values.subarray(0, count * width);
  switch (type.kind) {
    case 'bool':
      return { values: packBits(fixed, count) };
    case 'decimal':
      return { values: resizeIntegers(fixed, width, 16) };
    case 'uuid':
    case 'fixedbinary':
      return { values: fixedRuns(vector, count, (target as arrow.FixedSizeBinary).byteWidth) };
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
    case 'interval_day': {
      const unchanged = width === 8 && type.precision === 3 * timeUnitFor(type.precision);
      const ticks = unchanged ? fixed : rescaledTicks(vector, count, type);
      return { values: resizeIntegers(ticks, 8, type.kind === 'time' ? (target as arrow.Time).bitWidth / 8 : 8) };
    }
    case 'interval_compound':
      return { values: monthsDaysNanoseconds(vector, count, type) };
    case 'list':
    case 'map':
    case 'struct':
      return nestedBuffers(vector, count, type, target);
  }
  if (!vector.offsets) return { values: fixed };
  const offsets = vector.offsets.subarray(0, count + 1);
  return { values: vector.values.subarray(offsets[0], offsets[count]), offsets: offsetsFromZero(offsets) };
}

function valuesOf(vector: Vector, count: number, type: DataType): Value[] {
  const read = valueReader(vector, type);
  return Array.from({ length: count }, (_, row) => read(row));
}

function fixedRuns({ validity, values, offsets }: Vector, count: number, width: number): Uint8Array {
  const target = new Uint8Array(count * width);
  for (let row = 0; row < count; row++) {
    if (validity?.[row] === 0) continue;
    for (let i = 0; i < width; i++) target[row * width + i] = values[offsets![row] + i];
  }
  return target;
}

function rescaledTicks(vector: Vector, count: number, type: TemporalType): Uint8Array {
  const digits = 3 * timeUnitFor(type.precision);
  const ticks = BigInt64Array.from(valuesOf(vector, count, type), (value) => {
    const scaled = rescale((value ?? 0n) as bigint, type, digits);
    if (scaled !== BigInt.asIntN(64, scaled)) throw inexpressible(value as bigint, type);
    return scaled;
  });
  return bytesOf(ticks);
}

function monthsDaysNanoseconds(vector: Vector, count: number, type: TemporalType): Uint8Array {
  const view = new DataView(new ArrayBuffer(16 * count));
  for (const [row, value] of valuesOf(vector, count, type).entries()) {
    if (value === null) continue;
    const [months, ticks] = value as readonly [number, bigint];
    const nanoseconds = rescale(ticks, type, 9);
    const days = nanoseconds / NANOSECONDS_PER_DAY;
    if (days !== BigInt.asIntN(32, days)) throw inexpressible(ticks, type);
    view.setInt32(16 * row, months, true);
    view.setInt32(16 * row + 4, Number(days), true);
    view.setBigInt64(16 * row + 8, nanoseconds % NANOSECONDS_PER_DAY, true);
  }
  return bytesOf(view);
}

function rescale(ticks: bigint, type: TemporalType, digits: number): bigint {
  const scaled = rescaleExactly(ticks, type.precision, digits);
  if (scaled === undefined) throw inexpressible(ticks, type);
  return scaled;
}

function inexpressible(ticks: bigint, type: DataType): MillraceError {
  return new MillraceError('unsupported', `Arrow cannot hold this value of ${formatType(type)} exactly`, {
    found: `${ticks}`,
  });
}

function unlikeItsType(found: string, type: arrow.DataType): MillraceError {
  return new MillraceError('invalid_data', "a value contradicts its table's schema", { found, expected: String(type) });
}

/** What lies under a null is made null or left out, since it need not fit Arrow's type. */
function nestedBuffers(vector: Vector, count: number, type: DataType, target: arrow.DataType): Buffers {
  const types = childTypes(type);
  const child = (part: Vector, length: number, index: number): arrow.Data =>
    dataFromVector(part, length, types[index], target.children[index].type as arrow.DataType);
  if (type.kind === 'struct') return { children: types.map((_, i) => child(fieldOf(vector, i), count, i)) };
  const { validity, offsets, children } = compactLists(vector, layoutTreeOf(type), count);
  const [elements] = children!;
  if (!arrow.DataType.isFixedSizeList(target)) return { offsets, children: [child(elements, offsets![count], 0)] };
  const size = target.listSize;
  const present = validity && new Uint8Array(addressableElements(count * size));
  for (let row = 0; row < count; row++) {
    if (validity?.[row] === 0) continue;
    const length = offsets![row + 1] - offsets![row];
    if (length !== size) throw unlikeItsType(`a list of ${length}`, target);
    present?.fill(1, row * size, (row + 1) * size);
  }
  return { children: [child(present ? spread(elements, layoutTreeOf(types[0]), present) : elements, count * size, 0)] };
}
