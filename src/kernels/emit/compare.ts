import type { DataType } from '../../ir/types.js';
import type { FunctionBuilder, Routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { bytesEqual, compareBytes } from './byte-routines.js';
import { anyOf, type Bytes, type Datum, decoded, isExactDatum, type Nested, toWide, unlessNull } from './datum.js';
import { routineByLayout, rowReader, vectorsOf } from './vectors.js';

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
  if (a.form === 'nested' && b.form === 'nested') {
    const same = fn.variable(a.length.eq(b.length));
    fn.if(same, () => same.set(nestedOrder(fn, a, b).isZero()));
    return same;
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
  if (a.form === 'nested' && b.form === 'nested') return nestedOrder(fn, a, b);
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

/** Part by part, with nulls last, and then by length. */
function nestedOrder(fn: FunctionBuilder, a: Nested, b: Nested): I32 {
  const shared = fn.let(a.length.ltU(b.length).select(a.length, b.length));
  const others = vectorsOf(b);
  const sign = fn.declare('i32');
  fn.block((decided) => {
    vectorsOf(a).forEach(([vector, type], i) => {
      sign.set(fn.call(compareRows(type), vector, a.start, others[i][0], b.start, shared)[0]);
      fn.jumpIf(sign, decided);
    });
    sign.set(a.length.sub(b.length));
  });
  return fn.let(sign);
}

const compareRows: (type: DataType) => Routine<readonly ['i32', 'i32', 'i32', 'i32', 'i32'], readonly ['i32']> =
  routineByLayout(
    'compareRows',
    ['i32', 'i32', 'i32', 'i32', 'i32'],
    ['i32'],
    (fn, [a, aStart, b, bStart, count], type) => {
      const [readA, readB] = [rowReader(fn, a, type), rowReader(fn, b, type)];
      fn.for(i32(0), count, 1, (i) => {
        const [x, y] = [readA(fn.let(aStart.add(i))), readB(fn.let(bStart.add(i)))];
        const sign = fn.variable(x.isNull!.sub(y.isNull!));
        unlessNull(fn, x.isNull!.or(y.isNull!), () => sign.set(order(fn, x, y)));
        fn.if(sign, () => fn.return(sign));
      });
      fn.return(i32(0));
    },
  );

function comparableCodes(a: Datum, b: Datum): [I32, I32] | undefined {
  if (a.form === 'bool' && b.form === 'bool') return [a.value, b.value];
  return a.form === 'coded' && b.form === 'coded' && a.dictionary === b.dictionary ? [a.value, b.value] : undefined;
}
