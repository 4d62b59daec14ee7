import type { AggregateCall } from '../../../ir/relations.js';
import { powerOfTen, scaleOf } from '../../../ir/types.js';
import { toInteger } from '../../../ir/values.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32 } from '../../../wasm/operands.js';
import { blends } from '../../aggregate/interpolation.js';
import { MOST_BINS } from '../../aggregate/order-statistics.js';
import { fractionsOf, interpolationOf } from '../../aggregate/statistics.js';
import type { AggregateEmitters, AggregateContext, LayOut } from '../aggregate-emitter.js';
import { DatumVariable } from '../datum-variable.js';
import { type Datum, type Exact, float, toWide } from '../datum.js';
import { buildList } from '../nested/build.js';
import { type CallRows, fromRows } from './call-rows.js';
import { LARGEST_EXACT_POWER } from './median.js';
import { type RankedValues, rankedValues } from './ranked-values.js';
import type { Run } from './records.js';

export const QUANTILE_EMITTERS: AggregateEmitters = {
  quantile: binBoundaries,
  quantiles: (call) =>
    rankedValues(
      call,
      (context, values) => atFractions(context, values, call),
      (value) => (value.form === 'float' ? value.value.ne(value.value) : undefined),
    ),
};

/** For more, one sort is quicker than a selection for each. */
const MOST_SELECTED = 12;
const SAFE = 2n ** 53n;

function atFractions(context: AggregateContext, values: RankedValues, call: AggregateCall): Datum {
  const { fn, data } = context;
  const [fractions, interpolation, scale] = [
    fractionsOf(call.options),
    interpolationOf(call.options),
    scaleOf(call.args[0].type),
  ];
  const isDoubtful = fn.variable(i32(0));
  const toFloat = (value: Datum): F64 => {
    if (value.form === 'float') return value.value;
    const { low, high } = toWide(value as Exact);
    const isInexact = scale > LARGEST_EXACT_POWER ? i32(1) : scale > 0 ? low.lt(-SAFE).or(low.gt(SAFE)) : i32(0);
    isDoubtful.set(isDoubtful.or(isInexact).or(high.ne(low.shr(63))));
    return fn.let(low.toF64().div(Number(powerOfTen(scale))));
  };
  const at = fractions.length > MOST_SELECTED ? values.sort() : values.at;
  const quantile = (fraction: F64): Datum => {
    const position = fn.let(fraction.mul(values.count.sub(1).toF64()));
    const [below, excess] = [fn.let(position.toI64().toI32()), fn.let(position.sub(position.floor()))];
    if (blends(interpolation)) {
      const [low, high] = at(below, excess.gt(0)).map(toFloat);
      return float(between(fn, low, high, interpolation === 'LINEAR' ? excess : f64(0.5)));
    }
    const rounded = { LOWER: position, HIGHER: position.ceil() }[interpolation as string] ?? position.nearest();
    return at(rounded.toI64().toI32(), i32(0))[0];
  };
  const table = data.add(Float64Array.from(fractions));
  const list = buildList(context, call.type, i32(fractions.length), (add) =>
    fn.for(i32(0), i32(8 * fractions.length), 8, (index) => {
      const element = new DatumVariable(fn);
      fn.if(
        values.count,
        () => element.set(quantile(index.loadF64(table))),
        () => element.setNull(),
      );
      add(element.get());
    }),
  );
  const result = new DatumVariable(fn);
  fn.rarely(
    isDoubtful,
    () => result.set(context.byDefinition((add) => values.each((value) => add([value])))),
    () => result.set(list),
  );
  return result.get();
}

/** The point `share` of the way from `low` to `high`, also where their distance overflows. */
export function between(fn: FunctionBuilder, low: F64, high: F64, share: F64): F64 {
  const distance = fn.let(high.sub(low));
  const weighted = low.mul(f64(1).sub(share)).add(high.mul(share));
  return fn.let(
    low.eq(high).select(
      low,
      distance
        .abs()
        .lt(Infinity)
        .select(low.add(distance.mul(share)), weighted),
    ),
  );
}

function binBoundaries(call: AggregateCall): LayOut | undefined {
  const [first] = call.args;
  const bins = first.kind === 'literal' ? toInteger(first.value ?? 0) : 0n;
  if (bins < 1n || bins > MOST_BINS) return undefined;
  return fromRows(call, (context, rows, run) =>
    context.byDefinition((add) => aroundBoundaries(context.fn, rows, run, Number(bins), add)),
  );
}

/**
 * The plain definition interpolates exactly, and needs only the rows at the boundaries. Leaving out the same even
 * number of rows from each bin changes neither where a boundary lies between two rows, nor which of them is the even one.
 */
function aroundBoundaries(
  fn: FunctionBuilder,
  rows: CallRows,
  run: Run,
  bins: number,
  add: (args: Datum[]) => void,
): void {
  fn.block((done) => {
    fn.jumpIf(run.start.eq(run.end), done);
    rows.each(fn, run, (args) => args[1].isNull && fn.if(args[1].isNull, () => [add(args), fn.jump(done)]));
    const span = fn.let(rows.count(run).sub(1));
    const skipped = fn.let(
      span.ltU(2 * bins).select(
        i32(0),
        span
          .divU(2 * bins)
          .sub(1)
          .shl(1),
      ),
    );
    const shortSpan = fn.let(span.sub(skipped.mul(bins)));
    const boundary = (bin: I32): I32 => bin.toI64U().mul(shortSpan.toI64U()).divU(bins).toI32();
    fn.for(i32(0), i32(bins + 1), 1, (bin) =>
      fn.for(boundary(bin), bin.eq(bins).select(shortSpan.add(1), boundary(bin.add(1))), 1, (index) =>
        add(rows.argumentsAt(fn, fn.let(run.start.add(index.add(bin.mul(skipped)).mul(rows.width))))),
      ),
    );
  });
}
