import type { DataType } from '../../../ir/types.js';
import { type FunctionBuilder, type Routine, routine } from '../../../wasm/function-builder.js';
import { type F64, type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import type { EmitContext } from '../emitter.js';
import { wordSum } from '../wide.js';
import { binaryExponent, LAST_EXACT_EXPONENT, significandOf, significands, upperProduct } from './significands.js';

/** `digits * 10^exponent`. The digits may end in zeros. */
export interface DecimalForm {
  readonly digits: I64;
  readonly exponent: I32;
}

interface Format {
  readonly name: string;
  readonly fractionBits: number;
  /** Of the last bit of a subnormal. */
  readonly minExponent: number;
  readonly tiesGoUp?: boolean;
}

const FP64: Format = { name: 'Fp64', fractionBits: 52, minExponent: -1074 };
const FP32_EVEN: Format = { name: 'Fp32Even', fractionBits: 23, minExponent: -149 };
/** A cast prints an fp32 by `toPrecision`. */
const FP32: Format = { ...FP32_EVEN, name: 'Fp32', tiesGoUp: true };
const SHORTEST = { fp64: schubfach(FP64), fp32: schubfach(FP32) };
const SHORTEST_EVEN = { ...SHORTEST, fp32: schubfach(FP32_EVEN) };

/** The fewest digits that read back as `size`, which is finite and positive. */
export function shortestDigits(
  { fn, data, bailIf }: EmitContext,
  size: F64,
  { kind }: DataType,
  tiesToEven = false,
): DecimalForm {
  const shortest = (tiesToEven ? SHORTEST_EVEN : SHORTEST)[kind as keyof typeof SHORTEST];
  const [digits, exponent, isUnsure] = fn.call(shortest, size, i32(significands(data)));
  if (kind === 'fp32') bailIf(isUnsure);
  return { digits, exponent };
}

/**
 * Giulietti's Schubfach: scale the interval that rounds to the float until it holds at most one multiple of ten, and
 * take that, or else the nearest whole number in it. Values are counted in quarters.
 */
function schubfach(format: Format): Routine<readonly ['f64', 'i32'], readonly ['i64', 'i32', 'i32']> {
  return routine(`shortest${format.name}`, ['f64', 'i32'], ['i64', 'i32', 'i32'], (fn, [size, table]) => {
    const [significand, power] = decompose(fn, size, format);
    // Below a power of two, floats lie twice as close.
    const isLopsided = fn.let(significand.eq(1n << BigInt(format.fractionBits)).and(power.gt(format.minExponent)));
    const exponent = fn.let(power.mul(1_262_611).sub(isLopsided.mul(524_031)).shr(22));
    const inverse = fn.let(i32(0).sub(exponent));
    const scale = wordSum(fn, significandOf(fn, table, inverse), [inverse.gtU(LAST_EXACT_EXPONENT).toI64U(), i64(0)]);
    const shift = fn.let(power.add(binaryExponent(inverse)).add(1).toI64U());
    const products = [isLopsided.toI64U().sub(2), i64(0), i64(2)].map((offset) =>
      upperProduct(fn, scale, fn.let(significand.shl(2).add(offset).shl(shift))),
    );
    const [below, middle, above] = products.map(([fraction, whole]) => fn.let(whole.or(fraction.gtU(1).toI64U())));
    const [lower, upper] = [below.add(significand.and(1)), above.sub(significand.and(1))].map((end) => fn.let(end));

    const units = fn.let(middle.shrU(2));
    const tens = fn.let(units.divU(10).mul(10));
    const neighbours = (first: I64, step: number): I32[] =>
      [lower.leU(first.shl(2)), first.add(step).shl(2).leU(upper)].map((inside) => fn.let(inside));
    const [[tenBelow, tenAbove], [unitBelow, unitAbove]] = [neighbours(tens, 10), neighbours(units, 1)];
    const isNearerAbove = middle
      .and(3)
      .add(format.tiesGoUp ? i64(1) : units.and(1))
      .gtU(2);
    const nearest = units.add(unitBelow.ne(unitAbove).select(unitAbove, isNearerAbove).toI64U());
    const digits = fn.let(
      units
        .geU(10)
        .and(tenBelow.ne(tenAbove))
        .select(tens.add(tenAbove.toI64U().mul(10)), nearest),
    );

    // The definition tries only the nearest digits of an fp32, and reads them back through an fp64.
    const isNearEnd = [products[0], products[2]].map(([fraction]) =>
      fraction.gtU(1).and(fraction.add(1n << 44n).ltU(1n << 45n)),
    );
    const isUnsure = isNearEnd[0].or(isNearEnd[1]).or(isLopsided.and(digits.shl(2).ne(middle)));
    fn.return(digits, exponent, format === FP64 ? i32(0) : isUnsure);
  });
}

/** As `significand * 2^power` in the format. Every fp32 is a normal fp64. */
function decompose(fn: FunctionBuilder, size: F64, { fractionBits, minExponent }: Format): [I64, I32] {
  const bits = fn.let(size.bits());
  const biased = fn.let(bits.shrU(52).sub(bits.shrU(52).ne(0).toI64U()));
  const widePower = biased.toI32().add(FP64.minExponent);
  const normal = fn.let(widePower.add(FP64.fractionBits - fractionBits));
  const power = fn.let(normal.lt(minExponent).select(i32(minExponent), normal));
  return [fn.let(bits.sub(biased.shl(52)).shrU(power.sub(widePower).toI64U())), power];
}
