import type { Signature } from '../../ir/functions.js';
import { contains, type DataType, isExact, isFloat, isInteger, powerOfTen, rangeOf, scaleOf } from '../../ir/types.js';
import { routine } from '../../wasm/function-builder.js';
import { type F64, f64, i32, i64 } from '../../wasm/operands.js';
import { DatumVariable } from './datum-variable.js';
import {
  anyOf,
  type Datum,
  type Exact,
  exactConstant,
  type Float,
  float,
  reshape,
  shapeOfType,
  toWide,
} from './datum.js';
import type { EmitContext, Emitter, Emitters } from './emitter.js';
import {
  absolute,
  add,
  divide,
  divideProduct,
  fit,
  lowBits,
  multiply,
  remainder,
  rescale,
  select,
  sign,
  subtract,
  wordsOf,
} from './exact.js';
import { spanning } from './ranges.js';

interface Scaled {
  readonly value: Exact;
  readonly scale: number;
}

type ExactOperation = (context: EmitContext, args: readonly Scaled[], signature: Signature) => Scaled;

type FloatOperation = (x: F64, y: F64, context: EmitContext, signature: Signature) => F64;

export const ARITHMETIC_EMITTERS: Emitters = {
  add: numeric(aligned(add), (a, b) => a.add(b)),
  subtract: numeric(aligned(subtract), (a, b) => a.sub(b)),
  modulus: numeric(
    (context, args, signature) =>
      aligned(signature.options.division_type ? flooredRemainder : remainder)(context, args, signature),
    floatModulus,
  ),
  multiply: numeric(exactProduct, (a, b) => a.mul(b)),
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

function numeric(exact: ExactOperation, floating: FloatOperation): Emitter {
  return (context, args, signature): Datum | undefined => {
    const types = [signature.result, ...signature.args];
    if (types.every(isFloat)) return floatArithmetic(context, args as readonly Float[], signature, floating);
    if (!types.every(isExact)) return undefined;
    const scaled = args.map((arg, i) => ({ value: arg as Exact, scale: scaleOf(signature.args[i]) }));
    // A row that saturates bails out, to an end of the range that the conversion allows for.
    const convert = signature.options.overflow === 'SILENT' ? convertWrapping : convertExact;
    const compute = (): Datum => convert(context, exact(context, scaled, signature), signature.result);
    const { on_division_by_zero, on_domain_error } = signature.options;
    if (!on_division_by_zero && !on_domain_error) return compute();
    // Of divisions by zero, only that of zero is outside the domain.
    const zeros = exact === exactQuotient && !on_division_by_zero ? scaled : scaled.slice(1);
    const bits = zeros.flatMap(({ value }) => wordsOf(value)).reduce((a, b) => a.or(b));
    const result = new DatumVariable(context.fn);
    context.fn.if(
      bits.isZero(),
      () => result.setNull(),
      () => result.set(compute()),
    );
    return result.get();
  };
}

function floatArithmetic(
  context: EmitContext,
  args: readonly Float[],
  signature: Signature,
  apply: FloatOperation,
): Datum | undefined {
  const { on_division_by_zero: onZero, on_domain_error: outside, rounding } = signature.options;
  if (rounding) return undefined;
  const [x, y] = args.map(({ value }) => value);
  const value = context.fn.let(convertFloat(apply(x, y, context, signature), signature.result).value);
  const byZero = onZero ? y.eq(0).and(onZero === 'LIMIT' ? x.eq(0) : x.eq(x)) : i32(0);
  if (onZero && onZero !== 'NULL') context.bailIf(byZero);
  if (outside === 'ERROR') context.bailIf(value.ne(value).and(byZero.not()));
  const isNull = anyOf([onZero === 'NULL' ? byZero : undefined, outside === 'NULL' ? value.ne(value) : undefined]);
  return { ...float(value), isNull };
}

function floatModulus(x: F64, y: F64, { fn }: EmitContext, { options }: Signature): F64 {
  const [rest] = fn.call(floatRemainder, x, y);
  return options.division_type
    ? rest
        .ne(0)
        .and(x.lt(0).ne(y.lt(0)))
        .select(rest.add(y), rest)
    : rest;
}

/** Long division of the significands, by as many bits at a time as a word has to spare. */
export const floatRemainder = routine('floatRemainder', ['f64', 'f64'], ['f64'], (fn, [x, y]) => {
  fn.if(x.abs().lt(Infinity).and(y.abs().gt(0)).not(), () => fn.return(f64(NaN)));
  fn.if(x.abs().lt(y.abs()), () => fn.return(x));
  const [[dividend, from], [divisor, to]] = [x, y].map((value) => {
    const bits = fn.let(value.abs().bits());
    const exponent = fn.let(bits.shrU(52).sub(bits.shrU(52).ne(0).toI64U()));
    return [fn.let(bits.sub(exponent.shl(52))), exponent];
  });
  const [rest, left] = [fn.variable(dividend), fn.variable(from.sub(to))];
  fn.loop((again) => {
    rest.set(rest.shl(left.lt(11).select(left, i64(11))).remU(divisor));
    left.set(left.sub(11));
    fn.jumpIf(left.gt(0), again);
  });
  fn.return(rest.toF64().mul(y.div(divisor.toF64())).withSignOf(x));
});

/** With the sign of the divisor. */
function flooredRemainder(context: EmitContext, a: Exact, b: Exact): Exact {
  const rest = remainder(context, a, b);
  const [low, high] = wordsOf(rest);
  const differs = low
    .or(high)
    .ne(0)
    .and(high.xor(wordsOf(b)[1]).lt(0));
  const sum = add(context, rest, select(context.fn, differs, b, exactConstant(0n)));
  return { ...sum, range: spanning(0n, b.range.min, b.range.max) };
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

function exactProduct(context: EmitContext, [a, b]: readonly Scaled[], { result }: Signature): Scaled {
  const scale = Math.min(a.scale + b.scale, scaleOf(result));
  const dropped = a.scale + b.scale - scale;
  if (dropped === 0) return { value: multiply(context, a.value, b.value), scale };
  return { value: divideProduct(context, a.value, b.value, exactConstant(powerOfTen(dropped)), 'half-away'), scale };
}

function exactQuotient(context: EmitContext, [a, b]: readonly Scaled[], { args, result, options }: Signature): Scaled {
  const scale = scaleOf(result);
  const digits = scale + b.scale - a.scale;
  const rounding = options.rounding || [result, ...args].every(isInteger) ? 'truncate' : 'half-away';
  const value =
    digits > 0
      ? divideProduct(context, a.value, exactConstant(powerOfTen(digits)), b.value, rounding)
      : divide(context, a.value, rescale(context, b.value, -digits), rounding);
  return { value, scale };
}
