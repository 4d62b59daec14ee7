import { childTypes } from '../../../ir/chunk.js';
import type { AggregateCall } from '../../../ir/relations.js';
import { INTEGER_RANGES, rangeOf, sameType } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { f64 } from '../../../wasm/operands.js';
import type { AggregateContext, AggregateEmitters } from '../aggregate-emitter.js';
import { convertFloat } from '../arithmetic.js';
import { less } from '../compare.js';
import { DatumVariable } from '../datum-variable.js';
import { type Datum, type Float, float, type Int, int } from '../datum.js';
import { callMath } from '../math/math-imports.js';
import { buildList, buildStruct } from '../nested/build.js';
import { I64_RANGE } from '../ranges.js';
import type { CallRows } from './call-rows.js';
import { counted, FREQUENCY, withFrequencies } from './mode.js';
import { between } from './quantiles.js';
import { type RankedValues, rankedValues } from './ranked-values.js';
import { type Run, withWorkspace } from './records.js';
import { rankingOf } from './selection.js';
import { sortRecords } from './sort-records.js';

/** The sum of two deviations of such decimals fits 64 bits. */
const MOST_DIGITS = 18;

export const DISPERSION_EMITTERS: AggregateEmitters = {
  entropy: (call) => counted(call, entropy),
  histogram: (call) => counted(call, (context, rows, run) => histogram(context, rows, run, call)),
  mad(call) {
    const [{ type }] = call.args;
    if (!sameType(type, call.type) || (type.kind === 'decimal' && type.precision > MOST_DIGITS)) return undefined;
    return rankedValues(call, (context, values) => medianDeviation(context, values, call));
  },
};

function entropy(context: AggregateContext, rows: CallRows, run: Run): Datum {
  const { fn } = context;
  const [total, sum] = [fn.let(rows.count(run).toF64()), fn.variable(f64(0))];
  return withFrequencies(context, rows, run, ({ start, end }) => {
    fn.for(start, end, FREQUENCY.bytes, (entry) => {
      const count = fn.let(entry.loadI32(FREQUENCY.count).toF64());
      sum.set(sum.add(count.div(total).mul(callMath(fn, 'log2', total.div(count)))));
    });
    return float(sum);
  });
}

function histogram(context: AggregateContext, rows: CallRows, run: Run, { type }: AggregateCall): Datum {
  const { fn } = context;
  return withFrequencies(context, rows, run, ({ start, end }, valueOf) => {
    sortRecords(context, { start, end }, FREQUENCY.bytes, (a, b) => less(fn, valueOf(a), valueOf(b), 'total'));
    const map = buildList(context, type, end.sub(start).divU(FREQUENCY.bytes), (add) =>
      fn.for(start, end, FREQUENCY.bytes, (entry) => {
        const times = int(entry.loadI32(FREQUENCY.count).toI64U(), INTEGER_RANGES.u32);
        add(buildStruct(context, childTypes(type)[0], [valueOf(entry), times]));
      }),
    );
    return { ...map, isNull: fn.let(start.eq(end)) };
  });
}

function medianDeviation(context: AggregateContext, values: RankedValues, { type }: AggregateCall): Datum {
  const { fn } = context;
  const { count } = values;
  const result = new DatumVariable(fn);
  const ofSome = (): void => {
    const [below, isEven] = [fn.let(count.sub(1).shrU(1)), fn.let(count.and(1).isZero())];
    const centre = midpoint(fn, values.at(below, isEven));
    const { width, store, load, select } = rankingOf(centre);
    withWorkspace(context, count.mul(width), (start) => {
      const end = fn.variable(start);
      values.each((value) => {
        store(fn, end, deviation(fn, value, centre));
        end.set(end.add(width));
      });
      const lower = fn.let(start.add(below.mul(width)));
      const higher = fn.let(lower.add(isEven.mul(width)));
      fn.call(select, start, end, lower);
      fn.if(isEven, () => fn.call(select, higher, end, higher));
      const middle = midpoint(fn, [load(fn, lower), load(fn, higher)]);
      result.set(middle.form === 'float' ? convertFloat(middle.value, type) : int(middle.value, rangeOf(type)!));
    });
  };
  fn.if(count, ofSome, () => result.setNull());
  return result.get();
}

function midpoint(fn: FunctionBuilder, [low, high]: readonly Datum[]): Float | Int {
  if (low.form === 'float') return float(between(fn, low.value, (high as Float).value, f64(0.5)));
  return int(fn.let((low as Int).value.add((high as Int).value).div(2)), I64_RANGE);
}

function deviation(fn: FunctionBuilder, value: Datum, centre: Float | Int): Datum {
  if (centre.form === 'float') return float(fn.let((value as Float).value.sub(centre.value).abs()));
  const [a, b] = [(value as Int).value, centre.value];
  return int(a.lt(b).select(b.sub(a), a.sub(b)), I64_RANGE);
}
