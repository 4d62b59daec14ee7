import type { ListType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { append } from '../arena.js';
import { order } from '../compare.js';
import { type Float, type Nested, withoutNull } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { FRAME } from '../structs.js';
import { readRow, routineByLayout, rowReader } from '../vectors.js';
import { buildList } from './build.js';
import { ofType } from './parts.js';

/** The bytes of a row number. */
const STEP = 4;
const INSERTED_BYTES = 8 * STEP;

export const SORT_EMITTERS: Emitters = {
  sort(context, [input], { result, options: { direction = 'ASC_NULLS_LAST', negative_zero } }) {
    const [{ fn, frame }, list, { element }] = [context, input as Nested, result as ListType];
    const length = fn.let(list.length.mul(STEP));
    const room = append(fn, frame, FRAME.scratch, length.shl(1));
    const signs = [direction.startsWith('DESC'), direction.endsWith('FIRST')].map((flips) => i32(flips ? -1 : 1));
    const ordersZeros = i32(Number(negative_zero !== undefined));
    const [rows] = fn.call(sortRows(element), list.vectors, list.start, length, room, signs[0], signs[1], ordersZeros);
    return buildList(context, result, list.length, (add) =>
      fn.for(rows, rows.add(length), STEP, (at) =>
        add(ofType(readRow(fn, list.vectors, element, fn.let(at.loadI32())), element)),
      ),
    );
  },
};

/**
 * A stable merge sort of `length` bytes of row numbers, in twice as much room. It gives their address. A sign of -1
 * reverses the order of values, or puts nulls first.
 */
const sortRows = routineByLayout(
  'sortRows',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [vector, start, length, room, valueSign, nullSign, ordersZeros], type) => {
    const read = rowReader(fn, vector, type);
    const follows = (a: I32, b: I32): I32 => {
      const [x, y] = [read(a), read(b)];
      const sign = fn.variable(x.isNull!.sub(y.isNull!).mul(nullSign));
      fn.if(x.isNull!.or(y.isNull!).not(), () => {
        const plain = order(fn, withoutNull(x), withoutNull(y));
        const ofZeros = x.form === 'float' && y.form === 'float' && isBelowAsZero(y, x).sub(isBelowAsZero(x, y));
        sign.set((ofZeros ? plain.add(ofZeros.mul(ordersZeros)) : plain).mul(valueSign));
      });
      return sign.gt(0);
    };
    fn.for(i32(0), length, STEP, (at) => {
      const row = fn.let(start.add(at.divU(STEP)));
      const hole = fn.variable(at);
      fn.while(hole.remU(INSERTED_BYTES), (placed) => {
        const before = fn.let(room.add(hole).sub(STEP).loadI32());
        fn.jumpIf(follows(before, row).not(), placed);
        fn.store(room.add(hole), 0, before);
        hole.set(hole.sub(STEP));
      });
      fn.store(room.add(hole), 0, row);
    });
    const [source, target, width] = [room, room.add(length), i32(INSERTED_BYTES)].map((x) => fn.variable(x));
    fn.while(width.ltU(length), () => {
      fn.for(i32(0), length, width.shl(1), (first) => {
        const [middle, end] = [width, width.shl(1)].map((size) => least(fn, first.add(size), length));
        const [left, right] = [fn.variable(first), fn.variable(middle)];
        fn.for(first, end, STEP, (at) => {
          const [a, b] = [left, right].map((side) => fn.let(source.add(side).loadI32()));
          const takesRight = fn.variable(left.eq(middle));
          fn.if(left.ltU(middle).and(right.ltU(end)), () => takesRight.set(follows(a, b)));
          fn.store(target.add(at), 0, takesRight.select(b, a));
          right.set(right.add(takesRight.mul(STEP)));
          left.set(left.add(takesRight.not().mul(STEP)));
        });
      });
      const merged = fn.let(target);
      target.set(source);
      source.set(merged);
      width.set(width.shl(1));
    });
    fn.return(source);
  },
);

/** Whether they are -0 and 0. */
export function isBelowAsZero(a: Float, b: Float): I32 {
  return a.value
    .bits()
    .eq(-(1n << 63n))
    .and(b.value.bits().isZero());
}

function least(fn: FunctionBuilder, a: I32, b: I32): I32 {
  return fn.let(a.ltU(b).select(a, b));
}
