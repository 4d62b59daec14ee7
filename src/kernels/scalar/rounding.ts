import type { Signature } from '../../ir/functions.js';
import {
  contains,
  type DataType,
  decimalType,
  isExact,
  MAX_DECIMAL_PRECISION,
  powerOfTen,
  rangeOf,
  scaleOf,
} from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { toFraction } from '../../values/directed-rounding.js';
import { fitter, rescale, roundToType } from '../../values/exact.js';
import { ROUND_MODES, roundQuotient, roundToWhole } from '../../values/round-quotient.js';
import { type CallShape, scalar, type ScalarOverload, total } from '../define.js';
import { exact, float, integer } from '../parameters.js';

const LARGEST_EXACT_POWER_OF_TEN = 22;
/** More places than this, on either side of the point, give the same result for every number. */
const MAX_PLACES = 400;

const firstType = ({ args }: CallShape): DataType => args[0];
const ROUND = { name: 'round', optional: 1, options: { rounding: ROUND_MODES }, nullable: true };

export const roundingFunctions: readonly ScalarOverload[] = [
  total('ceil', [float], firstType, Math.ceil, { variant: 'float' }),
  total('floor', [float], firstType, Math.floor, { variant: 'float' }),
  exactToWhole('ceil', 'CEILING'),
  exactToWhole('floor', 'FLOOR'),
  scalar({
    ...ROUND,
    variant: 'float',
    takes: [float, integer],
    returns: firstType,
    canFail: false,
    implement:
      ({ result, options }) =>
      ([x, places = 0]) =>
        roundFloat(x as number, limited(Number(places)), result, options.rounding),
  }),
  scalar({
    ...ROUND,
    variant: 'exact',
    takes: [exact, integer],
    returns: exactResult((type) => carrying(type, scaleOf(type))),
    canFail: true,
    implement: (signature) => {
      const fit = fitter('round', signature.result);
      return ([x, places = 0]) =>
        fit(roundExact(toInteger(x), limited(Number(places)), signature, signature.options.rounding));
    },
  }),
];

function exactToWhole(name: string, mode: string): ScalarOverload {
  return scalar({
    name,
    variant: 'exact',
    takes: [exact],
    returns: exactResult((type) => carrying(type, 0)),
    canFail: (signature) => {
      const { min, max } = rangeOf(signature.args[0])!;
      const reach = { min: roundExact(min, 0, signature, mode), max: roundExact(max, 0, signature, mode) };
      return !contains(rangeOf(signature.result)!, reach);
    },
    implement: (signature) => {
      const fit = fitter(name, signature.result);
      return ([x]) => fit(roundExact(toInteger(x), 0, signature, mode));
    },
  });
}

function exactResult(derive: (type: DataType) => DataType): (call: CallShape) => DataType {
  return ({ args, declared }) => (declared && isExact(declared) ? declared : derive(args[0]));
}

/** A decimal gains a digit for the carry. An integer keeps its type. */
function carrying(type: DataType, scale: number): DataType {
  if (type.kind !== 'decimal') return type;
  return decimalType(Math.min(type.precision - type.scale + 1 + scale, MAX_DECIMAL_PRECISION), scale);
}

function limited(places: number): number {
  return Math.max(-MAX_PLACES, Math.min(places, MAX_PLACES));
}

/** From the scale of the argument to that of the result. */
function roundExact(x: bigint, places: number, { args, result }: Signature, mode: string | undefined): bigint {
  const scale = scaleOf(args[0]);
  const kept = Math.min(places, scale);
  return rescale(roundQuotient(x, powerOfTen(scale - kept), mode), kept, scaleOf(result));
}

/** Scales in floating point, as other engines do, so that 1.115 is a tie although its binary value lies below. */
function roundFloat(x: number, places: number, type: DataType, mode: string | undefined): number {
  if (!Number.isFinite(x) || x === 0) return x;
  if (Math.abs(places) > LARGEST_EXACT_POWER_OF_TEN) return roundFarFromPoint(x, places, type, mode);
  const factor = Number(powerOfTen(Math.abs(places)));
  const scaled = places < 0 ? x / factor : x * factor;
  if (scaled === 0) return roundFarFromPoint(x, places, type, mode);
  const unscale = (whole: number): number => roundToType(places < 0 ? whole * factor : whole / factor, type);
  // 1.1 times 100 is just above 110, but has no third place to round up.
  if (Math.abs(scaled) > Number.MAX_SAFE_INTEGER || unscale(Math.round(scaled)) === x) return x;
  return unscale(roundToWhole(scaled, mode));
}

function roundFarFromPoint(x: number, places: number, type: DataType, mode: string | undefined): number {
  const [numerator, denominator] = toFraction(x);
  const [up, down] = [powerOfTen(Math.max(places, 0)), powerOfTen(Math.max(-places, 0))];
  const rounded = (how: string | undefined): number => {
    const whole = roundQuotient(numerator * up, denominator * down, how);
    return whole === 0n ? 0 * x : roundToType(Number(`${whole}e${-places}`), type);
  };
  return rounded(undefined) === x ? x : rounded(mode);
}
