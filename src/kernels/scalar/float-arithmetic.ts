import { MillraceError } from '../../ir/errors.js';
import type { FunctionOptions } from '../../ir/functions.js';
import { type DataType, isFloat } from '../../ir/types.js';
import { commonType } from '../../values/common-type.js';
import { type Fraction, roundFraction, ROUNDING, toFraction } from '../../values/directed-rounding.js';
import { roundToType } from '../../values/exact.js';
import { type OptionTable, scalar, type ScalarOverload } from '../define.js';
import { numeric } from '../parameters.js';

interface Operation {
  readonly name: string;
  readonly unary?: boolean;
  readonly options?: OptionTable;
  readonly apply: (x: number, y: number, options: FunctionOptions) => number;
  /** The exact result, for the `rounding` option. */
  readonly exactly?: (x: Fraction, y: Fraction) => Fraction;
}

const ON_DOMAIN_ERROR = ['NAN', 'NULL', 'ERROR'];

const OPERATIONS: readonly Operation[] = [
  { name: 'add', apply: (x, y) => x + y, exactly: ([a, b], [c, d]) => [a * d + c * b, b * d] },
  { name: 'subtract', apply: (x, y) => x - y, exactly: ([a, b], [c, d]) => [a * d - c * b, b * d] },
  { name: 'multiply', apply: (x, y) => x * y, exactly: ([a, b], [c, d]) => [a * c, b * d] },
  {
    name: 'divide',
    options: { on_domain_error: ON_DOMAIN_ERROR, on_division_by_zero: ['IEEE', 'LIMIT', 'NULL', 'ERROR'] },
    apply: (x, y, { on_division_by_zero }) =>
      on_division_by_zero === 'LIMIT' && x === 0 && y === 0 ? 1 / x / Math.sign(1 / y) : x / y,
    exactly: ([a, b], [c, d]) => [a * d, b * c],
  },
  {
    name: 'modulus',
    options: { division_type: ['TRUNCATE', 'FLOOR'], on_domain_error: ON_DOMAIN_ERROR },
    apply: (x, y, { division_type }) => (division_type && x % y !== 0 && x < 0 !== y < 0 ? (x % y) + y : x % y),
  },
  { name: 'negate', unary: true, apply: (x) => -x },
  { name: 'abs', unary: true, apply: (x) => Math.abs(x) },
  { name: 'sign', unary: true, apply: (x) => Math.sign(x) },
];

/** IEEE 754 arithmetic on arguments of the result's type: the declared float, or else their common one. */
export const floatArithmetic: readonly ScalarOverload[] = OPERATIONS.map(define);

function define({ name, unary, options, apply, exactly }: Operation): ScalarOverload {
  return scalar({
    name,
    variant: 'float',
    takes: unary ? [numeric] : [numeric, numeric],
    options: { ...(exactly && { rounding: ROUNDING }), ...options },
    moot: ['overflow'],
    unify: asOneFloat,
    returns: ({ args }) => args[0],
    nullable: ({ args, options }) => args.some(({ nullable }) => nullable) || Object.values(options).includes('NULL'),
    canFail: ({ options }) => Object.values(options).includes('ERROR'),
    implement:
      ({ result, options }) =>
      (args) => {
        const [x, y] = args as readonly number[];
        const { on_division_by_zero, on_domain_error, rounding } = options;
        if (y === 0 && !Number.isNaN(x)) {
          if (on_division_by_zero === 'NULL') return null;
          if (on_division_by_zero === 'ERROR') throw new MillraceError('execution', 'division by zero');
        }
        const nearest = roundToType(apply(x, y, options), result);
        if (Number.isNaN(nearest) && on_domain_error) {
          if (on_domain_error === 'NULL') return null;
          throw new MillraceError('execution', `${name} is not defined for ${x} and ${y}`);
        }
        if (!rounding || !exactly || !Number.isFinite(x) || !Number.isFinite(y)) return nearest;
        const fraction = exactly(toFraction(x), toFraction(y));
        return fraction.includes(0n) ? nearest : roundFraction(fraction, result, rounding);
      },
  });
}

function asOneFloat(args: readonly DataType[], declared: DataType | undefined): readonly DataType[] | undefined {
  const type = declared && isFloat(declared) ? declared : commonType(args)!;
  return isFloat(type) ? args.map(() => type) : undefined;
}
