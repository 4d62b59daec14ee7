import { MillraceError } from '../../ir/errors.js';
import {
  type DataType,
  decimalType,
  formatType,
  isExact,
  isFloat,
  isInteger,
  MAX_DECIMAL_PRECISION,
  rangeOf,
  scaleOf,
  simpleType,
  withNullable,
} from '../../ir/types.js';
import { toInteger, type Value } from '../../ir/values.js';
import { commonType } from '../../values/common-type.js';
import { absolute, fitter, OVERFLOW, roundToType } from '../../values/exact.js';
import { type CallShape, scalar, type ScalarOverload } from '../define.js';
import { asFloat, I64, integer, matching } from '../parameters.js';
import { floatResult } from './elementary.js';

/** 70! exceeds every exact type, and its low 64 bits are zero, as are those of all later factorials. */
const LAST_FACTORIAL = 70n;

const wholeDecimal = matching('decimal of scale 0', (type) => type.kind === 'decimal' && type.scale === 0);

export const powerFunctions: readonly ScalarOverload[] = [
  scalar({
    name: 'power',
    variant: 'integer',
    takes: [integer, integer],
    options: { overflow: OVERFLOW },
    unify: (args, declared) => (declared && !isInteger(declared) ? undefined : args),
    returns: ({ declared }) => declared ?? I64,
    canFail: ({ args, options }) => !options.overflow || rangeOf(args[1])!.min < 0n,
    implement: ({ result, options }) => {
      const fit = resultFitter('power', result, options.overflow);
      return (args) => fit(integerPower(toInteger(args[0]), toInteger(args[1])), args);
    },
  }),
  scalar({
    name: 'power',
    variant: 'float',
    takes: [asFloat, asFloat],
    options: { overflow: ['SILENT', 'SATURATE', 'ERROR'], complex_number_result: ['NAN', 'ERROR'] },
    returns: floatResult,
    canFail: ({ options }) => Object.values(options).includes('ERROR'),
    implement:
      ({ result, options: { overflow, complex_number_result } }) =>
      (args) => {
        const [x, y] = args as readonly number[];
        const power = roundToType(floatPower(x, y), result);
        if (Number.isFinite(power) || !Number.isFinite(x) || !Number.isFinite(y)) return power;
        if (Number.isNaN(power)) {
          if (complex_number_result) throw new MillraceError('execution', `power(${x}, ${y}) is not a real number`);
          return power;
        }
        if (overflow === 'ERROR') throw overflowError('power', args, result);
        return overflow === 'SATURATE' ? Math.sign(power) * largestFloat(result) : power;
      },
  }),
  factorial('integer', { takes: [integer], options: { overflow: OVERFLOW } }, ({ args }) => {
    const type = commonType([args[0], simpleType('i32')])!;
    return isInteger(type) ? type : args[0];
  }),
  factorial('decimal', { takes: [wholeDecimal] }, () => decimalType(MAX_DECIMAL_PRECISION, 0)),
];

function factorial(
  variant: string,
  typing: Pick<ScalarOverload, 'takes' | 'options'>,
  derive: (call: CallShape) => DataType,
): ScalarOverload {
  return scalar({
    name: 'factorial',
    variant,
    ...typing,
    returns: (call) => {
      const { declared, options } = call;
      if (declared && isFloat(declared)) return options.overflow ? derive(call) : decimalType(MAX_DECIMAL_PRECISION, 0);
      const holds = declared && (isInteger(declared) || (isExact(declared) && !scaleOf(declared) && !options.overflow));
      return holds ? declared : derive(call);
    },
    canFail: true,
    implement: ({ result, options }) => {
      const fit = resultFitter('factorial', result, options.overflow);
      return (args) => {
        const n = toInteger(args[0]);
        if (n < 0n) throw new MillraceError('execution', `factorial is not defined for ${n}`);
        let product = 1n;
        for (let factor = 2n; factor <= n && factor <= LAST_FACTORIAL; factor++) product *= factor;
        return fit(product, args);
      };
    },
  });
}

/** Exact within 64 bits. Beyond them it has the true sign and low bits, which saturating and wrapping need. */
function integerPower(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n && absolute(base) !== 1n) {
    throw new MillraceError('execution', `power(${base}, ${exponent}) is not an integer`);
  }
  const shortened = (x: bigint): bigint => (x >> 64n === 0n ? x : BigInt.asUintN(64, x) | (1n << 64n));
  let magnitude = 1n;
  for (let square = absolute(base), rest = absolute(exponent); rest > 0n; rest >>= 1n) {
    if (rest & 1n) magnitude = shortened(magnitude * square);
    square = shortened(square * square);
  }
  return base < 0n && exponent & 1n ? -magnitude : magnitude;
}

/** IEEE 754 gives 1 in these cases, and JavaScript NaN. */
function floatPower(x: number, y: number): number {
  return x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y;
}

function largestFloat({ kind }: DataType): number {
  return kind === 'fp32' ? (2 - 2 ** -23) * 2 ** 127 : Number.MAX_VALUE;
}

/** As `fitter`, but its error names the arguments, since a result that overflows is not computed in full. */
function resultFitter(name: string, type: DataType, overflow?: string): (x: bigint, args: readonly Value[]) => Value {
  const [fit, { min, max }] = [fitter(name, type, overflow), rangeOf(type)!];
  return (x, args) => {
    if (!overflow && (x < min || x > max)) throw overflowError(name, args, type);
    return fit(x);
  };
}

function overflowError(name: string, args: readonly Value[], type: DataType): MillraceError {
  const target = formatType(withNullable(type, false));
  return new MillraceError('execution', `overflow in ${name}: ${name}(${args.join(', ')}) does not fit ${target}`);
}
