import type { FunctionBuilder } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { bytesEqual, compareBytes } from './byte-routines.js';
import { anyOf, type Bytes, type Datum, decoded, isExactDatum, toWide, unlessNull } from './datum.js';

/** `ieee` is the comparison operators' view of floats. In the `total` order NaN equals NaN and is the greatest. */
export type FloatOrder = 'ieee' | 'total';

/** For values of directly comparable types that are not null. */
export function equal(fn: FunctionBuilder, a: Datum, b: Datum, floats: FloatOrder): I32 {
  if (a.form === 'int' && b.form === 'int') return a.value.eq(b.value);
  if (isExactDatum(a) && isExactDatum(b)) {
    const [x, y] = [toWide(a), toWide(b)];
    return x.low.eq(y.low).and(x.high.eq(y.high));
  }
  if (a.form === 'float' && b.form === 'float') {
    const same = a.value.eq(b.value);
    return floats === 'ieee' ? same : same.or(a.value.ne(a.value).and(b.value.ne(b.value)));
  }
  const codes = comparableCodes(a, b);
  return codes ? codes[0].eq(codes[1]) : bytesEqual(fn, decoded(fn, a) as Bytes, decoded(fn, b) as Bytes);
}

/** For values of directly comparable types that are not null. */
export function less(fn: FunctionBuilder, a: Datum, b: Datum, floats: FloatOrder): I32 {
  if (a.form === 'int' && b.form === 'int') return a.value.lt(b.value);
  if (isExactDatum(a) && isExactDatum(b)) {
    const [x, y] = [toWide(a), toWide(b)];
    return x.high.eq(y.high).select(x.low.ltU(y.low), x.high.lt(y.high));
  }
  if (a.form === 'float' && b.form === 'float') {
    const below = a.value.lt(b.value);
    return floats === 'ieee' ? below : below.or(a.value.eq(a.value).and(b.value.ne(b.value)));
  }
  const codes = comparableCodes(a, b);
  return codes ? codes[0].ltU(codes[1]) : order(fn, decoded(fn, a), decoded(fn, b)).lt(0);
}

/** Negative, zero or positive in the total order, for values that are not null. */
export function order(fn: FunctionBuilder, a: Datum, b: Datum): I32 {
  if (a.form === 'bytes' && b.form === 'bytes')
    return fn.call(compareBytes, a.pointer, a.length, b.pointer, b.length)[0];
  return less(fn, b, a, 'total').sub(less(fn, a, b, 'total'));
}

/** The equality of grouping: null equals null. */
export function notDistinct(fn: FunctionBuilder, a: Datum, b: Datum): I32 {
  const eitherNull = anyOf([a.isNull, b.isNull]);
  if (!eitherNull) return equal(fn, a, b, 'total');
  const same = fn.variable((a.isNull ?? i32(0)).eq(b.isNull ?? i32(0)));
  unlessNull(fn, eitherNull, () => same.set(equal(fn, a, b, 'total')));
  return same;
}

function comparableCodes(a: Datum, b: Datum): [I32, I32] | undefined {
  if (a.form === 'bool' && b.form === 'bool') return [a.value, b.value];
  return a.form === 'coded' && b.form === 'coded' && a.dictionary === b.dictionary ? [a.value, b.value] : undefined;
}
