import type { Signature } from '../../ir/functions.js';
import { directlyComparable } from '../../ir/types.js';
import { isComposite } from '../../ir/value-bytes.js';
import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { equal, less, notDistinct } from './compare.js';
import { type Bool, bool, type Datum } from './datum.js';
import type { Emitter, Emitters } from './emitter.js';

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
  not: (_, [operand]) => bool((operand as Bool).value.not()),
};

function comparison(test: (fn: FunctionBuilder, a: Datum, b: Datum) => I32): Emitter {
  return ({ fn }, [a, b], signature) => (comparesInline(signature) ? bool(test(fn, a, b)) : undefined);
}

function comparesInline({ args: [a, b] }: Signature): boolean {
  return directlyComparable(a, b) && !isComposite(a);
}

function atMost(fn: FunctionBuilder, a: Datum, b: Datum): I32 {
  return a.form === 'float' && b.form === 'float' ? a.value.le(b.value) : less(fn, b, a, 'ieee').not();
}
