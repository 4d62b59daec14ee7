import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { i32, type I64, i64 } from '../../../wasm/operands.js';
import { type Datum, type Int, nested, type Nested } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { magnitude } from '../exact.js';
import { buildList } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import { elementOf } from '../vectors.js';
import { elementsOf } from './elements.js';

export const SLICE_EMITTERS: Emitters = {
  list_extract({ fn }, [input, position]) {
    const list = input as Nested;
    const offset = offsetOf(fn, position, list);
    return nullOr(fn, offset.geU(list.length.toI64U()), () => elementOf(fn, list, offset.toI32()));
  },

  list_slice(context, args, { args: [type], result }) {
    const [{ fn, bailIf }, list] = [context, args[0] as Nested];
    const length = list.length.toI64U();
    const [start, end] = [offsetOf(fn, args[1], list), offsetOf(fn, args[2], list)];
    const [first, last] = [
      fn.let(start.lt(0).select(i64(0), start)),
      fn.let(end.lt(length).select(end, length.sub(1))),
    ];
    if (args.length === 3) {
      const isEmpty = fn.let(last.lt(first));
      const [skipped, count] = [first, last.sub(first).add(1)].map((x) => fn.let(isEmpty.select(i32(0), x.toI32())));
      return nested(result, list.vectors, fn.let(list.start.add(skipped)), count);
    }
    const step = (args[3] as Int).value;
    bailIf(step.isZero());
    const distance = fn.let(step.lt(0).select(first.sub(last), last.sub(first)));
    const isEmpty = first.ge(length).or(last.lt(0)).or(distance.lt(0));
    const count = fn.let(isEmpty.select(i32(0), distance.divU(magnitude(step)).toI32().add(1)));
    const { at } = elementsOf(fn, list, type);
    return buildList(context, result, count, (add) =>
      fn.for(i32(0), count, 1, (i) => add(at(first.toI32().add(i.mul(step.toI32()))))),
    );
  },

  list_reverse(context, [list], { args: [type], result }) {
    const { length, at } = elementsOf(context.fn, list, type);
    return buildList(context, result, length, (add) =>
      context.fn.for(i32(0), length, 1, (i) => add(at(length.sub(i).sub(1)))),
    );
  },
};

function offsetOf(fn: FunctionBuilder, position: Datum, { length }: Nested): I64 {
  const { value } = position as Int;
  return fn.let(value.add(value.lt(0).select(length.toI64U(), i64(-1))));
}
