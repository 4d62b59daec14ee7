import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, type I32, i64 } from '../../../wasm/operands.js';
import { convertFloat } from '../arithmetic.js';
import { type Float, float } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';

/** The nearest fp64, and what it lacks. Of a quotient or a root, which is never a tie, only that part's sign is right. */
type Operation = (fn: FunctionBuilder, x: F64, y: F64) => readonly [nearest: F64, error: F64];

/** Between these and their inverses, results are normal and errors are exact. */
const LIMITS = { fp32: 2 ** 126, fp64: 2 ** 400 };

/** The `rounding` option of float arithmetic: the exact error of the nearest result tells whether to take the next. */
export const DIRECTED_EMITTERS: Emitters = {
  add: directed(twoSum, true),
  subtract: directed((fn, x, y) => twoSum(fn, x, y.negate()), true),
  multiply: directed(twoProduct, true),
  divide: directed((fn, x, y) => inverseOfProduct(fn, x, fn.let(x.div(y)), y), false),
  sqrt: directed((fn, x) => {
    const root = fn.let(x.sqrt());
    return inverseOfProduct(fn, x, root, root);
  }, false),
};

function directed(operation: Operation, hasTies: boolean): Emitter {
  return ({ fn, bailIf }, args, { result, options }) => {
    // A row that bails out cannot be null.
    if (!options.rounding || Object.values(options).some((value) => value === 'NULL' || value === 'NONE'))
      return undefined;
    const values = (args as readonly Float[]).map(({ value }) => value);
    const [wide, error] = operation(fn, values[0], values[1]).map((part) => fn.let(part));
    const isWithin = (x: F64, limit: number): I32 =>
      x
        .abs()
        .lt(limit)
        .and(
          x
            .abs()
            .gt(1 / limit)
            .or(x.eq(0)),
        );
    const isSingle = result.kind === 'fp32';
    const isNormal = isWithin(wide, isSingle ? LIMITS.fp32 : LIMITS.fp64);
    bailIf(values.reduce((all, x) => all.and(isWithin(x, LIMITS.fp64)), isNormal).not());

    const nearest = fn.let(convertFloat(wide, result).value);
    const lacking = fn.let(wide.sub(nearest).add(error));
    const isOutward = fn.let(lacking.lt(0).eq(nearest.lt(0)));
    const step = isSingle ? 2 ** 29 : 1;
    const next = fn.let(
      nearest
        .bits()
        .add(isOutward.select(i64(step), i64(-step)))
        .asF64(),
    );
    const moves: Readonly<Record<string, I32 | undefined>> = {
      CEILING: lacking.gt(0),
      FLOOR: lacking.lt(0),
      TRUNCATE: lacking
        .lt(0)
        .and(nearest.gt(0))
        .or(lacking.gt(0).and(nearest.lt(0))),
      TIE_AWAY_FROM_ZERO: hasTies ? isOutward.and(lacking.mul(2).eq(next.sub(nearest))) : undefined,
    };
    return float(moves[options.rounding]?.select(next.bits(), nearest.bits()).asF64() ?? nearest);
  };
}

function twoSum(fn: FunctionBuilder, x: F64, y: F64): ReturnType<Operation> {
  const sum = fn.let(x.add(y));
  const added = fn.let(sum.sub(x));
  return [sum, x.sub(sum.sub(added)).add(y.sub(added))];
}

/** Dekker's product, from halves whose own products are exact. */
function twoProduct(fn: FunctionBuilder, x: F64, y: F64): ReturnType<Operation> {
  const [[a, b], [c, d]] = [x, y].map((value) => {
    const scaled = fn.let(value.mul(2 ** 27 + 1));
    const upper = fn.let(scaled.sub(scaled.sub(value)));
    return [upper, fn.let(value.sub(upper))];
  });
  const product = fn.let(x.mul(y));
  return [product, a.mul(c).sub(product).add(a.mul(d)).add(b.mul(c)).add(b.mul(d))];
}

/** For `quotient`, which is the nearest to `x / y`. */
function inverseOfProduct(fn: FunctionBuilder, x: F64, quotient: F64, y: F64): ReturnType<Operation> {
  const [product, error] = twoProduct(fn, quotient, y);
  return [quotient, x.sub(product).sub(error).div(y)];
}
