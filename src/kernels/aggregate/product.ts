import { MillraceError } from '../../ir/errors.js';
import type { Accumulator, Signature } from '../../ir/functions.js';
import { formatType, MAX_DECIMAL_PRECISION, powerOfTen, scaleOf, withNullable } from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { absolute, divideRounded, fitter, rescale } from '../../values/exact.js';
import { aggregate, type AggregateOverload } from '../define.js';
import { exact, float, FP64 } from '../parameters.js';
import { fold } from './fold.js';
import { derivedType } from './sum.js';

/** Products in the type of a sum, where Substrait's `product` keeps its argument's. */
export const productAggregates: readonly AggregateOverload[] = [
  aggregate({
    name: 'wide_product',
    variant: 'exact',
    takes: [exact],
    returns: ({ args: [type] }) => derivedType('sum', type),
    compact: true,
    implement: exactProduct,
  }),
  aggregate({
    name: 'wide_product',
    variant: 'float',
    takes: [float],
    returns: FP64,
    compact: true,
    implement: () => fold((a, b) => (a as number) * (b as number)),
  }),
];

/** `digits / 10^scale`. Exact up to 160 digits, and good to 120 beyond, so that the state stays small. */
interface Product {
  readonly digits: bigint;
  readonly scale: number;
}

const TOO_LONG = powerOfTen(160);
const DROPPED_DIGITS = 40;
/** Rounding to these first removes the error of dropped digits, which could otherwise decide a tie. */
const TRUSTED_DIGITS = 100;

/** Multiplies integers or decimals, and rounds once at the end. Only the final product can overflow. */
export function exactProduct({ args: [type], result }: Signature): Accumulator<Product | null> {
  const [scale, resultScale] = [type, result].map(scaleOf);
  const fit = fitter('product', result);
  return {
    create: () => null,
    update: (product, [x]) => (x === null ? product : multiply(product, { digits: toInteger(x), scale })),
    merge: (product, later) => (later === null ? product : multiply(product, later)),
    finish(product) {
      if (product === null) return null;
      const length = String(absolute(product.digits)).length;
      const resultLength = length - product.scale + resultScale;
      if (product.digits === 0n || resultLength < 0) return fit(0n);
      if (resultLength > MAX_DECIMAL_PRECISION) {
        const target = formatType(withNullable(result, false));
        throw new MillraceError('execution', `overflow in product: ${resultLength} digits do not fit ${target}`);
      }
      const trustedScale = product.scale - Math.max(0, length - TRUSTED_DIGITS);
      return fit(rescale(rescale(product.digits, product.scale, trustedScale), trustedScale, resultScale));
    },
  };
}

function multiply(product: Product | null, factor: Product): Product {
  if (product === null) return factor;
  let digits = product.digits * factor.digits;
  let scale = product.scale + factor.scale;
  for (; absolute(digits) >= TOO_LONG; scale -= DROPPED_DIGITS) {
    digits = divideRounded(digits, powerOfTen(DROPPED_DIGITS));
  }
  return { digits, scale };
}
