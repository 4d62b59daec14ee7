import { MillraceError } from '../../ir/errors.js';
import { type DataType, isFloat } from '../../ir/types.js';
import { commonType } from '../../values/common-type.js';
import { roundFraction, ROUNDING, toFraction } from '../../values/directed-rounding.js';
import { roundToType } from '../../values/exact.js';
import { type CallShape, type OptionTable, scalar, type ScalarOverload } from '../define.js';
import { asFloat, FP64, type Parameter } from '../parameters.js';

interface Elementary {
  readonly name: string;
  readonly variant?: string;
  readonly takes?: readonly Parameter[];
  readonly options?: OptionTable;
  /** Gives NaN outside its domain. */
  readonly apply: (x: number, y: number) => number;
  /** For a logarithm, the last argument at which it is taken of zero. */
  readonly pole?: number;
  /** Turns the nearest result into the one that a directed `rounding` asks for. */
  readonly direct?: (x: number, nearest: number, type: DataType, mode: string) => number;
}

/** An irrational result is never a tie. Its side of the nearest float is unknown, so it cannot be directed. */
const NEAREST = ['TIE_TO_EVEN', 'TIE_AWAY_FROM_ZERO'];
/** The specification's test cases write NONE for NULL. */
const PARTIAL = { on_domain_error: ['NAN', 'ERROR', 'NULL', 'NONE'] };
const LOGARITHM = { ...PARTIAL, on_log_zero: ['MINUS_INFINITY', 'NAN', 'ERROR'] };

const decimalAsFloat: Parameter = { label: 'number', admit: ({ kind }) => (kind === 'decimal' ? FP64 : undefined) };
const SQRT = { name: 'sqrt', apply: Math.sqrt, direct: directRoot };

const FUNCTIONS: readonly Elementary[] = [
  {
    ...SQRT,
    variant: 'decimal',
    takes: [decimalAsFloat],
    options: { on_domain_error: ['ERROR', 'NAN', 'NULL', 'NONE'] },
  },
  { ...SQRT, variant: 'float', options: PARTIAL },
  ...(['exp', 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh', 'atan', 'asinh'] as const).map((name) => ({
    name,
    apply: Math[name],
  })),
  ...(['asin', 'acos', 'acosh', 'atanh'] as const).map((name) => ({ name, apply: Math[name], options: PARTIAL })),
  { name: 'atan2', takes: [asFloat, asFloat], apply: Math.atan2, options: PARTIAL },
  { name: 'radians', apply: (x) => x * (Math.PI / 180) },
  { name: 'degrees', apply: (x) => x * (180 / Math.PI) },
  { name: 'ln', apply: Math.log, options: LOGARITHM, pole: 0 },
  { name: 'log10', apply: Math.log10, options: LOGARITHM, pole: 0 },
  { name: 'log2', apply: Math.log2, options: LOGARITHM, pole: 0 },
  { name: 'log1p', apply: Math.log1p, options: LOGARITHM, pole: -1 },
  { name: 'logb', takes: [asFloat, asFloat], apply: logarithm, options: LOGARITHM, pole: 0 },
];

/** Roots, logarithms and trigonometry. They compute in 64 bits and round once more for an fp32 result. */
export const elementaryFunctions: readonly ScalarOverload[] = FUNCTIONS.map(define);

/** The declared float, or else the common type of float arguments. */
export function floatResult({ args, declared }: CallShape): DataType | undefined {
  return declared && isFloat(declared) ? declared : commonType(args);
}

function define({ name, variant, takes = [asFloat], options: table, apply, pole, direct }: Elementary): ScalarOverload {
  const onDomainError = ({ options }: Pick<CallShape, 'options'>): string | undefined =>
    options.on_domain_error === 'NONE' ? 'NULL' : (options.on_domain_error ?? table?.on_domain_error[0]);
  return scalar({
    name,
    variant,
    takes,
    options: { rounding: direct ? ROUNDING : NEAREST, ...table },
    returns: floatResult,
    nullable: (call) => call.args.some(({ nullable }) => nullable) || onDomainError(call) === 'NULL',
    canFail: (call) => onDomainError(call) === 'ERROR' || call.options.on_log_zero === 'ERROR',
    implement: (signature) => {
      const { result, options } = signature;
      const outside = onDomainError(signature);
      return (values) => {
        const args = values as readonly number[];
        const nearest = roundToType(apply(args[0], args[1]), result);
        const reaction = Number.isNaN(nearest) ? outside : args.at(-1) === pole ? options.on_log_zero : undefined;
        if (reaction === undefined || args.some(Number.isNaN)) {
          return direct && options.rounding ? direct(args[0], nearest, result, options.rounding) : nearest;
        }
        if (reaction !== 'ERROR') return reaction === 'NULL' ? null : NaN;
        throw new MillraceError('execution', `${name} is not defined for ${args.join(' and ')}`);
      };
    },
  });
}

/** The two common bases have functions of their own, which are exact at their powers. */
function logarithm(base: number, x: number): number {
  if (base <= 0 || base === 1) return NaN;
  return base === 10 ? Math.log10(x) : Math.log2(x) / Math.log2(base);
}

/** Squaring tells the side on which the true root lies. Any fraction just to that side rounds as the root does. */
function directRoot(x: number, nearest: number, type: DataType, mode: string): number {
  if (!(x > 0) || x === Infinity || NEAREST.includes(mode)) return nearest;
  const [[a, b], [c, d]] = [toFraction(Math.sqrt(x)), toFraction(x)];
  const side = BigInt(Math.sign(Number(c * b * b - a * a * d)));
  return roundFraction([(a << 64n) + side, b << 64n], type, mode);
}
