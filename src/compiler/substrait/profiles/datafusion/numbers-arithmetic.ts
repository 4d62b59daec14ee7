import { type Expression, literal } from '../../../../ir/expressions.js';
import {
  type DataType,
  decimalType,
  isFloat,
  isInteger,
  isNumeric,
  MAX_DECIMAL_PRECISION,
  scaleOf,
  simpleType,
} from '../../../../ir/types.js';
import { call } from '../../../../kernels/calls.js';
import { commonType } from '../../../../kernels/coerce.js';
import { widthOf } from '../../../../kernels/scalar/bitwise.js';
import { wholeDigits } from '../../../../values/common-type.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Adapt, Meanings, MeaningSite } from '../../dialect/profile.js';
import { sqlCall } from '../../dialect/sql-calls.js';
import { bitwiseIfIntegers } from '../sql-functions.js';
import { asDecimalType, widestFloat } from './numbers-coercion.js';
import { temporalArithmetic } from './time-operators.js';

const EXTRA_QUOTIENT_DIGITS = 4;
const WRAPPING = ['add', 'subtract', 'multiply', 'negate'];

/**
 * Integers wrap around, and a quotient of decimals is truncated. A type that was declared before the analyzer ran may be
 * too narrow, as for a CASE whose first result is an integer, so it counts only as one more operand.
 */
export const arithmetic: Adapt = (invocation, site) => {
  const { name, args, declared, options } = invocation;
  if (!args.every(({ type }) => isNumeric(type))) return temporalArithmetic(invocation, site) ?? sqlCall(invocation);
  const types = args.map(({ type }) => type);
  const hinted = declared && isNumeric(declared) ? [...types, declared] : types;
  const type = widestFloat(hinted) ?? commonType(hinted)!;
  if (isFloat(type)) return { declared: type };
  if (isInteger(type)) {
    return { declared: type, options: WRAPPING.includes(name) ? { overflow: ['SILENT'], ...options } : options };
  }
  if (args.length !== 2) return { declared: undefined };
  const derived = decimalResult(name, asDecimalType(types[0]), asDecimalType(types[1]));
  return {
    declared: declared?.kind === 'decimal' && declared.scale >= scaleOf(derived) ? declared : derived,
    options: name === 'divide' ? { rounding: ['TRUNCATE'], ...options } : options,
  };
};

function decimalResult(name: string, a: DataType, b: DataType): DataType {
  const [wholes, scales] = [[a, b].map(wholeDigits), [a, b].map(scaleOf)];
  const type = (whole: number, scale: number): DataType =>
    decimalType(Math.min(Math.max(whole + scale, 1), MAX_DECIMAL_PRECISION), Math.min(scale, MAX_DECIMAL_PRECISION));
  if (name === 'multiply') return type(wholes[0] + wholes[1] + 1, scales[0] + scales[1]);
  if (name === 'divide') return type(wholes[0] + scales[1], scales[0] + EXTRA_QUOTIENT_DIGITS);
  return type(name === 'modulus' ? Math.min(...wholes) : Math.max(...wholes) + 1, Math.max(...scales));
}

/** Both in one integer type. Any other number yields to the integer. */
function bitOperands({ args, place }: Invocation, site: MeaningSite): readonly Expression[] {
  const integers = args.map(({ type }) => type).filter(isInteger);
  const type = integers.find(({ kind }) => kind === 'u64') ?? commonType(integers);
  return type ? args.map((arg) => site.cast(arg, type, place)) : args;
}

const bitwise: Adapt = (invocation, site) => ({ args: bitOperands(invocation, site), declared: undefined });

/** The distance is taken modulo the width. */
const shift: Adapt = (invocation, site) => {
  const { place } = invocation;
  const args = bitOperands(invocation, site);
  if (args.length !== 2 || !isInteger(args[0].type)) return undefined;
  const mask = site.cast(literal(widthOf(args[0].type) - 1, simpleType('i32')), args[0].type, place);
  const distance = site.cast(call('bitwise_and', [args[1], mask], { place }), simpleType('i32'), place);
  return { args: [args[0], distance], declared: undefined };
};

export const ARITHMETIC: Meanings = {
  abs: { name: 'abs', adapt: arithmetic },
  add: { name: 'add', adapt: arithmetic },
  subtract: { name: 'subtract', adapt: arithmetic },
  multiply: { name: 'multiply', adapt: arithmetic },
  divide: { name: 'divide', adapt: arithmetic },
  'modulus mod': { name: 'modulus', adapt: arithmetic },
  'negate negative': { name: 'negate', adapt: arithmetic },
  bitwise_and: { name: 'bitwise_and', adapt: bitwise },
  bitwise_or: { name: 'bitwise_or', adapt: bitwise },
  bitwise_xor: { name: 'bitwise_xor', adapt: bitwise },
  bitwise_shift_left: { name: 'shift_left', adapt: shift },
  bitwise_shift_right: { name: 'shift_right', adapt: shift },
  xor: { name: 'xor', adapt: bitwiseIfIntegers },
};
