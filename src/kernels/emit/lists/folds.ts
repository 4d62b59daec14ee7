import { childTypes } from '../../../ir/chunk.js';
import type { FunctionOptions } from '../../../ir/functions.js';
import { isFloat, rangeOf } from '../../../ir/types.js';
import type { FunctionBuilder, Variable } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, i64, type Operand } from '../../../wasm/operands.js';
import { less } from '../compare.js';
import {
  assemble,
  partsOf,
  type Datum,
  type Exact,
  exactShape,
  float,
  type Float,
  int,
  reshape,
  unlessNull,
} from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { narrow } from '../exact.js';
import { nullOr } from '../nested/parts.js';
import { isBelowAsZero } from '../nested/sort.js';
import { I64_RANGE } from '../ranges.js';
import { elementsOf } from './elements.js';

const floatSum = ofFloats(0, (sum, x) => sum.add(x));

/** A sum that leaves 64 bits is left to the definition. */
const exactSum: Emitter = (context, [list], { args: [type], result }) => {
  const { fn, bailIf } = context;
  const [sum, isNull] = [fn.variable(i64(0)), fn.variable(i32(1))];
  elementsOf(fn, list, type).forEach((element) =>
    unlessNull(fn, element.isNull, () => {
      const term = narrow(context, element as Exact).value;
      const next = fn.let(sum.add(term));
      bailIf(next.xor(sum).and(next.xor(term)).lt(0));
      sum.set(next);
      isNull.set(i32(0));
    }),
  );
  return { ...reshape(fn, int(sum, I64_RANGE), exactShape(rangeOf(result)!)), isNull };
};

export const FOLD_EMITTERS: Emitters = {
  list_min: picking(isBelow),
  list_max: picking((fn, x, best, options) => isBelow(fn, best, x, options)),
  list_any_value: picking(),
  list_sum: (context, args, signature) =>
    (isFloat(childTypes(signature.args[0])[0]) ? floatSum : exactSum)(context, args, signature),
  list_avg: ofFloats(
    0,
    (sum, x) => sum.add(x),
    (sum, count) => sum.div(count.toF64()),
  ),
  list_product: ofFloats(1, (product, x) => product.mul(x)),
};

function isBelow(fn: FunctionBuilder, a: Datum, b: Datum, options: FunctionOptions): I32 {
  const below = less(fn, a, b, 'total');
  return options.negative_zero && a.form === 'float' && b.form === 'float' ? below.or(isBelowAsZero(a, b)) : below;
}

/** The first element that is not null, unless a later one beats it. */
function picking(beats?: (fn: FunctionBuilder, x: Datum, best: Datum, options: FunctionOptions) => I32): Emitter {
  return ({ fn }, [list], { args: [type], options }) => {
    const { length, at } = elementsOf(fn, list, type);
    const first = fn.variable(i32(0));
    fn.while(first.ltU(length), (found) => {
      fn.jumpIf(at(first).isNull?.not() ?? i32(1), found);
      first.set(first.add(1));
    });
    return nullOr(fn, first.eq(length), () => {
      const initial = at(first);
      if (!beats) return initial;
      const parts = partsOf(initial).map((part) => fn.variable(part) as Variable<Operand>);
      const best = assemble(initial, parts);
      fn.for(first.add(1), length, 1, (offset) => {
        const x = at(offset);
        unlessNull(fn, x.isNull, () => {
          const wins = fn.let(beats(fn, x, best, options));
          partsOf(x).forEach((part, i) => parts[i].set(wins.select(part, parts[i])));
        });
      });
      return best;
    });
  };
}

function ofFloats(
  initial: number,
  step: (state: F64, x: F64) => F64,
  finish?: (state: F64, count: I32) => F64,
): Emitter {
  return ({ fn }, [list], { args: [type] }) => {
    const [state, count] = [fn.variable(f64(initial)), fn.variable(i32(0))];
    elementsOf(fn, list, type).forEach((element) =>
      unlessNull(fn, element.isNull, () => {
        state.set(step(state, (element as Float).value));
        count.set(count.add(1));
      }),
    );
    return { ...float(finish?.(state, count) ?? state), isNull: count.not() };
  };
}
