import type { Signature } from '../../ir/functions.js';
import { contains, type DataType, isExact, isFloat, isInteger, rangeOf, scaleOf } from '../../ir/types.js';
import { type F64, f64 } from '../../wasm/operands.js';
import { type Datum, type Exact, exactConstant, type Float, float, reshape, shapeOfType, toWide } from './datum.js';
import type { EmitContext, Emitter, Emitters } from './emitter.js';
import { absolute, add, divide, fit, lowBits, multiply, remainder, rescale, sign, subtract } from './exact.js';

interface Scaled {
  readonly value: Exact;
  readonly scale: number;
}

type ExactOperation = (context: EmitContext, args: readonly Scaled[], signature: Signature) => Scaled;

export const ARITHMETIC_EMITTERS: Emitters = {
  add: numeric(aligned(add), (a, b) => a.add(b)),
  subtract: numeric(aligned(subtract), (a, b) => a.sub(b)),
  modulus: numeric(aligned(remainder)),
  multiply: numeric(
    (context, [a, b]) => ({ value: multiply(context, a.value, b.value), scale: a.scale + b.scale }),
    (a, b) => a.mul(b),
  ),
  divide: numeric(exactQuotient, (a, b) => a.div(b)),
  negate: numeric(
    (context, [{ value, scale }]) => ({ value: subtract(context, exactConstant(0n), value), scale }),
    (a) => a.negate(),
  ),
  abs: numeric(
    (context, [{ value, scale }]) => ({ value: absolute(context, value), scale }),
    (a) => a.abs(),
  ),
  sign: numeric(
    (context, [{ value }]) => ({ value: sign(context, value), scale: 0 }),
    (a) => a.gt(0).select(f64(1), a.lt(0).select(f64(-1), a)),
  ),
  sqrt(context, [x], { result, options }) {
    if (options.rounding) return undefined;
    const { value } = x as Float;
    // Only the plain definition knows what a domain error gives, and that may be null.
    if (options.on_domain_error === 'NULL' || options.on_domain_error === 'NONE') return undefined;
    context.bailIf(value.lt(0));
    return convertFloat(value.sqrt(), result);
  },
};

/** Converts an exact result to an integer or decimal type. */
export function convertExact(context: EmitContext, { value, scale }: Scaled, type: DataType): Exact {
  return fit(context, rescale(context, value, scaleOf(type) - scale), rangeOf(type)!);
}

/** Rounding an f64 result once more gives the correctly rounded fp32 for all of these operations. */
export function convertFloat(value: F64, type: DataType): Float {
  return float(type.kind === 'fp32' ? value.roundToF32() : value);
}

function numeric(exact: ExactOperation | undefined, floating?: (...args: F64[]) => F64): Emitter {
  return (context, args, signature): Datum | undefined => {
    const types = [signature.result, ...signature.args];
    const { overflow, ...others } = signature.options;
    if (Object.keys(others).length > 0) return undefined;
    if (floating && types.every(isFloat)) {
      return convertFloat(floating(...args.map((arg) => (arg as Float).value)), signature.result);
    }
    if (!exact || !types.every(isExact)) return undefined;
    const scaled = args.map((arg, i) => ({ value: arg as Exact, scale: scaleOf(signature.args[i]) }));
    // A row that saturates bails out, to an end of the range that the conversion allows for.
    const convert = overflow === 'SILENT' ? convertWrapping : convertExact;
    return convert(context, exact(context, scaled, signature), signature.result);
  };
}

/** A result that wraps around may be any value of its type. */
function convertWrapping(context: EmitContext, { value, scale }: Scaled, type: DataType): Datum {
  const [exact, bounds] = [rescale(context, value, scaleOf(type) - scale), rangeOf(type)!];
  if (contains(bounds, exact.range)) return fit(context, exact, bounds);
  if (isInteger(type)) return lowBits(context.fn, toWide(exact).low, type);
  return reshape(context.fn, fit(context, exact, bounds), shapeOfType(type));
}

function aligned(operation: (context: EmitContext, a: Exact, b: Exact) => Exact): ExactOperation {
  return (context, args) => {
    const scale = Math.max(...args.map((arg) => arg.scale));
    const [a, b] = args.map((arg) => rescale(context, arg.value, scale - arg.scale));
    return { value: operation(context, a, b), scale };
  };
}

function exactQuotient(context: EmitContext, [a, b]: readonly Scaled[], { args, result }: Signature): Scaled {
  const scale = scaleOf(result);
  const digits = scale + b.scale - a.scale;
  const dividend = rescale(context, a.value, Math.max(digits, 0));
  const divisor = rescale(context, b.value, Math.max(-digits, 0));
  return {
    value: divide(context, dividend, divisor, [result, ...args].every(isInteger) ? 'truncate' : 'half-away'),
    scale,
  };
}
