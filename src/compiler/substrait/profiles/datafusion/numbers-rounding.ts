import { conditional, type Expression, literal } from '../../../../ir/expressions.js';
import { type DataType, decimalType, isFloat, isInteger, isNumeric, simpleType } from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64 } from '../../../../kernels/parameters.js';
import { roundToType } from '../../../../values/exact.js';
import { constantValue } from '../../../lower/constant-value.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meanings } from '../../dialect/profile.js';

const I32 = simpleType('i32');
const NO_PLACES = literal(0, I32);

export function toWhole(x: Expression, mode: string, place: string, declared?: DataType): Expression {
  return call('round', [x, NO_PLACES], { options: { rounding: [mode] }, declared, place });
}

/** As Rust's `powi` computes it, by squaring, which rounds differently from `**` beyond 10^22. */
export function floatPowerOfTen(exponent: number, type: DataType = FP64): number {
  let power = 1;
  for (let square = 10, rest = Math.abs(exponent); rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) power = roundToType(power * square, type);
    square = roundToType(square * square, type);
  }
  return exponent < 0 ? roundToType(1 / power, type) : power;
}

/** A float is scaled, rounded and scaled back, with the error of each step: 0.29 is cut to 0.28. */
const rounding: Adapt = (invocation) => {
  const { written, args, options, place, limits } = invocation;
  if (args.length === 0 || args.length > 2 || !args.every(({ type }) => isNumeric(type))) return undefined;
  const x = written === 'trunc' && isInteger(args[0].type) ? cast(args[0], FP64) : args[0];
  const places = args.length === 1 ? NO_PLACES : cast(args[1], I32, place);
  const count = constantValue(places, limits);
  if (!isFloat(x.type)) {
    const isShortened = written === 'round' && count !== undefined;
    return { args: [x, places], declared: isShortened ? shortened(x.type, Number(count)) : undefined };
  }
  const [mode] = options.rounding;
  // Without places, trunc takes -0 for 0.
  if (written === 'trunc' && args.length === 1) return toWhole(call('add', [x, literal(0, x.type)]), mode, place);
  if (count === 0) return toWhole(x, mode, place);
  const factor =
    typeof count === 'number'
      ? literal(floatPowerOfTen(count, written === 'trunc' ? x.type : FP64), FP64)
      : varyingFactor(places, invocation);
  const scaled = call('multiply', [x, cast(factor, x.type)], { place });
  return call('divide', [toWhole(scaled, mode, place), cast(factor, x.type)], { place });
};

function varyingFactor(places: Expression, { place }: Invocation): Expression {
  const power = call('power', [literal(10, FP64), call('abs', [cast(places, FP64)])], { place });
  const inverse = call('divide', [literal(1, FP64), power]);
  return conditional([{ when: call('lt', [places, NO_PLACES]), then: inverse }], power);
}

/** A decimal loses the places that are rounded away. Where it loses none, it has a digit more for the carry. */
function shortened(type: DataType, places: number): DataType | undefined {
  if (type.kind !== 'decimal' || (type.scale === 0 && places < 0)) return undefined;
  return decimalType(type.precision, Math.min(type.scale, Math.max(places, 0)));
}

/** A decimal keeps its places, and an integer becomes a float. */
const toWholeNumber: Adapt = ({ args, declared }) => {
  if (args.length !== 1) return undefined;
  const [x] = args;
  if (isInteger(x.type)) return { args: [cast(x, FP64)], declared: undefined };
  return { declared: declared && x.type.kind === 'decimal' ? x.type : undefined };
};

export const ROUNDING: Meanings = {
  ceil: { name: 'ceil', adapt: toWholeNumber },
  floor: { name: 'floor', adapt: toWholeNumber },
  round: { name: 'round', options: { rounding: ['TIE_AWAY_FROM_ZERO'] }, adapt: rounding },
  trunc: { name: 'round', options: { rounding: ['TRUNCATE'] }, adapt: rounding },
};
