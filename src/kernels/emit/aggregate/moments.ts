import type { AggregateCall } from '../../../ir/relations.js';
import { isFloat } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32 } from '../../../wasm/operands.js';
import type { PairSpread } from '../../aggregate/correlation.js';
import { ddofOf, isRoot } from '../../aggregate/moments.js';
import type { AggregateEmitters, EmittedAggregate, LayOut } from '../aggregate-emitter.js';
import { anyOf, type Datum, fix, type Float, float, unlessNull } from '../datum.js';
import type { RowLayout } from '../fields.js';
import { Floats } from './floats.js';
import { withAnyRows } from './replay.js';

/** Each takes the steps of its plain definition in the same order, and so rounds as that does. */
export const MOMENT_EMITTERS: AggregateEmitters = {
  variance: spread,
  std_dev: spread,
  variance_ddof: spread,
  stddev_ddof: spread,
  corr: (call) =>
    isUnrounded(call)
      ? withAnyRows(call, (layout) => coMoments(layout, (fn, spread) => correlation(fn, spread, call)))
      : undefined,
};

function isUnrounded({ args, options, type }: AggregateCall): boolean {
  return isFloat(args[0].type) && type.kind === 'fp64' && !options.rounding;
}

function spread(call: AggregateCall): LayOut | undefined {
  if (!isUnrounded(call)) return undefined;
  const ddof = ddofOf(call);
  return withAnyRows(call, (layout) => {
    const state = new Floats(layout, ['count', 'origin', 'mean', 'deviations']);
    return {
      update: ({ fn, row }, [input]) =>
        unlessNull(fn, input.isNull, () => {
          const [{ count, origin, mean, deviations }, { value }] = [state.in(row), input as Float];
          fn.rarely(count.eq(0), () => state.set(fn, row, { origin: value }));
          const x = fn.let(value.sub(origin));
          const [step, seen] = [fn.let(x.sub(mean)), fn.let(count.add(1))];
          const moved = fn.let(mean.add(step.div(seen)));
          state.set(fn, row, { count: seen, mean: moved, deviations: deviations.add(step.mul(x.sub(moved))) });
        }),
      merge(fn, target, source) {
        const [a, b] = [state.in(target), state.in(source)];
        const combine = (): void => {
          const count = fn.let(a.count.add(b.count));
          const step = fn.let(b.origin.sub(a.origin).add(b.mean.sub(a.mean)));
          const share = fn.let(b.count.div(count));
          const deviations = a.deviations.add(b.deviations).add(step.mul(step).mul(a.count).mul(share));
          state.set(fn, target, { deviations, mean: a.mean.add(step.mul(share)), count });
        };
        fn.if(b.count.ne(0), () => fn.if(a.count.ne(0), combine, () => state.set(fn, target, b)));
      },
      finish({ fn }, row) {
        const { count, deviations } = state.in(row);
        const variance = deviations.div(count.sub(ddof));
        return fix(fn, { ...float(isRoot(call) ? variance.sqrt() : variance), isNull: count.le(ddof) });
      },
    };
  });
}

function correlation(
  fn: FunctionBuilder,
  { meanX, meanY, xx, xy, yy }: PairSpread<F64>,
  { options }: AggregateCall,
): Datum {
  const product = fn.let(xx.mul(yy));
  const isNormal = product.lt(Infinity).and(product.gt(1e-300));
  const ratio = fn.let(xy.div(isNormal.select(product.sqrt(), xx.sqrt().mul(yy.sqrt()))));
  const isNull = anyOf([
    options.on_constant ? xx.eq(0).or(yy.eq(0)) : undefined,
    options.on_nan ? meanX.ne(meanX).xor(meanY.ne(meanY)) : undefined,
  ]);
  return { ...float(ratio.abs().gt(1).select(f64(1).withSignOf(ratio), ratio)), isNull };
}

/** A statistic of the pairs without a null. It is null without any. */
export function coMoments(
  layout: RowLayout,
  statistic: (fn: FunctionBuilder, spread: PairSpread<F64>) => Datum,
): EmittedAggregate {
  const state = new Floats(layout, ['count', 'originX', 'originY', 'meanX', 'meanY', 'xx', 'xy', 'yy']);
  const absorb = (fn: FunctionBuilder, row: I32, b: ReturnType<typeof state.in>): void => {
    const a = state.in(row);
    const combine = (): void => {
      const stepX = fn.let(b.originX.sub(a.originX).add(b.meanX.sub(a.meanX)));
      const stepY = fn.let(b.originY.sub(a.originY).add(b.meanY.sub(a.meanY)));
      const count = fn.let(a.count.add(b.count));
      const share = fn.let(b.count.div(count));
      const weight = fn.let(a.count.mul(share));
      state.set(fn, row, {
        xx: a.xx.add(b.xx.add(stepX.mul(stepX).mul(weight))),
        xy: a.xy.add(b.xy.add(stepX.mul(stepY).mul(weight))),
        yy: a.yy.add(b.yy.add(stepY.mul(stepY).mul(weight))),
        meanX: a.meanX.add(stepX.mul(share)),
        meanY: a.meanY.add(stepY.mul(share)),
        count,
      });
    };
    fn.if(a.count.ne(0), combine, () => state.set(fn, row, b));
  };
  return {
    update({ fn, row }, [x, y]) {
      const [originX, originY, zero] = [(x as Float).value, (y as Float).value, f64(0)];
      const pair = { count: f64(1), originX, originY, meanX: zero, meanY: zero, xx: zero, xy: zero, yy: zero };
      unlessNull(fn, anyOf([x.isNull, y.isNull]), () => absorb(fn, row, pair));
    },
    merge: (fn, target, source) => fn.if(state.in(source).count.ne(0), () => absorb(fn, target, state.in(source))),
    finish({ fn }, row) {
      const { count, originX, originY, meanX, meanY, xx, xy, yy } = state.in(row);
      const [x, y] = [originX.sub(originX), originY.sub(originY)];
      const result = statistic(fn, {
        count,
        meanX: originX.add(meanX),
        meanY: originY.add(meanY),
        xx: xx.add(x),
        xy: xy.add(x).add(y),
        yy: yy.add(y),
      });
      return fix(fn, { ...result, isNull: anyOf([count.eq(0), result.isNull]) });
    },
  };
}
