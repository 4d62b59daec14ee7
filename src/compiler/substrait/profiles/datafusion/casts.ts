// Arrow's casts between numbers, truth values and text.
import { type Expression, literal } from '../../../../ir/expressions.js';
import {
  type DataType,
  decimalType,
  isFloat,
  isInteger,
  isNumeric,
  isText,
  scaleOf,
  withNullable,
} from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { cast } from '../../../../kernels/coerce.js';
import { FP64 } from '../../../../kernels/parameters.js';
import type { CastMeaning } from '../../dialect/profile.js';
import { floatPowerOfTen, toWhole } from './numbers-rounding.js';

export const numberCast: CastMeaning = (input, type, place) => {
  const from = input.type;
  if (isText(from)) {
    if (type.kind === 'bool') return call('parse_boolean', [input], { place });
    return isNumeric(type) ? call('parse_number', [input], { declared: withNullable(type, false), place }) : undefined;
  }
  if (isInteger(type) && (isFloat(from) || (from.kind === 'decimal' && from.scale > 0))) {
    const whole = from.kind === 'decimal' ? decimalType(from.precision, 0) : undefined;
    return cast(toWhole(input, 'TRUNCATE', place, whole), type, place);
  }
  if (!isFloat(from)) return undefined;
  if (type.kind === 'decimal') return floatToDecimal(input, type.precision, type, place);
  return isText(type) ? cast(call('format_float', [input], { place }), type, place) : undefined;
};

/** It rounds the product with a power of ten, where ours rounds the digits that the float prints with. */
function floatToDecimal(input: Expression, precision: number, type: DataType, place: string): Expression {
  const scale = scaleOf(type);
  const scaled = call('multiply', [cast(input, FP64), literal(floatPowerOfTen(scale), FP64)]);
  const digits = cast(toWhole(scaled, 'TIE_AWAY_FROM_ZERO', place), decimalType(precision, 0), place);
  if (scale === 0) return digits;
  return call('multiply', [digits, literal(1n, decimalType(scale, scale))], { declared: type, place });
}
