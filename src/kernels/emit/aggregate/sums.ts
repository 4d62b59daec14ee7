import { childTypes } from '../../../ir/chunk.js';
import type { AggregateCall } from '../../../ir/relations.js';
import { type DataType, decimalType, isFloat, rangeOf, scaleOf } from '../../../ir/types.js';
import { isInterval } from '../../../values/common-type.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { aggregateById } from '../../aggregate-registry.js';
import { FP64, I64 as COUNT } from '../../parameters.js';
import { counter, exactTotal, floatTotal } from '../accumulators.js';
import type { AggregateEmitters, EmitRows, AggregateContext, LayOut } from '../aggregate-emitter.js';
import { less } from '../compare.js';
import { DatumVariable } from '../datum-variable.js';
import {
  anyOf,
  type Datum,
  exactConstant,
  type Int,
  int,
  toWide,
  isExactDatum,
  reshape,
  shapeOfType,
  unlessNull,
} from '../datum.js';
import { buildStruct } from '../nested/build.js';
import { clamp, I128_RANGE, I64_RANGE } from '../ranges.js';
import { compoundSum } from './compound-sums.js';
import { withAnyRows } from './replay.js';

/** For the calls that the compiler does not make of totals itself: those with options, DISTINCT or unusual types. */
export const SUM_EMITTERS: AggregateEmitters = {
  count: counting,
  regr_count: counting,
  sum: summing,
  sum0: summing,
  avg: summing,
  sum_and_count: (call) => (call.args.length === 1 ? summing(call) : undefined),
};

function counting(call: AggregateCall): LayOut | undefined {
  if (call.type.kind !== 'i64') return undefined;
  return withAnyRows(call, (layout) => {
    const count = counter(layout);
    return {
      update(site, inputs) {
        const isNull = anyOf(call.args.map((_, i) => inputs[i].isNull));
        unlessNull(site.fn, isNull, () => count.update(site, inputs[0]));
      },
      merge: count.merge,
      finish: ({ fn }, row) => count.read(fn, row, () => undefined),
    };
  });
}

function summing(call: AggregateCall): LayOut {
  if (call.type.kind === 'interval_compound') return compoundSum(call);
  return withAnyRows(call, (layout, [shape]) => {
    const exact = isExactDatum(shape) ? exactTotal(layout, shape) : undefined;
    const parts = [exact ?? floatTotal(layout), counter(layout)];
    return {
      update: (site, [value]) =>
        unlessNull(site.fn, value.isNull, () => parts.forEach((part) => part.update(site, value))),
      merge: (fn, target, source) => parts.forEach((part) => part.merge(fn, target, source)),
      finish(context, row) {
        const { fn } = context;
        const isHuge = fn.variable(i32(0));
        const [sum, count] = parts.map((part) => part.read(fn, row, (overflows) => isHuge.set(isHuge.or(overflows))));
        const result = new DatumVariable(fn);
        const ordinary = (): void => finishSum(context, call, sum, count as Int, result);
        const words = exact?.wordsIn(row) ?? [];
        if (words.length < 3) ordinary();
        else fn.rarely(isHuge, () => result.set(context.byDefinition(spread(fn, words, count as Int))), ordinary);
        return result.get();
      },
    };
  });
}

function finishSum(
  context: AggregateContext,
  call: AggregateCall,
  sum: Datum,
  count: Int,
  result: DatumVariable,
): void {
  const { fn } = context;
  const { name } = call.fn;
  const sumType = isExactDatum(sum) ? decimalType(38, scaleOf(call.args[0].type)) : FP64;
  const isNull = fn.let(count.value.isZero());
  const byDefinition = (): void => {
    const takesCount = name === 'avg' || name === 'sum_and_count';
    const args = takesCount ? [sumType, COUNT] : [sumType];
    const definition = name === 'avg' ? aggregateById('avg_of_sums') : call.fn;
    result.set(context.byDefinition((add) => add([{ ...sum, isNull }, count].slice(0, args.length)), args, definition));
  };
  if (name === 'avg' && isInterval(call.type) && isExactDatum(sum)) {
    const { low, high } = toWide(sum);
    const mean = { ...int(low.div(isNull.select(i64(1), count.value)), clamp(rangeOf(call.type)!, I64_RANGE)), isNull };
    return fn.rarely(high.ne(low.shr(63)), byDefinition, () => result.set(mean));
  }
  const target = name === 'sum_and_count' ? childTypes(call.type)[0] : call.type;
  const misfits = name === 'avg' ? undefined : misfit(fn, sum, sumType, target);
  if (!misfits) return byDefinition();
  fn.rarely(misfits, byDefinition, () => {
    const value = reshape(fn, sum, shapeOfType(target));
    if (name === 'sum_and_count') result.set(buildStruct(context, call.type, [value, count]));
    else result.set({ ...value, isNull: name === 'sum' ? isNull : undefined });
  });
}

/** Where a sum is not a value of `target` as it stands. Nothing if it never is. */
function misfit(fn: FunctionBuilder, sum: Datum, type: DataType, target: DataType): I32 | undefined {
  if (isFloat(type)) return target.kind === 'fp64' ? i32(0) : undefined;
  if (!rangeOf(target) || scaleOf(target) !== scaleOf(type)) return undefined;
  const { min, max } = rangeOf(target)!;
  return less(fn, sum, exactConstant(min), 'total').or(less(fn, exactConstant(max), sum, 'total'));
}

/** `count` values of 128 bits that add up to a sum of 192. */
function spread(fn: FunctionBuilder, words: readonly I64[], count: Int): EmitRows {
  return (add) => {
    const [low, high, top] = words.map((word) => fn.variable(word));
    const remaining = fn.variable(count.value);
    fn.while(remaining.gt(0), () => {
      // Each takes all of the lowest word, and as much of the rest as it can hold.
      const taken = fn.let(top.eq(high.shr(63)).select(high, top.shr(63).xor(2n ** 63n - 1n)));
      add([{ form: 'wide', low, high: taken, range: I128_RANGE }]);
      top.set(top.sub(taken.shr(63)).sub(high.ltU(taken).toI64U()));
      high.set(high.sub(taken));
      low.set(i64(0));
      remaining.set(remaining.sub(1));
    });
  };
}
