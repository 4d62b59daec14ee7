import type { AggregateCall } from '../../../ir/relations.js';
import { sameType } from '../../../ir/types.js';
import { isComposite } from '../../../ir/value-bytes.js';
import type { Value } from '../../../ir/values.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, type I64 } from '../../../wasm/operands.js';
import { isFraction, MILLION, SAFE } from '../../library/aggregates/settings.js';
import type { AggregateContext, AggregateEmitter, AggregateEmitters } from '../aggregate-emitter.js';
import { convertFloat } from '../arithmetic.js';
import { DatumVariable } from '../datum-variable.js';
import { constant, type Datum, type Exact, type Float, int, toWide } from '../datum.js';
import { buildList } from '../nested/build.js';
import { clamp, I64_RANGE } from '../ranges.js';
import { between } from './quantiles.js';
import { rankedValues } from './ranked-values.js';

/** A group's values, in the order that the fraction's sign asks for. */
interface Ranks {
  readonly fn: FunctionBuilder;
  readonly count: F64;
  /** The value at a rank, and that at the same or the next rank. */
  at(rank: I32, takesNext: I32): readonly Datum[];
  /** Leaves the whole group to the plain definition. */
  doubtIf(condition: I32): void;
}

type Quantile = (ranks: Ranks, fraction: F64, call: AggregateCall) => Datum;

export const FRACTION_EMITTERS: AggregateEmitters = {
  quantile_cont: atFractions(interpolated),
  quantile_disc: atFractions(discrete),
};

/** For more, one sort is quicker than a selection for each. */
const MOST_SELECTED = 12;

function atFractions(quantile: Quantile): AggregateEmitter {
  return (call) => {
    const [value, given] = call.args;
    if (given.kind !== 'literal' || isComposite(value.type)) return undefined;
    const isList = given.type.kind === 'list';
    const fractions = Array.isArray(given.value) ? (given.value as Value[]) : [given.value];
    if (!fractions.every(isFraction) || !(isList || sameType(value.type, call.type))) return undefined;
    return rankedValues({ ...call, args: [value] }, (context, values) => {
      const { fn, data } = context;
      const isDoubtful = fn.variable(i32(0));
      const ascending = fractions.length > MOST_SELECTED ? values.sort() : values.at;
      const one = (fraction: F64): Datum => {
        const descends = fn.let(fraction.lt(0));
        const at: Ranks['at'] = (rank, takesNext) => {
          const pair = ascending(descends.select(values.count.sub(1).sub(rank).sub(takesNext), rank), takesNext);
          return fractions.some((each) => each < 0) ? swappedIf(fn, descends, pair) : pair;
        };
        const doubtIf = (condition: I32): void => isDoubtful.set(isDoubtful.or(condition));
        return quantile({ fn, count: values.count.toF64(), at, doubtIf }, fraction.abs(), call);
      };
      const result = new DatumVariable(fn);
      const ofSome = (): void => {
        result.set(isList ? eachFraction(context, call, fractions, one) : one(f64(fractions[0])));
        const settings = constant(given.value, given.type, data);
        fn.rarely(isDoubtful, () => result.set(context.byDefinition((add) => values.each((x) => add([x, settings])))));
      };
      fn.if(values.count, ofSome, () => result.setNull());
      return result.get();
    });
  };
}

function eachFraction(
  context: AggregateContext,
  { type }: AggregateCall,
  fractions: readonly number[],
  quantile: (fraction: F64) => Datum,
): Datum {
  const table = context.data.add(Float64Array.from(fractions));
  return buildList(context, type, i32(fractions.length), (add) =>
    context.fn.for(i32(0), i32(8 * fractions.length), 8, (index) => add(quantile(index.loadF64(table)))),
  );
}

function swappedIf(fn: FunctionBuilder, condition: I32, pair: readonly Datum[]): Datum[] {
  return pair.map((value, i) => {
    const chosen = new DatumVariable(fn);
    fn.if(
      condition,
      () => chosen.set(pair[1 - i]),
      () => chosen.set(value),
    );
    return chosen.get();
  });
}

function discrete({ fn, count, at }: Ranks, fraction: F64): Datum {
  const reached = fn.let(
    count
      .sub(count.sub(count.mul(fraction)).floor())
      .toI64()
      .toI32(),
  );
  return at(reached.sub(reached.ne(0)), i32(0))[0];
}

function interpolated(ranks: Ranks, fraction: F64, { args: [{ type }], options }: AggregateCall): Datum {
  const { fn, count, at } = ranks;
  const position = fn.let(fraction.mul(count.sub(1)));
  const excess = fn.let(position.sub(position.floor()));
  const [low, high] = at(fn.let(position.toI64().toI32()), excess.gt(0));
  const share = fn.let(options.weight ? excess.mul(MILLION).floor().div(MILLION) : excess);
  if (low.form !== 'float') return betweenExact(ranks, low as Exact, high as Exact, share, type.kind === 'decimal');
  const [a, b] = [low.value, (high as Float).value];
  const blend = options.weight ? a.add(b.sub(a).mul(share)) : between(fn, a, b, share);
  return convertFloat(fn.let(excess.gt(0).select(blend, a)), type);
}

function betweenExact({ fn, doubtIf }: Ranks, low: Exact, high: Exact, share: F64, isDecimal: boolean): Datum {
  const [a, b] = [low, high].map((value) => toWide(value).low);
  const isLarge = (x: I64): I32 => x.lt(-SAFE).or(x.gt(SAFE));
  for (const value of [low, high].map(toWide)) doubtIf(value.high.ne(value.low.shr(63)));
  doubtIf(
    isDecimal
      ? isLarge(a).or(isLarge(b))
      : b
          .toF64()
          .sub(a.toF64())
          .abs()
          .gt(Number(SAFE / 2n)),
  );
  const step = b.sub(a).toF64().mul(share);
  const value = isDecimal ? a.toF64().add(step).toI64() : a.add(step.add(0.5).floor().toI64());
  return int(fn.let(value), clamp(low.range, I64_RANGE));
}
