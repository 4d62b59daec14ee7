import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import type { I32 } from '../../../wasm/operands.js';
import type { AggregateContext } from '../aggregate-emitter.js';
import { copyRecord, type Run, withWorkspace } from './records.js';

/** Whether the record at one address belongs strictly before that at another. */
export type Precedes = (a: I32, b: I32) => I32;

/** A stable merge sort of the stretches that ascend already, so records from a few threads take a pass or two. */
export function sortRecords(context: AggregateContext, { start, end }: Run, width: number, precedes: Precedes): void {
  const { fn } = context;
  const length = fn.let(end.sub(start));
  const stretchEnd = (first: I32, limit: I32): I32 => {
    const at = fn.variable(first.ltU(limit).select(first.add(width), limit));
    fn.while(at.ltU(limit), (descends) => {
      fn.jumpIf(precedes(at, fn.let(at.sub(width))), descends);
      at.set(at.add(width));
    });
    return fn.let(at);
  };
  fn.if(length.gtU(width), () =>
    withWorkspace(context, length, (spare) => {
      const [from, to] = [fn.variable(start), fn.variable(spare)];
      fn.block((sorted) =>
        fn.loop((nextPass) => {
          const [left, limit, merges] = [fn.variable(from), fn.let(from.add(length)), fn.variable(length.and(0))];
          fn.while(left.ltU(limit), () => {
            const middle = stretchEnd(left, limit);
            fn.jumpIf(middle.sub(left).eq(length), sorted);
            const right = { start: middle, end: stretchEnd(middle, limit) };
            mergeRuns(fn, { start: left, end: middle }, right, to.add(left.sub(from)), width, precedes);
            left.set(right.end);
            merges.set(merges.add(1));
          });
          const written = fn.let(to);
          to.set(from);
          from.set(written);
          fn.jumpIf(merges.gtU(1), nextPass);
        }),
      );
      fn.if(from.ne(start), () =>
        fn.for(start, end, width, (at) => copyRecord(fn, at, spare.add(at.sub(start)), width)),
      );
    }),
  );
}

function mergeRuns(fn: FunctionBuilder, left: Run, right: Run, target: I32, width: number, precedes: Precedes): void {
  const [a, b, out] = [left.start, right.start, target].map((address) => fn.variable(address));
  const take = (record: I32): void => {
    copyRecord(fn, out, record, width);
    out.set(out.add(width));
  };
  fn.while(a.ltU(left.end).and(b.ltU(right.end)), () => {
    const takesRight = fn.let(precedes(b, a));
    take(fn.let(takesRight.select(b, a)));
    b.set(b.add(takesRight.mul(width)));
    a.set(a.add(takesRight.not().mul(width)));
  });
  fn.for(a, left.end, width, take);
  fn.for(b, right.end, width, take);
}
