// The steps of the definitions, in their order, for positive arguments.
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type F64, f64 } from '../../../wasm/operands.js';
import { STIRLING } from '../../library/numbers/constants.js';
import { convertFloat } from '../arithmetic.js';
import type { Float } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { callMath } from './math-imports.js';

export const GAMMA_EMITTERS: Emitters = {
  gamma({ fn, bailIf }, [x], { result }) {
    const { value } = x as Float;
    bailIf(value.gt(0).and(value.le(STIRLING.lastFinite)).not());
    return convertFloat(fn.call(gamma, value)[0], result);
  },
  lgamma({ fn, bailIf }, [x], { result }) {
    const { value } = x as Float;
    bailIf(value.gt(0).and(value.lt(Infinity)).not());
    return convertFloat(fn.call(logGamma, value)[0], result);
  },
};

const gamma = routine('gamma', ['f64'], ['f64'], (fn, [x]) => {
  const [product, factor] = [fn.variable(f64(1)), fn.variable(x)];
  const multiplyUpTo = (end: F64): void =>
    fn.while(factor.lt(end), () => {
      product.set(product.mul(factor));
      factor.set(factor.add(1));
    });
  fn.if(x.eq(x.floor()), () => {
    factor.set(f64(2));
    multiplyUpTo(x);
    fn.return(product);
  });
  multiplyUpTo(f64(STIRLING.start));
  const root = fn.let(callMath(fn, 'pow', factor, factor.div(2).sub(0.25)));
  const [series, growth] = [stirlingSeries(fn, factor), factor].map((power) => fn.let(callMath(fn, 'exp', power)));
  fn.return(
    series
      .mul(Math.sqrt(2 * Math.PI))
      .mul(root.div(growth))
      .mul(root)
      .div(product),
  );
});

const logGamma = routine('logGamma', ['f64'], ['f64'], (fn, [x]) => {
  const log = (value: F64): F64 => fn.let(callMath(fn, 'log', value));
  fn.if(x.lt(1), () => fn.return(log(fn.call(gamma, x.add(1))[0]).sub(log(x))));
  fn.if(x.lt(STIRLING.start), () => fn.return(log(fn.call(gamma, x)[0])));
  fn.return(
    x
      .sub(0.5)
      .mul(log(x).sub(1))
      .add((Math.log(2 * Math.PI) - 1) / 2)
      .add(stirlingSeries(fn, x)),
  );
});

function stirlingSeries(fn: FunctionBuilder, x: F64): F64 {
  const inverse = fn.let(f64(1).div(x));
  const square = fn.let(inverse.mul(inverse));
  return STIRLING.terms
    .map((term) => f64(term))
    .reduceRight((sum, term) => sum.mul(square).add(term))
    .mul(inverse);
}
