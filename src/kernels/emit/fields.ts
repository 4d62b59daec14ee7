import { contains, INTEGER_RANGES, type Range } from '../../ir/types.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32, type IntegerWidth } from '../../wasm/operands.js';
import { append, appendBytes } from './arena.js';
import { assemble, type Datum, fix, partsOf, reshape, type Shape, unlessNull } from './datum.js';
import { deepCopy, deepSize } from './deep-copy.js';
import { LANE_STATE } from './structs.js';

/** Where a value lives in a row of a breaker. */
export interface RowField {
  readonly shape: Shape;
  readonly offset: number;
  /** Of the byte that is 1 for null. Absent where the value is never null. */
  readonly nullOffset?: number;
}

/** Lays out a row, each field as narrow as its shape allows. */
export class RowLayout {
  constructor(private end: number) {}

  /** A multiple of 4, and never 0, so that rows have distinct addresses. */
  get bytes(): number {
    return Math.max(4, Math.ceil(this.end / 4) * 4);
  }

  reserve(length: number): number {
    this.end += length;
    return this.end - length;
  }

  add(shape: Shape, nullable: boolean): RowField {
    return { shape, offset: this.reserve(widthOf(shape)), nullOffset: nullable ? this.reserve(1) : undefined };
  }
}

export function loadField(fn: FunctionBuilder, row: I32, { shape, offset, nullOffset }: RowField): Datum {
  const isNull = nullOffset === undefined ? undefined : row.loadByte(nullOffset);
  switch (shape.form) {
    case 'bool':
      return fix(fn, assemble(shape, [row.loadByte(offset)], isNull));
    case 'coded':
      return fix(fn, assemble(shape, [row.loadInteger(2, false, offset).toI32()], isNull));
    case 'int':
      return fix(
        fn,
        assemble(shape, [row.loadInteger(integerWidth(shape.range), shape.range.min < 0n, offset)], isNull),
      );
    case 'wide':
      return fix(fn, assemble(shape, [row.loadI64(offset), row.loadI64(offset + 8)], isNull));
    case 'float':
      return fix(fn, assemble(shape, [row.loadF64(offset)], isNull));
    case 'bytes':
      return fix(fn, assemble(shape, [row.loadI32(offset), row.loadI32(offset + 4)], isNull));
    case 'nested':
      return fix(
        fn,
        assemble(
          shape,
          [0, 4, 8].map((at) => row.loadI32(offset + at)),
          isNull,
        ),
      );
  }
}

/** With a lane's `state`, strings and nested values are copied to its heap, so that the row outlives the morsel. */
export function storeField(fn: FunctionBuilder, row: I32, field: RowField, value: Datum, state?: I32): void {
  const { offset, nullOffset } = field;
  const datum = reshape(fn, value, field.shape);
  if (nullOffset !== undefined) fn.storeByte(row, nullOffset, datum.isNull ?? i32(0));
  switch (datum.form) {
    case 'bool':
      return fn.storeByte(row, offset, datum.value);
    case 'coded':
      return fn.storeInteger(row, offset, datum.value.toI64U(), 2);
    case 'int':
      return fn.storeInteger(row, offset, datum.value, integerWidth(datum.range));
    case 'wide':
      fn.store(row, offset, datum.low);
      return fn.store(row, offset + 8, datum.high);
    case 'float':
      return fn.store(row, offset, datum.value);
    case 'bytes':
      return unlessNull(fn, datum.isNull, () => {
        fn.store(row, offset, (state ? appendBytes(fn, state, LANE_STATE.heap, datum) : datum).pointer);
        fn.store(row, offset + 4, datum.length);
      });
    case 'nested':
      return unlessNull(fn, datum.isNull, () => {
        const kept = state ? deepCopy(fn, datum, append(fn, state, LANE_STATE.heap, deepSize(fn, datum))) : datum;
        partsOf(kept).forEach((part, i) => fn.store(row, offset + 4 * i, part));
      });
  }
}

function widthOf(shape: Shape): number {
  return shape.form === 'int'
    ? integerWidth(shape.range)
    : { bool: 1, coded: 2, float: 8, bytes: 8, nested: 12, wide: 16 }[shape.form];
}

function integerWidth(range: Range): IntegerWidth {
  const { i8, i16, i32, u8, u16, u32 } = INTEGER_RANGES;
  const [one, two, four] = range.min < 0n ? [i8, i16, i32] : [u8, u16, u32];
  return contains(one, range) ? 1 : contains(two, range) ? 2 : contains(four, range) ? 4 : 8;
}
