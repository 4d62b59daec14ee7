import type { DataType } from '../../../ir/types.js';
import { isInterval, secondDigits } from '../../../values/common-type.js';
import { i32, type I64, i64 } from '../../../wasm/operands.js';
import { partsOfInterval } from '../datetime/interval-parts.js';
import { type Datum, int, type Int } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { magnitude, narrow, rescale } from '../exact.js';
import { buildList } from '../nested/build.js';
import { I64_RANGE } from '../ranges.js';
import { checkedCount } from './elements.js';

export const SERIES_EMITTERS: Emitters = { range: series(false), generate_series: series(true) };

function series(includesEnd: boolean): Emitter {
  return (context, args, { args: types, result }) => {
    const { fn, bailIf } = context;
    const given = args
      .slice(0, 3)
      .map((arg, i) => (isInterval(types[i]) ? ticksIn(context, arg, types[i], types[0]) : (arg as Int).value));
    const [start, end, step = i64(1)] = given.length === 1 ? [i64(0), ...given] : given;
    bailIf(step.isZero());
    const [low, high] = [step.lt(0).select(end, start), step.lt(0).select(start, end)].map((x) => fn.let(x));
    const count = fn.variable(i32(0));
    fn.if(includesEnd ? low.le(high) : low.lt(high), () => {
      const steps = fn.let(high.sub(low).sub(Number(!includesEnd)).divU(magnitude(step)));
      count.set(checkedCount(context, steps.eq(-1).select(steps, steps.add(1))));
    });
    return buildList(context, result, count, (add) =>
      fn.for(i32(0), count, 1, (i) => add(int(start.add(i.toI64U().mul(step)), I64_RANGE))),
    );
  };
}

/** An interval in the units of a timestamp. Months differ in length, and are left to the definition. */
function ticksIn(context: EmitContext, interval: Datum, type: DataType, timestamp: DataType): I64 {
  const { months, units } = partsOfInterval(context, interval, type);
  context.bailIf(narrow(context, months).value.ne(0));
  return context.fn.let(narrow(context, rescale(context, units, secondDigits(timestamp) - secondDigits(type))).value);
}
