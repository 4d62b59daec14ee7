import type { AggregateCall } from '../../../ir/relations.js';
import { isFloat } from '../../../ir/types.js';
import { routine } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32 } from '../../../wasm/operands.js';
import { areDigestSettings, DEFAULT_CENTROIDS } from '../../library/aggregates/settings.js';
import type { AggregateContext, AggregateEmitters, LayOut } from '../aggregate-emitter.js';
import { convertFloat } from '../arithmetic.js';
import { DatumVariable } from '../datum-variable.js';
import { anyOf, type Datum, type Float, float, unlessNull } from '../datum.js';
import { CallRows } from './call-rows.js';
import { rankedValues } from './ranked-values.js';
import { withWorkspace } from './records.js';

/** Each takes the steps of its plain definition in the same order, and so rounds as that does. */
export const APPROXIMATE_QUANTILE_EMITTERS: AggregateEmitters = {
  approx_quantile(call) {
    const settings = settingsOf(call, 1);
    if (!settings) return undefined;
    return rankedValues({ ...call, args: [call.args[0]] }, (context, { count, sort }) => {
      const at = sort();
      const pointAt: Points['at'] = (index) => [(at(index, i32(0))[0] as Float).value.add(0), f64(1)];
      return estimate(context, { count, total: count.toF64(), at: pointAt }, settings, call);
    });
  },
  approx_weighted_quantile: weighted,
};

interface Settings {
  readonly fraction: number;
  readonly size: number;
}

/** Values in ascending order, with their weights. */
interface Points {
  readonly count: I32;
  readonly total: F64;
  at(index: I32): readonly [F64, F64];
}

const CENTROID = { mean: 0, weight: 8, bytes: 16 } as const;
const MOST_CENTROIDS = 2 ** 24;

function settingsOf({ args, type }: AggregateCall, width: number): Settings | undefined {
  const given = args.slice(width).map((arg) => (arg.kind === 'literal' ? arg.value : null));
  const [fraction, size = DEFAULT_CENTROIDS] = given;
  if (!isFloat(type) || !areDigestSettings(fraction, size) || Number(size) > MOST_CENTROIDS) return undefined;
  return { fraction: fraction as number, size: Number(size) };
}

function weighted(call: AggregateCall): LayOut | undefined {
  const settings = settingsOf(call, 2);
  if (!settings || call.distinct || call.sorts.length > 0) return undefined;
  const sorts = [{ expression: call.args[0], descending: false, nullsFirst: false }];
  // The weight comes first, as the rows keep no literal after that, and the value is their sort key.
  const stored = ([value, weight]: readonly Datum[]): Datum[] => [weight, value].map((x) => float((x as Float).value));
  return (layout, shapes) => {
    const rows = new CallRows(layout, stored(shapes), { ...call, args: [call.args[1]], sorts }, { isOrdered: true });
    return {
      update(site, inputs) {
        const isLeftOut = anyOf([inputs[0].isNull, inputs[1].isNull, (inputs[1] as Float).value.gt(0).not()]);
        unlessNull(site.fn, isLeftOut, () => rows.add(site, stored(inputs)));
      },
      merge: (fn, target, source) => rows.merge(fn, target, source),
      finish: (context, row) =>
        rows.read(context, row, (run) => {
          const { fn } = context;
          const total = fn.variable(f64(0));
          rows.each(fn, run, ([weight]) => total.set(total.add((weight as Float).value)));
          const at: Points['at'] = (index) => {
            const record = fn.let(run.start.add(index.mul(rows.width)));
            const [[weight], value] = [rows.argumentsAt(fn, record), rows.keyAt(fn, record, 0)];
            return [(value as Float).value.add(0), (weight as Float).value];
          };
          return estimate(context, { count: fn.let(rows.count(run)), total, at }, settings, call);
        }),
    };
  };
}

function estimate(context: AggregateContext, points: Points, settings: Settings, { type }: AggregateCall): Datum {
  const { fn } = context;
  const { count, total, at } = points;
  const { fraction, size } = settings;
  const ofSome = (): F64 => {
    const [least, greatest] = [i32(0), count.sub(1)].map((index) => fn.let(at(index)[0]));
    if (fraction === 0 || fraction === 1) return fraction === 0 ? least : greatest;
    return withWorkspace(context, count.ltU(size).select(count, i32(size)).mul(CENTROID.bytes), (start) => {
      const last = summarise(context, points, size, start).sub(CENTROID.bytes);
      return fn.call(valueAtRank, start, last, total.mul(fraction), least, greatest)[0];
    });
  };
  const result = new DatumVariable(fn);
  fn.if(
    count,
    () => result.set(convertFloat(ofSome(), type)),
    () => result.setNull(),
  );
  return result.get();
}

/** Writes the centroids, and gives their end. */
function summarise({ fn }: AggregateContext, { count, total, at }: Points, size: number, start: I32): I32 {
  const [end, index, passed] = [fn.variable(start), fn.variable(i32(0)), fn.variable(f64(0))];
  fn.while(index.ltU(count), () => {
    const k = fn.let(end.sub(start).divU(CENTROID.bytes).add(1).toF64().div(size));
    const rest = f64(1).sub(k);
    const share = k.lt(0.5).select(k.mul(2).mul(k), f64(1).sub(rest.mul(2).mul(rest)));
    const limit = fn.let(k.ge(1).select(f64(Infinity), share.mul(total)));
    const [sum, weight, first] = [fn.variable(f64(0)), fn.variable(f64(0)), fn.let(index.add(0))];
    fn.while(index.ltU(count), (isFull) => {
      const [value, own] = at(index);
      fn.jumpIf(index.ne(first).and(passed.add(own).le(limit).not()), isFull);
      sum.set(sum.add(value.mul(own)));
      weight.set(weight.add(own));
      passed.set(passed.add(own));
      index.set(index.add(1));
    });
    fn.store(end, CENTROID.mean, sum.div(weight));
    fn.store(end, CENTROID.weight, weight);
    end.set(end.add(CENTROID.bytes));
  });
  return end;
}

const valueAtRank = routine(
  'centroidValueAtRank',
  ['i32', 'i32', 'f64', 'f64', 'f64'],
  ['f64'],
  (fn, [first, last, rank, least, greatest]) => {
    const [at, before] = [fn.variable(first), fn.variable(f64(0))];
    const weight = at.loadF64(CENTROID.weight);
    fn.while(at.ltU(last).and(rank.ge(before.add(weight))), () => {
      before.set(before.add(weight));
      at.set(at.add(CENTROID.bytes));
    });
    const [isFirst, isLast] = [at.eq(first), at.eq(last)];
    const previous = fn.let(isFirst.select(at, at.sub(CENTROID.bytes)).loadF64(CENTROID.mean));
    const next = fn.let(isLast.select(at, at.add(CENTROID.bytes)).loadF64(CENTROID.mean));
    const slope = first.eq(last).select(f64(0), next.sub(previous).div(isFirst.or(isLast).select(f64(1), f64(2))));
    const value = fn.let(at.loadF64(CENTROID.mean).add(rank.sub(before).div(weight).sub(0.5).mul(slope)));
    const [low, high] = [fn.let(isFirst.select(least, previous)), fn.let(isLast.select(greatest, next))];
    fn.return(low.le(high).select(value.lt(low).select(low, value.gt(high).select(high, value)), value));
  },
);
