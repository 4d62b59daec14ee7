import type { Signature } from '../../ir/functions.js';
import { type DataType, isExact, isFloat, isInteger, rangeOf, scaleOf } from '../../ir/types.js';
import type { F64 } from '../../wasm/operands.js';
import { type Datum, type Exact, exactConstant, type Float, float } from './datum.js';
import { type EmitContext, type Emitter, type Emitters, hasOptions } from './emitter.js';
import { add, divide, fit, multiply, remainder, rescale, subtract } from './exact.js';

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
  abs: numeric(undefined, (a) => a.abs()),
  sqrt: numeric(undefined, (a) => a.sqrt()),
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
    if (hasOptions(signature)) return undefined;
    if (floating && types.every(isFloat)) {
      return convertFloat(floating(...args.map((arg) => (arg as Float).value)), signature.result);
    }
    if (!exact || !types.every(isExact)) return undefined;
    const scaled = args.map((arg, i) => ({ value: arg as Exact, scale: scaleOf(signature.args[i]) }));
    return convertExact(context, exact(context, scaled, signature), signature.result);
  };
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
