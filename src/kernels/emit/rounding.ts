import type { Signature } from '../../ir/functions.js';
import { powerOfTen, scaleOf } from '../../ir/types.js';
import { convertExact } from './arithmetic.js';
import { type Datum, type Exact, exactConstant, float, isExactDatum } from './datum.js';
import type { EmitContext, Emitters } from './emitter.js';
import { divide, type Rounding } from './exact.js';

/** The most that one 64-bit division can drop. */
const MAX_DROPPED_DIGITS = 18;

const ROUNDINGS: Readonly<Record<string, Rounding | undefined>> = {
  TIE_AWAY_FROM_ZERO: 'half-away',
  TRUNCATE: 'truncate',
  CEILING: 'ceiling',
  FLOOR: 'floor',
};

export const ROUNDING_EMITTERS: Emitters = {
  ceil: (context, [x], signature) =>
    x.form === 'float' ? float(x.value.ceil()) : roundExact(context, x as Exact, 0, 'ceiling', signature),
  floor: (context, [x], signature) =>
    x.form === 'float' ? float(x.value.floor()) : roundExact(context, x as Exact, 0, 'floor', signature),
  round(context, [x, places = exactConstant(0n)], signature) {
    const { min, max } = (places as Exact).range;
    const rounding = ROUNDINGS[signature.options.rounding ?? 'TIE_AWAY_FROM_ZERO'];
    if (!isExactDatum(x) || min !== max || !rounding) return undefined;
    return roundExact(context, x, Number(min), rounding, signature);
  },
};

function roundExact(
  context: EmitContext,
  x: Exact,
  places: number,
  rounding: Rounding,
  { args, result }: Signature,
): Datum | undefined {
  const scale = Math.min(places, scaleOf(args[0]));
  const dropped = scaleOf(args[0]) - scale;
  if (dropped > MAX_DROPPED_DIGITS) return undefined;
  const value = dropped === 0 ? x : divide(context, x, exactConstant(powerOfTen(dropped)), rounding);
  return convertExact(context, { value, scale }, result);
}
