// Appends values to an OUTPUT_COLUMN. Those of its descendants follow it, each before its own.
import { childTypes, layoutOf } from '../../ir/chunk.js';
import type { DataType } from '../../ir/types.js';
import type { FunctionBuilder, Routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { append, appendBytes, copyBytes } from './arena.js';
import { type Bytes, type Datum, fix, type Nested, shapeOfType, unlessNull, zero } from './datum.js';
import { ARENA, OUTPUT_COLUMN } from './structs.js';
import { childColumns, isFixedWidth, widthOfRow } from './vector-layout.js';
import { buffersOf, readRow, routineByLayout, sliceAt, storeNumber, vectorsOf } from './vectors.js';

type ByType<Params extends readonly 'i32'[]> = (type: DataType) => Routine<Params, readonly []>;

/** Appends a row to the column at `base + offset`, apart from its validity. */
export function appendValue(fn: FunctionBuilder, base: I32, offset: number, type: DataType, datum: Datum): void {
  if (isFixedWidth(type))
    return storeNumber(fn, append(fn, base, offset + OUTPUT_COLUMN.values, widthOfRow(type)), layoutOf(type), datum);
  unlessNull(fn, datum.isNull, () => appendContent(fn, base, offset, datum as Nested | Bytes));
  if (type.kind !== 'struct')
    return fn.store(
      append(fn, base, offset + OUTPUT_COLUMN.offsets, 4),
      0,
      base.loadI32(offset + OUTPUT_COLUMN.length),
    );
  if (!datum.isNull) return;
  const columns = childColumns(type, offset);
  fn.if(datum.isNull, () => childTypes(type).forEach((child, i) => fn.call(appendNull(child), base.add(columns[i]))));
}

function appendContent(fn: FunctionBuilder, base: I32, offset: number, value: Nested | Bytes): void {
  if (value.form === 'bytes') {
    appendBytes(fn, base, offset + OUTPUT_COLUMN.values, value);
  } else {
    const columns = childColumns(value.type, offset);
    vectorsOf(value).forEach(([vector, type], i) =>
      fn.call(appendRows(type), base.add(columns[i]), vector, value.start, value.length),
    );
  }
  fn.store(base, offset + OUTPUT_COLUMN.length, base.loadI32(offset + OUTPUT_COLUMN.length).add(value.length));
}

const appendNull: ByType<readonly ['i32']> = routineByLayout('appendNull', ['i32'], [], (fn, [column], type) => {
  fn.storeByte(append(fn, column, OUTPUT_COLUMN.validity, 1), 0, 0);
  appendValue(fn, column, 0, type, { ...zero(shapeOfType(type)), isNull: i32(1) });
});

const appendRows: ByType<readonly ['i32', 'i32', 'i32', 'i32']> = routineByLayout(
  'appendRows',
  ['i32', 'i32', 'i32', 'i32'],
  [],
  (fn, [column, vector, start, count], type) => {
    const [values, offsets, validity] = buffersOf(fn, vector);
    // Flags are kept only from the first row that may be null.
    fn.if(validity.or(column.loadI32(OUTPUT_COLUMN.validity + ARENA.newest)), () => {
      const flags = append(fn, column, OUTPUT_COLUMN.validity, count);
      fn.if(
        validity,
        () => copyBytes(fn, flags, validity.add(start), count),
        () => fn.for(i32(0), count, 16, (at) => fn.store(flags.add(at), 0, i32(1).splatBytes())),
      );
    });
    if (isFixedWidth(type)) {
      const [source, length] = [values.add(start.mul(widthOfRow(type))), count.mul(widthOfRow(type))].map((x) =>
        fn.let(x),
      );
      return copyBytes(fn, append(fn, column, OUTPUT_COLUMN.values, length), source, length);
    }
    fn.if(offsets.isZero(), () => {
      fn.for(start, start.add(count), 1, (row) => appendValue(fn, column, 0, type, readRow(fn, vector, type, row)));
      fn.return();
    });
    if (type.kind !== 'struct') {
      const from = fn.let(offsets.add(start.shl(2)));
      const to = append(fn, column, OUTPUT_COLUMN.offsets, count.shl(2));
      const shift = fn.let(column.loadI32(OUTPUT_COLUMN.length).sub(from.loadI32()));
      fn.for(i32(0), count.shl(2), 4, (at) => fn.store(to.add(at), 0, from.add(at).loadI32(4).add(shift)));
    }
    appendContent(fn, column, 0, fix(fn, sliceAt(type, values, offsets, start, count)) as Nested | Bytes);
  },
);
