import { type DataType, isExact, isFloat, isInteger, isText, rangeOf, scaleOf } from '../../ir/types.js';
import { tickOf } from '../../values/calendar.js';
import { isInstant } from '../../values/common-type.js';
import { f64, i64 } from '../../wasm/operands.js';
import { convertExact, convertFloat } from './arithmetic.js';
import { bool, type Datum, type Exact, type Float, float, int, isExactDatum } from './datum.js';
import type { EmitContext, Emitters } from './emitter.js';
import { fit, narrow } from './exact.js';
import { hull } from './ranges.js';
import { changeTick } from './time-units.js';

const EXACT_IN_F64 = { min: -(1n << 53n), max: 1n << 53n };
const LARGEST_EXACT_POWER_OF_TEN = 22;
/** From this double up to twice as much, the low bits count whole numbers. */
const UNIT_SPACING = 2 ** 52;

export const CAST_EMITTERS: Emitters = {
  cast(context, [input], { args: [from], result: to }) {
    if (input.form === 'bool') return fromExact(context, int(input.value.toI64U(), { min: 0n, max: 1n }), from, to);
    if (input.form === 'float') return fromFloat(context, input, to);
    if (isExactDatum(input)) {
      if (isExact(from)) return fromExact(context, input, from, to);
      if (!(isInstant(from) && isInstant(to)) && !(from.kind === 'time' && to.kind === 'time')) return undefined;
      return fit(context, changeTick(context, input, tickOf(from), tickOf(to)), rangeOf(to)!);
    }
    if (isText(from) && to.kind === 'string') return input;
    if (input.form !== 'bytes' || !isText(from) || !isText(to) || !('length' in to)) return undefined;
    // Text that is short enough in bytes is short enough in code points.
    context.bailIf(input.length.gtU(to.length));
    return input;
  },
};

function fromExact(context: EmitContext, input: Exact, from: DataType, to: DataType): Datum | undefined {
  if (isExact(to)) return convertExact(context, { value: input, scale: scaleOf(from) }, to);
  if (to.kind === 'bool') return bool(narrow(context, input).value.ne(0));
  const double = isFloat(to) ? exactToDouble(context, input, from) : undefined;
  return double && convertFloat(double.value, to);
}

function fromFloat(context: EmitContext, { value }: Float, to: DataType): Datum | undefined {
  if (isFloat(to)) return convertFloat(value, to);
  if (to.kind === 'bool') return bool(value.ne(0));
  if (!isInteger(to)) return undefined;
  const { fn } = context;
  const size = fn.let(value.abs());
  context.bailIf(size.lt(UNIT_SPACING / 2).not());
  const whole = fn.let(size.floor());
  const truncated = whole.add(UNIT_SPACING).bits().sub(f64(UNIT_SPACING).bits());
  const rounded = fn.let(truncated.add(size.sub(whole).ge(0.5).toI64U()));
  const signed = fn.let(value.lt(0).select(i64(0).sub(rounded), rounded));
  return fit(context, int(signed, hull(EXACT_IN_F64, rangeOf(to)!)), rangeOf(to)!);
}

/** One division of two exact doubles is correctly rounded. */
function exactToDouble(context: EmitContext, input: Exact, from: DataType): Float | undefined {
  const scale = scaleOf(from);
  if (scale === 0) return float(narrow(context, input).value.toF64());
  if (scale < 0 || scale > LARGEST_EXACT_POWER_OF_TEN) return undefined;
  return float(
    narrow(context, fit(context, input, EXACT_IN_F64))
      .value.toF64()
      .div(Number(`1e${scale}`)),
  );
}
