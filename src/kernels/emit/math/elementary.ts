import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, f64 } from '../../../wasm/operands.js';
import { convertFloat } from '../arithmetic.js';
import { type Float, float } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { callMath, type MathName } from './math-imports.js';

type Apply = (fn: FunctionBuilder, ...args: F64[]) => F64;

// prettier-ignore
const NAMED_AS_IN_MATH = [
  'exp', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
] as const;

export const ELEMENTARY_EMITTERS: Emitters = {
  ...Object.fromEntries(NAMED_AS_IN_MATH.map((name) => [name, elementary(imported(name))])),
  radians: elementary((_, x) => x.mul(Math.PI / 180)),
  degrees: elementary((_, x) => x.mul(180 / Math.PI)),
  ln: elementary(imported('log'), 0),
  log10: elementary(imported('log10'), 0),
  log2: elementary(imported('log2'), 0),
  log1p: elementary(imported('log1p'), -1),
  logb: elementary(logarithm, 0),
  // The core has the root whose domain errors are not null.
  sqrt: (context, args, signature) =>
    signature.options.rounding ? undefined : elementary((_, x) => x.sqrt())(context, args, signature),
};

function imported(name: MathName): Apply {
  return (fn, ...args) => callMath(fn, name, ...args);
}

/** `pole` is the last argument at which a logarithm is taken of zero. */
function elementary(apply: Apply, pole?: number): Emitter {
  return ({ fn, bailIf }, given, { result, options: { on_domain_error, on_log_zero } }) => {
    const args = (given as readonly Float[]).map(({ value }) => value);
    const nearest = fn.let(convertFloat(apply(fn, ...args), result).value);
    const isOutside = args.reduce((all, x) => all.and(x.eq(x)), nearest.ne(nearest));
    const isAtPole = args
      .at(-1)!
      .eq(pole ?? NaN)
      .and(nearest.eq(nearest));
    if (on_domain_error === 'ERROR') bailIf(isOutside);
    if (on_log_zero === 'ERROR') bailIf(isAtPole);
    const value = on_log_zero === 'NAN' ? isAtPole.select(f64(NaN), nearest) : nearest;
    return {
      ...float(value),
      isNull: on_domain_error === 'NULL' || on_domain_error === 'NONE' ? isOutside : undefined,
    };
  };
}

function logarithm(fn: FunctionBuilder, base: F64, x: F64): F64 {
  // A base is mostly the same from row to row.
  const [lastBase, divisor] = [fn.declare('f64'), fn.declare('f64')];
  const result = fn.variable(f64(NaN));
  const inOtherBase = (): void => {
    fn.if(base.ne(lastBase), () => {
      lastBase.set(base);
      divisor.set(callMath(fn, 'log2', base));
    });
    result.set(callMath(fn, 'log2', x).div(divisor));
  };
  fn.if(base.gt(0).and(base.ne(1)), () => fn.if(base.eq(10), () => result.set(callMath(fn, 'log10', x)), inOtherBase));
  return result;
}
