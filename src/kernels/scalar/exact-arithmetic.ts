import { MillraceError } from '../../ir/errors.js';
import type { Signature } from '../../ir/functions.js';
import {
  contains,
  type DataType,
  decimalType,
  isExact,
  isFloat,
  isInteger,
  MAX_DECIMAL_PRECISION,
  powerOfTen,
  type Range,
  rangeOf,
  scaleOf,
} from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { commonType, wholeDigits } from '../../values/common-type.js';
import { absolute, divideRounded, fitter, floorModulo, OVERFLOW, rescale } from '../../values/exact.js';
import { type OptionTable, scalar, type ScalarOverload } from '../define.js';
import { exact, I64 } from '../parameters.js';

/** The digits before and after the point. */
interface Digits {
  readonly whole: number;
  readonly scale: number;
}

interface Operation {
  readonly name: string;
  readonly options?: OptionTable;
  /** The catalogue's result for decimals, before it is cut to 38 digits. Absent for a function of one argument. */
  readonly digits?: (a: Digits, b: Digits) => Digits;
  /** From unscaled arguments to the exact result at the scale of the signature's result. */
  readonly compute: (signature: Signature) => (x: bigint, y: bigint) => bigint;
  /** Whether a zero divisor gives null or an error. Absent where the second argument may be zero. */
  readonly nullOnZero?: (signature: Pick<Signature, 'options'>, dividend: bigint) => boolean;
  /** Bounds on the result, where they do not lie at the ends of the arguments' ranges. */
  readonly bounds?: (signature: Signature) => Range;
}

const ERROR_OR_NULL = ['ERROR', 'NULL'];
const sumDigits = (a: Digits, b: Digits): Digits => ({
  whole: Math.max(a.whole, b.whole) + 1,
  scale: Math.max(a.scale, b.scale),
});

const OPERATIONS: readonly Operation[] = [
  { name: 'add', digits: sumDigits, compute: (signature) => atOneScale(signature, (x, y) => x + y) },
  { name: 'subtract', digits: sumDigits, compute: (signature) => atOneScale(signature, (x, y) => x - y) },
  { name: 'negate', compute: (signature) => atOneScale(signature, (x) => -x) },
  { name: 'abs', compute: (signature) => atOneScale(signature, absolute) },
  {
    name: 'sign',
    compute:
      ({ result }) =>
      (x) =>
        rescale(BigInt(Math.sign(Number(x))), 0, scaleOf(result)),
  },
  {
    name: 'multiply',
    digits: (a, b) => ({ whole: a.whole + b.whole + 1, scale: a.scale + b.scale }),
    compute:
      ({ args: [a, b], result }) =>
      (x, y) =>
        rescale(x * y, scaleOf(a) + scaleOf(b), scaleOf(result)),
  },
  {
    name: 'divide',
    options: {
      on_domain_error: ERROR_OR_NULL,
      on_division_by_zero: [...ERROR_OR_NULL, 'NAN'],
      // It governs decimals. A quotient of integers is always truncated.
      rounding: ['TIE_AWAY_FROM_ZERO', 'TRUNCATE'],
    },
    digits: (a, b) => ({ whole: a.whole + b.whole + b.scale, scale: Math.max(6, a.scale + b.whole + b.scale + 1) }),
    compute: quotient,
    // Null stands in for NaN, which no exact type has.
    nullOnZero: ({ options }, x) =>
      options.on_division_by_zero !== undefined || (x === 0n && options.on_domain_error === 'NULL'),
    bounds: (signature) => atCorners(quotient(signature), rangeOf(signature.args[0])!, unitDivisors(signature.args[1])),
  },
  {
    name: 'modulus',
    options: { division_type: ['TRUNCATE', 'FLOOR'], on_domain_error: ERROR_OR_NULL },
    digits: (a, b) => ({ whole: Math.min(a.whole, b.whole), scale: Math.max(a.scale, b.scale) }),
    compute: (signature) => atOneScale(signature, signature.options.division_type ? floorModulo : (x, y) => x % y),
    nullOnZero: ({ options }) => options.on_domain_error === 'NULL',
    // A remainder lies between zero and the dividend or, when flooring, the divisor.
    bounds: (signature) => {
      const bound = atOneScale(signature, signature.options.division_type ? (_, y) => y : (x) => x);
      return atCorners(bound, rangeOf(signature.args[0])!, rangeOf(signature.args[1]));
    },
  },
];

/** Any mix of integers and decimals, with no casts: the exact result is converted once, to the result type. */
export const exactArithmetic: readonly ScalarOverload[] = OPERATIONS.map(define);

function define(operation: Operation): ScalarOverload {
  const { name, digits, compute, nullOnZero, bounds } = operation;
  return scalar({
    name,
    variant: 'exact',
    takes: digits ? [exact, exact] : [exact],
    options: { overflow: OVERFLOW, ...operation.options },
    unify: (args, declared) => (declared && isFloat(declared) ? undefined : args),
    returns: ({ args, declared }) => (declared && isExact(declared) ? declared : derivedType(operation, args)),
    nullable: (call) => call.args.some(({ nullable }) => nullable) || (nullOnZero?.(call, 0n) ?? false),
    canFail: (signature) => {
      if (nullOnZero && !nullOnZero(signature, 1n)) return true;
      if (signature.options.overflow) return false;
      const [a, b] = signature.args.map(rangeOf);
      return !contains(rangeOf(signature.result)!, bounds?.(signature) ?? atCorners(compute(signature), a!, b));
    },
    implement: (signature) => {
      const apply = compute(signature);
      const fit = fitter(name, signature.result, signature.options.overflow);
      return ([first, second = 0n]) => {
        const [x, y] = [toInteger(first), toInteger(second)];
        if (!nullOnZero || y !== 0n) return fit(apply(x, y));
        if (nullOnZero(signature, x)) return null;
        throw new MillraceError('execution', 'division by zero');
      };
    },
  });
}

function derivedType({ name, digits }: Operation, args: readonly DataType[]): DataType {
  if (!digits) return name === 'sign' && args[0].kind === 'decimal' ? decimalType(1, 0) : args[0];
  if (args.every(isInteger)) {
    const common = commonType(args)!;
    if (isInteger(common)) return common;
    // No integer holds both u64 and a signed type, but their quotient must still truncate.
    if (name === 'divide') return I64;
  }
  const [a, b] = args.map((type) => ({ whole: wholeDigits(type), scale: scaleOf(type) }));
  const { whole, scale } = digits(a, b);
  if (whole + scale <= MAX_DECIMAL_PRECISION) return decimalType(whole + scale, scale);
  return decimalType(MAX_DECIMAL_PRECISION, Math.max(MAX_DECIMAL_PRECISION - whole, Math.min(scale, 6)));
}

type Binary = (x: bigint, y: bigint) => bigint;

function atOneScale({ args: [a, b = a], result }: Signature, apply: Binary): Binary {
  const scale = Math.max(scaleOf(a), scaleOf(b));
  return (x, y) => rescale(apply(rescale(x, scaleOf(a), scale), rescale(y, scaleOf(b), scale)), scale, scaleOf(result));
}

function quotient({ args: [a, b], result, options }: Signature): Binary {
  if ([a, b, result].every(isInteger)) return (x, y) => x / y;
  const divide: Binary = options.rounding ? (x, y) => x / y : divideRounded;
  return (x, y) => divide(x * powerOfTen(scaleOf(b) + scaleOf(result)), y * powerOfTen(scaleOf(a)));
}

/** The divisors that give the largest quotients. */
function unitDivisors(type: DataType): Range {
  return { min: rangeOf(type)!.min < 0n ? -1n : 1n, max: 1n };
}

function atCorners(apply: Binary, a: Range, b: Range = a): Range {
  const results = [a.min, a.max].flatMap((x) => [apply(x, b.min), apply(x, b.max)]);
  return { min: results.reduce((x, y) => (x < y ? x : y)), max: results.reduce((x, y) => (x > y ? x : y)) };
}
