import { MillraceError } from '../../ir/errors.js';
import type { Accumulator, Signature } from '../../ir/functions.js';
import { type DataType, formatType, isFloat, isInteger, withNullable } from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { converter } from '../../values/conversion.js';
import { ROUNDING, toFraction } from '../../values/directed-rounding.js';
import { absolute, fitter, OVERFLOW } from '../../values/exact.js';
import { aggregate, type AggregateOverload, type CallShape } from '../define.js';
import { exact, FP64, I64, integer, numeric } from '../parameters.js';
import { declaredNumberOr } from './fold.js';
import { exactProduct } from './product.js';
import { bitLength, rounder } from './rounded.js';
import { derivedType } from './sum.js';

const product = {
  name: 'product',
  compact: true,
  nullable: ({ args: [type] }: CallShape): boolean => type.nullable,
};

/** Substrait's `product`, which keeps its argument's type and is 1 without any value. */
export const narrowProducts: readonly AggregateOverload[] = [
  aggregate({
    ...product,
    variant: 'float',
    takes: [numeric],
    unify: ([type], declared) => (isFloat(type) ? [type] : declared && isFloat(declared) ? [FP64] : undefined),
    returns: ({ args: [type], declared }) => declaredNumberOr(type, declared),
    options: { rounding: ROUNDING },
    moot: ['overflow'],
    implement: (signature) => (signature.options.rounding ? roundedProduct(signature) : floatProduct(signature.result)),
  }),
  aggregate({
    ...product,
    variant: 'integer',
    takes: [integer],
    returns: ({ args: [type], declared = type }) => (isInteger(declared) ? declared : undefined),
    options: { overflow: OVERFLOW },
    implement: integerProduct,
  }),
  aggregate({
    ...product,
    variant: 'decimal',
    takes: [exact],
    returns: ({ args: [type], declared }) => declaredNumberOr(derivedType('sum', type), declared),
    implement: (signature): ReturnType<typeof exactProduct> => {
      const inner = exactProduct(signature);
      return { ...inner, finish: (state) => inner.finish(state) ?? converter(I64, signature.result)(1n) };
    },
  }),
];

/** Beyond every integer type. A product that reaches it stays there, with its sign, until a factor is zero. */
const TOO_LARGE = 1n << 64n;

function integerProduct({ result, options: { overflow } }: Signature): Accumulator<bigint> {
  const fit = fitter('product', result, overflow);
  const merge = (a: bigint, b: bigint): bigint => {
    const exact = a * b;
    if (overflow === 'SILENT') return BigInt.asIntN(64, exact);
    return exact > TOO_LARGE ? TOO_LARGE : exact < -TOO_LARGE ? -TOO_LARGE : exact;
  };
  return {
    create: () => 1n,
    update: (state, [x]) => (x === null ? state : merge(state, toInteger(x))),
    merge,
    finish(state) {
      if (overflow || absolute(state) < TOO_LARGE) return fit(state);
      const target = formatType(withNullable(result, false));
      throw new MillraceError('execution', `overflow in product: more than 64 bits do not fit ${target}`);
    },
  };
}

function floatProduct(result: DataType): Accumulator<number> {
  return {
    create: () => 1,
    update: (state, [x]) => (x === null ? state : state * (x as number)),
    merge: (state, later) => state * later,
    finish: converter(FP64, result),
  };
}

/** `digits * 2^exponent * special`, where `special` holds the signs, zeros, infinities and NaN. */
interface BinaryProduct {
  readonly digits: bigint;
  readonly exponent: number;
  readonly special: number;
}

const KEPT_BITS = 256;
/** Products beyond two to this power, or below its reciprocal, all round alike. */
const EXTREME_EXPONENT = 2000;

/** Keeps far more bits than a float has, so that only the final rounding shows. */
function roundedProduct({ result, options }: Signature): Accumulator<BinaryProduct> {
  const round = rounder('product', result, options.rounding);
  const merge = (a: BinaryProduct, b: BinaryProduct): BinaryProduct => {
    const digits = a.digits * b.digits;
    const dropped = Math.max(0, bitLength(digits) - KEPT_BITS);
    const kept = digits >> BigInt(dropped);
    const inexact = kept << BigInt(dropped) !== digits;
    return {
      digits: kept | BigInt(inexact),
      exponent: a.exponent + b.exponent + dropped,
      special: a.special * b.special,
    };
  };
  return {
    create: () => ({ digits: 1n, exponent: 0, special: 1 }),
    update: (state, [x]) => (x === null ? state : merge(state, asBinary(x as number))),
    merge,
    finish({ digits, exponent, special }) {
      if (Math.abs(special) !== 1) return converter(FP64, result)(special);
      const power = 1n << BigInt(Math.min(Math.abs(exponent), EXTREME_EXPONENT));
      const signed = digits * BigInt(special);
      return round(exponent < 0 ? [signed, power] : [signed * power, 1n]);
    },
  };
}

function asBinary(x: number): BinaryProduct {
  if (x === 0 || !Number.isFinite(x)) return { digits: 1n, exponent: 0, special: x };
  const [digits, denominator] = toFraction(Math.abs(x));
  return { digits, exponent: 1 - bitLength(denominator), special: Math.sign(x) };
}
