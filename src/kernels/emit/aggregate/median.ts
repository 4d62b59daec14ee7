import type { AggregateCall } from '../../../ir/relations.js';
import { contains, isExact, isNumeric, rangeOf, scaleOf } from '../../../ir/types.js';
import { isComposite } from '../../../ir/value-bytes.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import type { AggregateEmitters, AggregateContext } from '../aggregate-emitter.js';
import { DatumVariable } from '../datum-variable.js';
import { type Datum, float, type Int, int } from '../datum.js';
import { type RankedValues, rankedValues } from './ranked-values.js';

export const MEDIAN_EMITTERS: AggregateEmitters = {
  median: (call) =>
    isComposite(call.args[0].type) ? undefined : rankedValues(call, (context, values) => median(context, values, call)),
};

/** Floats hold every integer up to this, and the sum of two. */
const HALF_SAFE = 2n ** 52n;
/** Of ten, that a float holds. */
export const LARGEST_EXACT_POWER = 22;

function median(context: AggregateContext, { count, at }: RankedValues, call: AggregateCall): Datum {
  const { fn } = context;
  const result = new DatumVariable(fn);
  const ofSome = (): void => {
    const [below, isEven] = [fn.let(count.sub(1).shrU(1)), fn.let(count.and(1).isZero())];
    if (!isNumeric(call.args[0].type)) {
      const step = tieStep(below.toI64U(), call.options.rounding).toI32();
      return result.set(at(below.add(step.and(isEven)), i32(0))[0]);
    }
    const pair = at(below, isEven);
    const byDefinition = (): void => result.set(context.byDefinition((add) => pair.forEach((value) => add([value]))));
    const inline = midpoint(fn, pair, call);
    if (inline) fn.rarely(inline.isDoubtful, byDefinition, () => result.set(inline.value));
    else byDefinition();
  };
  fn.if(count, ofSome, () => result.setNull());
  return result.get();
}

/** 1 where a half above `floor` rounds up. */
function tieStep(floor: I64, rounding: string | undefined): I64 {
  switch (rounding) {
    case 'FLOOR':
      return i64(0);
    case 'CEILING':
      return i64(1);
    case 'TRUNCATE':
      return floor.lt(0).toI64U();
    case 'TIE_AWAY_FROM_ZERO':
      return floor.ge(0).toI64U();
    default:
      return floor.and(1);
  }
}

function midpoint(
  fn: FunctionBuilder,
  [low, high]: readonly Datum[],
  { args: [{ type }], type: result, options: { rounding } }: AggregateCall,
): { value: Datum; isDoubtful: I32 } | undefined {
  if (low.form === 'float' && high.form === 'float') {
    if (rounding || (result.kind !== 'fp64' && result.kind !== type.kind)) return undefined;
    const sum = fn.let(low.value.add(high.value).add(0));
    const half = fn.let(result.kind === 'fp32' ? sum.mul(0.5).roundToF32() : sum.mul(0.5));
    return {
      value: float(half),
      isDoubtful: sum
        .abs()
        .eq(Infinity)
        .or(half.eq(0).and(sum.ne(0))),
    };
  }
  if (low.form !== 'int') return undefined;
  const [a, b] = [low.value, (high as Int).value];
  if (result.kind === 'fp64' && !rounding && scaleOf(type) <= LARGEST_EXACT_POWER) {
    const value = float(
      a
        .add(b)
        .toF64()
        .div(2 * Number(10n ** BigInt(scaleOf(type)))),
    );
    return { value, isDoubtful: a.lt(-HALF_SAFE).or(b.gt(HALF_SAFE)) };
  }
  if (!isExact(result) || scaleOf(result) !== scaleOf(type) || !contains(rangeOf(result)!, low.range)) return undefined;
  const floor = fn.let(a.and(b).add(a.xor(b).shr(1)));
  return { value: int(floor.add(a.xor(b).and(tieStep(floor, rounding))), low.range), isDoubtful: i32(0) };
}
