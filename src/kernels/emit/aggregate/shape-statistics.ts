import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32 } from '../../../wasm/operands.js';
import type { CentralMoments } from '../../library/aggregates/shape-statistics.js';
import type { AggregateEmitter, AggregateEmitters } from '../aggregate-emitter.js';
import { anyOf, fix, type Float, float, unlessNull } from '../datum.js';
import { Floats } from './floats.js';
import { withAnyRows } from './replay.js';

type Moments = CentralMoments<F64>;
type Statistic = (moments: Moments, isSample: boolean) => [value: F64, isNull?: I32];

/** Each takes the steps of its plain definition in the same order, and so rounds as that does. */
export const SHAPE_EMITTERS: AggregateEmitters = {
  skewness: ofMoments(3, ({ count: n, m2, m3 }, isSample) => {
    const plain = m3.div(m2).mul(n.div(m2).sqrt());
    if (!isSample) return [plain, m2.eq(0)];
    return [plain.mul(n.mul(n.sub(1)).sqrt()).div(n.sub(2)), m2.eq(0).or(n.lt(3))];
  }),
  kurtosis: ofMoments(4, ({ count: n, m2, m4 }, isSample) => {
    const plain = m4.div(m2).mul(n.div(m2)).sub(3);
    if (!isSample) return [plain, m2.eq(0)];
    const scaled = plain.mul(n.add(1)).add(6).mul(n.sub(1));
    return [scaled.div(n.sub(2).mul(n.sub(3))), m2.eq(0).or(n.lt(4))];
  }),
  sem: ofMoments(2, ({ count, m2 }) => [m2.sqrt().div(count)]),
};

/** Keeps the moments up to `order`. */
function ofMoments(order: number, statistic: Statistic): AggregateEmitter {
  return (call) => {
    if (call.type.kind !== 'fp64') return undefined;
    return withAnyRows(call, (layout) => {
      const state = new Floats(layout, ['count', 'origin', 'mean', 'm2', 'm3', 'm4']);
      const absorb = (fn: FunctionBuilder, row: I32, b: Moments): void =>
        fn.if(
          state.in(row).count.ne(0),
          () => state.set(fn, row, merged(fn, state.in(row), b, order)),
          () => state.set(fn, row, b),
        );
      return {
        update: ({ fn, row }, [x]) =>
          unlessNull(fn, x.isNull, () => {
            const zero = f64(0);
            absorb(fn, row, { count: f64(1), origin: (x as Float).value, mean: zero, m2: zero, m3: zero, m4: zero });
          }),
        merge: (fn, target, source) => fn.if(state.in(source).count.ne(0), () => absorb(fn, target, state.in(source))),
        finish({ fn }, row) {
          const moments = state.in(row);
          const [value, isNull] = statistic(moments, !call.options.distribution);
          return fix(fn, { ...float(value), isNull: anyOf([moments.count.eq(0), isNull]) });
        },
      };
    });
  };
}

/** Each moment comes before those that it reads, so they can be stored in turn. */
function merged(fn: FunctionBuilder, a: Moments, b: Moments, order: number): Partial<Moments> {
  const count = fn.let(a.count.add(b.count));
  const step = fn.let(b.origin.sub(a.origin).add(b.mean.sub(a.mean)));
  const q = fn.let(b.count.div(count));
  const p = fn.let(f64(1).sub(q));
  const square = fn.let(step.mul(step));
  const spread = fn.let(square.mul(a.count).mul(q));
  const [pp, qq] = [p.mul(p), q.mul(q)];
  const third = spread.mul(p.sub(q)).add(p.mul(b.m2).sub(q.mul(a.m2)).mul(3));
  const fourth = spread.mul(pp.sub(p.mul(q)).add(qq)).add(pp.mul(b.m2).add(qq.mul(a.m2)).mul(6));
  const skew = step.mul(p.mul(b.m3).sub(q.mul(a.m3))).mul(4);
  return {
    ...(order >= 4 && { m4: a.m4.add(b.m4).add(square.mul(fourth)).add(skew) }),
    ...(order >= 3 && { m3: a.m3.add(b.m3).add(step.mul(third)) }),
    m2: a.m2.add(b.m2).add(spread),
    mean: a.mean.add(step.mul(q)),
    count,
  };
}
