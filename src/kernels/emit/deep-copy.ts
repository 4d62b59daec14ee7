// Copies a nested value, with all that it points to, into one run of bytes.
import { childTypes } from '../../ir/chunk.js';
import type { DataType } from '../../ir/types.js';
import type { FunctionBuilder, Routine, Variable } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { copyBytes } from './arena.js';
import { bytes, type Bytes, nested, type Nested, partsOf, unlessNull } from './datum.js';
import { VECTOR } from './structs.js';
import { isFixedWidth, widthOfRow } from './vector-layout.js';
import { buffersOf, readRow, routineByLayout, sliceAt, vectorsOf } from './vectors.js';

type ByType<Params extends readonly 'i32'[]> = (type: DataType) => Routine<Params, readonly ['i32']>;

/** The bytes that `deepCopy` takes. */
export function deepSize(fn: FunctionBuilder, value: Nested | Bytes): I32 {
  if (value.form === 'bytes') return value.length;
  const size = fn.variable(i32(childTypes(value.type).length * VECTOR.bytes));
  for (const [vector, type] of vectorsOf(value))
    size.set(size.add(fn.call(measureRows(type), vector, value.start, value.length)[0]));
  return fn.let(size);
}

/** May overwrite 15 bytes past the end. */
export function deepCopy<T extends Nested | Bytes>(fn: FunctionBuilder, value: T, target: I32): T {
  return copyValue(fn, value, fn.variable(target)) as T;
}

function copyValue(fn: FunctionBuilder, value: Nested | Bytes, free: Variable<I32>): Nested | Bytes {
  if (value.form === 'bytes') return bytes(copyRun(fn, value.pointer, value.length, free), value.length);
  const vectors = take(fn, free, childTypes(value.type).length * VECTOR.bytes);
  vectorsOf(value).forEach(([vector, type], i) =>
    free.set(fn.call(copyRows(type), vector, value.start, value.length, vectors.add(i * VECTOR.bytes), free)[0]),
  );
  return nested(value.type, vectors, i32(0), value.length);
}

function take(fn: FunctionBuilder, free: Variable<I32>, length: I32 | number): I32 {
  const start = fn.let(free);
  free.set(start.add(length));
  return start;
}

function copyRun(fn: FunctionBuilder, source: I32, length: I32, free: Variable<I32>): I32 {
  const target = take(fn, free, length);
  copyBytes(fn, target, fn.let(source), length);
  return target;
}

const measureRows: ByType<readonly ['i32', 'i32', 'i32']> = routineByLayout(
  'measureRows',
  ['i32', 'i32', 'i32'],
  ['i32'],
  (fn, [vector, start, count], type) => {
    const size = fn.variable(vector.loadI32(VECTOR.validity).select(count, i32(0)));
    if (!isFixedWidth(type)) {
      const offsets = fn.let(vector.loadI32(VECTOR.offsets));
      fn.if(offsets, () => {
        const all = sliceAt(type, vector.loadI32(VECTOR.values), offsets, start, count) as Nested | Bytes;
        fn.return(size.add(deepSize(fn, all)).add(type.kind === 'struct' ? 0 : count.add(1).shl(2)));
      });
      fn.for(start, start.add(count), 1, (row) => {
        const value = readRow(fn, vector, type, row);
        unlessNull(fn, value.isNull, () => size.set(size.add(deepSize(fn, value as Nested | Bytes))));
      });
    }
    fn.return(size.add(count.mul(widthOfRow(type))));
  },
);

/** Fills the VECTOR at `target`, and gives the next free address. */
const copyRows: ByType<readonly ['i32', 'i32', 'i32', 'i32', 'i32']> = routineByLayout(
  'copyRows',
  ['i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [vector, start, count, target, firstFree], type) => {
    const free = fn.variable(firstFree);
    const [values, offsets, validity] = buffersOf(fn, vector);
    const width = widthOfRow(type);
    fn.store(target, VECTOR.validity, i32(0));
    fn.if(validity, () => fn.store(target, VECTOR.validity, copyRun(fn, validity.add(start), count, free)));
    if (isFixedWidth(type)) {
      fn.store(target, VECTOR.values, copyRun(fn, values.add(start.mul(width)), count.mul(width), free));
      return fn.return(free);
    }
    fn.store(target, VECTOR.offsets, offsets);
    fn.if(offsets, () => {
      if (type.kind !== 'struct') {
        const length = fn.let(count.add(1).shl(2));
        const [from, to] = [fn.let(offsets.add(start.shl(2))), take(fn, free, length)];
        const first = fn.let(from.loadI32());
        fn.for(i32(0), length, 4, (at) => fn.store(to.add(at), 0, from.add(at).loadI32().sub(first)));
        fn.store(target, VECTOR.offsets, to);
      }
      const all = sliceAt(type, values, offsets, start, count) as Nested | Bytes;
      fn.store(target, VECTOR.values, partsOf(copyValue(fn, all, free))[0]);
      fn.return(free);
    });
    const cells = take(fn, free, count.mul(width));
    fn.store(target, VECTOR.values, cells);
    fn.for(i32(0), count, 1, (row) => {
      const value = readRow(fn, vector, type, fn.let(start.add(row)));
      unlessNull(fn, value.isNull, () =>
        partsOf(copyValue(fn, value as Nested | Bytes, free)).forEach((part, i) =>
          fn.store(cells.add(row.mul(width)), 4 * i, part),
        ),
      );
    });
    fn.return(free);
  },
);
