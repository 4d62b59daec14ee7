import { i32, i64 } from '../../../wasm/operands.js';
import { int, type Int } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { magnitude } from '../exact.js';
import { buildList } from '../nested/build.js';
import { I64_RANGE } from '../ranges.js';
import { checkedCount } from './elements.js';

export const SERIES_EMITTERS: Emitters = { range: series(false), generate_series: series(true) };

function series(includesEnd: boolean): Emitter {
  return (context, args, { args: [type], result }) => {
    if (type.kind !== 'i64') return undefined;
    const { fn, bailIf } = context;
    const given = args.map((arg) => (arg as Int).value);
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
