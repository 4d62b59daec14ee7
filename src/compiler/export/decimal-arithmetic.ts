// Decimal arithmetic in a declared type, as calls whose derived types keep the same digits.
import { type Call, type Expression, literal } from '../../ir/expressions.js';
import type { Limits } from '../../ir/limits.js';
import { type DataType, decimalType, MAX_DECIMAL_PRECISION, powerOfTen, scaleOf } from '../../ir/types.js';
import { call } from '../../kernels/calls.js';
import { wholeDigits } from '../../values/common-type.js';
import { constantValue } from '../lower/constant-value.js';
import { asDecimal, convert, preferring } from './match-signature.js';

/** The least scale that the catalogue leaves to a quotient of decimals. */
const QUOTIENT_SCALE = 6;

/** A standard form that would narrow a value to fewer digits before the point is not used. */
const FEWEST_WHOLE_DIGITS = 12;

/** The catalogue gives up a digit after the point for the carry, unless the operands leave room for it. */
export function decimalSum({ fn, args, options, type, place }: Call): Expression | undefined {
  if (options.overflow || !args.every((arg) => arg.type.kind === 'decimal')) return undefined;
  const scale = Math.max(...args.map((arg) => scaleOf(arg.type)));
  const derivedScale = scaleOf(call(fn.name, args).type);
  if (derivedScale === scale || derivedScale === scaleOf(type) || scale >= MAX_DECIMAL_PRECISION - 1) return undefined;
  const narrowed = args.map((arg) => convert(arg, decimalType(MAX_DECIMAL_PRECISION - 1, scale)));
  return call(fn.name, narrowed, { place });
}

/** Rounding twice could change the last digit, so the point is moved until the catalogue rounds at the right place. */
export function decimalQuotient({ args, options, type, place }: Call): Expression | undefined {
  if (type.kind !== 'decimal' || options.overflow) return undefined;
  const [dividend, divisor] = args.map(asDecimal);
  if (options.rounding) {
    if (!survivesMove(divisor.type, type.scale) || !survivesMove(dividend.type, type.scale + scaleOf(divisor.type)))
      return undefined;
    const others = Object.fromEntries(Object.entries(options).filter(([option]) => option !== 'rounding'));
    const multiple = withoutRest(dividend, movePoint(divisor, -type.scale));
    return call('divide', [multiple, divisor], { options: preferring(others), declared: type, place });
  }
  const divide = (x: Expression, y: Expression): Expression =>
    call('divide', [x, y], { options: preferring(options), place });
  if (scaleOf(divide(dividend, divisor).type) === type.scale) return undefined;
  const places = type.scale - QUOTIENT_SCALE;
  // The quotient is computed with its point moved, and then moved back.
  if (!survivesMove(dividend.type, places) || !survivesMove(type, places)) return undefined;
  return movePoint(divide(widest(movePoint(dividend, places)), widest(divisor)), -places);
}

/** The catalogue drops digits of a product beyond 38. Beside a constant, the other factor is narrowed so that none is lost. */
export function decimalProduct({ args, options, type, place }: Call, limits: Limits): Expression | undefined {
  if (options.overflow || !args.every((arg) => arg.type.kind === 'decimal')) return undefined;
  const derivedScale = scaleOf(call('multiply', args).type);
  if (derivedScale === scaleOf(type) || derivedScale === scaleOf(args[0].type) + scaleOf(args[1].type))
    return undefined;
  const position = args.findLastIndex((arg) => typeof constantValue(arg, limits) === 'bigint');
  if (position < 0) return undefined;
  const [value, scale, other] = [
    constantValue(args[position], limits) as bigint,
    scaleOf(args[position].type),
    args[1 - position],
  ];
  const digits = Math.max(String(value).length, scale);
  const precision = MAX_DECIMAL_PRECISION - digits - 1;
  if (precision <= scaleOf(other.type)) return undefined;
  const factors = [
    convert(other, decimalType(precision, scaleOf(other.type))),
    literal(value, decimalType(digits, scale)),
  ];
  return call('multiply', factors, { place });
}

/** The catalogue does not truncate, so the dividend first loses what the quotient would have to round. */
function withoutRest(dividend: Expression, unit: Expression): Expression {
  const scale = Math.max(scaleOf(dividend.type), scaleOf(unit.type));
  const [x, y] = [dividend, unit].map((arg) => convert(arg, decimalType(MAX_DECIMAL_PRECISION - 1, scale)));
  return call('subtract', [x, call('modulus', [x, y])]);
}

function survivesMove(type: DataType, places: number): boolean {
  const room = MAX_DECIMAL_PRECISION - 2 - Math.abs(places) - scaleOf(type);
  return room >= Math.max(1, Math.min(wholeDigits(type), FEWEST_WHOLE_DIGITS));
}

function widest(decimal: Expression): Expression {
  return convert(decimal, decimalType(MAX_DECIMAL_PRECISION, scaleOf(decimal.type)));
}

/** Multiplies by 10^places, with operands narrow enough for the product to keep every digit. */
function movePoint(decimal: Expression, places: number): Expression {
  if (places === 0) return decimal;
  const digits = Math.abs(places) + 1;
  const scale = scaleOf(decimal.type);
  const precision = Math.min(wholeDigits(decimal.type) + scale, MAX_DECIMAL_PRECISION - digits - 1);
  const factor: [bigint, DataType] =
    places > 0 ? [powerOfTen(places), decimalType(digits, 0)] : [1n, decimalType(digits, -places)];
  return call('multiply', [convert(decimal, decimalType(precision, scale)), literal(...factor)]);
}
