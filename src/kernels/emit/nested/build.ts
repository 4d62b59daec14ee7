// Makes nested values in the frame's scratch arena. They point to their strings and nested parts, and copy none.
import { childTypes, layoutOf } from '../../../ir/chunk.js';
import type { DataType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { append } from '../arena.js';
import { type Datum, decoded, nested, type Nested, partsOf } from '../datum.js';
import { FRAME, VECTOR } from '../structs.js';
import { isFixedWidth, widthOfRow } from '../vector-layout.js';
import { storeNumber } from '../vectors.js';

interface Site {
  readonly fn: FunctionBuilder;
  readonly frame: I32;
}

/** The addresses of a vector's buffers. */
export interface Buffers {
  /** Numbers in their type's layout, or the bytes that `offsets` point into. Without those, cells: each a datum's parts. */
  readonly values: I32;
  /** 32 bits for each row, and the end. */
  readonly offsets?: I32;
  /** A byte for each row, 0 for null. */
  readonly validity?: I32;
}

/** A list of `length` elements that are already in memory: a contiguous typed buffer, or offsets and bytes. */
export function listOver(site: Site, type: DataType, elements: Buffers, length: I32): Nested {
  return nested(type, describe(site, [elements]), i32(0), length);
}

/** Writes a VECTOR for each, and gives the address of the first. */
export function describe({ fn, frame }: Site, all: readonly Buffers[]): I32 {
  const vectors = append(fn, frame, FRAME.scratch, all.length * VECTOR.bytes);
  all.forEach((buffers, i) => {
    for (const field of ['values', 'offsets', 'validity'] as const)
      fn.store(vectors, i * VECTOR.bytes + VECTOR[field], buffers[field] ?? i32(0));
  });
  return vectors;
}

/** Room for `count` rows, which `writeRow` fills. */
export function newBuffers({ fn, frame }: Site, type: DataType, count: I32): Buffers {
  const width = widthOfRow(type);
  // The further byte keeps the addresses of no rows from being 0.
  const values = append(fn, frame, FRAME.scratch, fn.let(count.mul(width + Number(type.nullable)).add(1)));
  return { values, validity: type.nullable ? fn.let(values.add(count.mul(width))) : undefined };
}

export function writeRow(fn: FunctionBuilder, buffers: Buffers, type: DataType, row: I32, datum: Datum): void {
  const target = fn.let(buffers.values.add(row.mul(widthOfRow(type))));
  if (buffers.validity) fn.storeByte(buffers.validity.add(row), 0, datum.isNull?.not() ?? 1);
  if (isFixedWidth(type)) storeNumber(fn, target, layoutOf(type), datum);
  else partsOf(decoded(fn, datum)).forEach((part, i) => fn.store(target, 4 * i, part));
}

/** A list or map of up to `capacity` elements, in the order that `fill` adds them. */
export function buildList(
  site: Site,
  type: DataType,
  capacity: I32,
  fill: (add: (element: Datum) => void) => void,
): Nested {
  const { fn } = site;
  const [element] = childTypes(type);
  const buffers = newBuffers(site, element, fn.let(capacity));
  const length = fn.variable(i32(0));
  fill((datum) => {
    writeRow(fn, buffers, element, length, datum);
    length.set(length.add(1));
  });
  return listOver(site, type, buffers, fn.let(length));
}

export function writeAll(site: Site, type: DataType, rows: readonly Datum[]): Buffers {
  const buffers = newBuffers(site, type, i32(rows.length));
  rows.forEach((datum, row) => writeRow(site.fn, buffers, type, i32(row), datum));
  return buffers;
}

export function buildStruct(site: Site, type: DataType, fields: readonly Datum[]): Nested {
  const { fn, frame } = site;
  const types = childTypes(type);
  const room = append(
    fn,
    frame,
    FRAME.scratch,
    types.reduce((sum, field) => sum + widthOfRow(field) + 1, 0),
  );
  let end = 0;
  const all = types.map((field, i) => {
    const values = room.add(end);
    end += widthOfRow(field) + 1;
    const buffers = { values, validity: fields[i].isNull && room.add(end - 1) };
    writeRow(fn, buffers, field, i32(0), fields[i]);
    return buffers;
  });
  return nested(type, describe(site, all), i32(0), i32(1));
}
