import type { Signature } from '../../ir/functions.js';
import { directlyComparable } from '../../ir/types.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { equal, less, notDistinct } from './compare.js';
import {
  anyOf,
  assemble,
  type Bool,
  bool,
  type Datum,
  type Float,
  isExactDatum,
  isTrue,
  partsOf,
  unlessNull,
  withoutNull,
  zeroIfNull,
} from './datum.js';
import type { Emitter, Emitters } from './emitter.js';
import { select } from './exact.js';

export const COMPARISON_EMITTERS: Emitters = {
  equal: comparison((fn, a, b) => equal(fn, a, b, 'ieee')),
  not_equal: comparison((fn, a, b) => equal(fn, a, b, 'ieee').not()),
  lt: comparison((fn, a, b) => less(fn, a, b, 'ieee')),
  gt: comparison((fn, a, b) => less(fn, b, a, 'ieee')),
  lte: comparison(atMost),
  gte: comparison((fn, a, b) => atMost(fn, b, a)),
  is_not_distinct_from: comparison(notDistinct),
  is_distinct_from: comparison((fn, a, b) => notDistinct(fn, a, b).not()),
  is_null: (_, [{ isNull }]) => bool(isNull ?? i32(0)),
  is_not_null: (_, [{ isNull }]) => bool(isNull?.not() ?? i32(1)),
  not_null: (_, [operand]) => withoutNull(operand),
  not: (_, [operand]) => bool((operand as Bool).value.not()),
  xor: (_, [a, b]) => bool((a as Bool).value.xor((b as Bool).value)),
  and_not(_, [a, b]) {
    const isFalse = zeroIfNull((a as Bool).value.not(), a.isNull).or(isTrue(b));
    return { ...bool(isFalse.not()), isNull: anyOf([a.isNull, b.isNull])?.and(isFalse.not()) };
  },
  is_true: (_, [operand]) => bool(isTrue(operand)),
  is_not_true: (_, [operand]) => bool(isTrue(operand).not()),
  is_false: (_, [operand]) => bool(isFalse(operand)),
  is_not_false: (_, [operand]) => bool(isFalse(operand).not()),
  is_nan: (_, [x]) => bool((x as Float).value.ne((x as Float).value)),
  is_finite: (_, [x]) => bool((x as Float).value.abs().lt(Infinity)),
  is_infinite: (_, [x]) => bool((x as Float).value.abs().eq(Infinity)),
  between: ({ fn }, args, signature) => (comparesInline(signature) ? between(fn, args) : undefined),
  least: extreme((fn, x, best) => less(fn, x, best, 'total')),
  least_skip_null: extreme((fn, x, best) => less(fn, x, best, 'total')),
  greatest: extreme((fn, x, best) => less(fn, best, x, 'total')),
  greatest_skip_null: extreme((fn, x, best) => less(fn, best, x, 'total')),
};

function isFalse(operand: Datum): I32 {
  return zeroIfNull((operand as Bool).value.not(), operand.isNull);
}

function between(fn: FunctionBuilder, [x, low, high]: readonly Datum[]): Datum {
  const fails = (a: Datum, b: Datum): I32 => {
    const result = fn.variable(i32(0));
    unlessNull(fn, anyOf([a.isNull, b.isNull]), () => result.set(atMost(fn, a, b).not()));
    return result;
  };
  const inside = fn.let(fails(low, x).or(fails(x, high)).not());
  return { ...bool(inside), isNull: anyOf([x.isNull, low.isNull, high.isNull])?.and(inside) };
}

/** Skips the nulls that it is given. */
function extreme(beats: (fn: FunctionBuilder, x: Datum, best: Datum) => I32): Emitter {
  return ({ fn }, args) =>
    args.reduce((best, x) => {
      const wins = fn.variable(best.isNull ?? i32(0));
      unlessNull(fn, anyOf([best.isNull, x.isNull]), () => wins.set(beats(fn, x, best)));
      const isNull = best.isNull && x.isNull && fn.let(best.isNull.and(x.isNull));
      if (isExactDatum(x) && isExactDatum(best)) return { ...select(fn, wins, x, best), isNull };
      const parts = partsOf(x).map((part, i) => fn.let(wins.select(part, partsOf(best)[i])));
      return assemble(x, parts, isNull);
    });
}

function comparison(test: (fn: FunctionBuilder, a: Datum, b: Datum) => I32): Emitter {
  return ({ fn }, [a, b], signature) => (comparesInline(signature) ? bool(test(fn, a, b)) : undefined);
}

function comparesInline({ args: [first, ...others] }: Signature): boolean {
  return others.every((type) => directlyComparable(first, type));
}

function atMost(fn: FunctionBuilder, a: Datum, b: Datum): I32 {
  return a.form === 'float' && b.form === 'float' ? a.value.le(b.value) : less(fn, b, a, 'ieee').not();
}
