import { type DataType, isExact, isFloat, isInteger, isText, powerOfTen, rangeOf, scaleOf } from '../../ir/types.js';
import { tickOf } from '../../values/calendar.js';
import { isInstant } from '../../values/common-type.js';
import { f64 } from '../../wasm/operands.js';
import { convertExact, convertFloat } from './arithmetic.js';
import { bool, type Datum, type Exact, type Float, int, isExactDatum } from './datum.js';
import type { EmitContext, Emitters } from './emitter.js';
import { fit, wordsOf } from './exact.js';
import { hull, I64_RANGE } from './ranges.js';
import { changeTick } from './time-units.js';
import { wideToFloat } from './wide.js';

export const CAST_EMITTERS: Emitters = {
  cast(context, [input], { args: [from], result: to }) {
    if (input.form === 'bool') return fromExact(context, int(input.value.toI64U(), { min: 0n, max: 1n }), from, to);
    if (input.form === 'float') return fromFloat(context, input, to);
    if (isExactDatum(input)) {
      if (isExact(from)) return fromExact(context, input, from, to);
      if (!(isInstant(from) && isInstant(to)) && !(from.kind === 'time' && to.kind === 'time')) return undefined;
      return fit(context, changeTick(context, input, tickOf(from), tickOf(to)), rangeOf(to)!);
    }
    return isText(from) && to.kind === 'string' ? input : undefined;
  },
};

function fromExact(context: EmitContext, input: Exact, from: DataType, to: DataType): Datum | undefined {
  if (isExact(to)) return convertExact(context, { value: input, scale: scaleOf(from) }, to);
  const [low, high] = wordsOf(input);
  if (to.kind === 'bool') return bool(low.or(high).ne(0));
  if (!isFloat(to)) return undefined;
  const { fn } = context;
  const unscaled = fn.variable(low.toF64());
  if (input.form === 'wide') fn.rarely(high.ne(low.shr(63)), () => unscaled.set(fn.call(wideToFloat, low, high)[0]));
  return convertFloat(scaleOf(from) === 0 ? unscaled : unscaled.div(Number(powerOfTen(scaleOf(from)))), to);
}

function fromFloat(context: EmitContext, { value }: Float, to: DataType): Datum | undefined {
  if (isFloat(to)) return convertFloat(value, to);
  if (to.kind === 'bool') return bool(value.ne(0));
  if (!isInteger(to)) return undefined;
  const { fn } = context;
  context.bailIf(
    value
      .abs()
      .lt(2 ** 63)
      .not(),
  );
  // The float below one half, which 0.49999999999999994 needs.
  const rounded = fn.let(value.add(f64(0.5 - 2 ** -54).withSignOf(value)).toI64());
  return fit(context, int(rounded, hull(I64_RANGE, rangeOf(to)!)), rangeOf(to)!);
}
