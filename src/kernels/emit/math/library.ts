import { type DataType, isExact, rangeOf } from '../../../ir/types.js';
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type F64, f64, type I64, i64 } from '../../../wasm/operands.js';
import { MOST_BUCKETS, NAN_RANK, PLAIN_HYPOTENUSES } from '../../library/numbers/constants.js';
import { widthOf } from '../../scalar/bitwise.js';
import { convertFloat, floatRemainder } from '../arithmetic.js';
import { DatumVariable } from '../datum-variable.js';
import {
  bool,
  type Datum,
  type Exact,
  exactConstant,
  type Float,
  float,
  int,
  reshape,
  shapeOfType,
  toWide,
} from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { add, fit, magnitude, multiply, narrow, remainder, select, wordsOf } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { callMath } from './math-imports.js';

const MAGNITUDES = { min: 0n, max: I64_RANGE.max };

export const LIBRARY_EMITTERS: Emitters = {
  pi: () => float(f64(Math.PI)),
  cot: real(({ fn }, x) => f64(1).div(callMath(fn, 'tan', x))),
  sec: real(({ fn }, x) => f64(1).div(callMath(fn, 'cos', x))),
  csc: real(({ fn }, x) => f64(1).div(callMath(fn, 'sin', x))),
  cbrt: real(({ fn }, x) => callMath(fn, 'cbrt', x)),
  expm1: real(({ fn }, x) => callMath(fn, 'expm1', x)),
  even: real((_, x) => x.abs().ceil().mul(0.5).ceil().mul(2).withSignOf(x)),
  hypot: real(({ fn, bailIf }, x, y) => {
    const plain = fn.let(x.mul(x).add(y.mul(y)).sqrt());
    const isPlain = plain.gt(PLAIN_HYPOTENUSES.min).and(plain.lt(PLAIN_HYPOTENUSES.max));
    bailIf(isPlain.or(x.eq(0).and(y.eq(0))).not());
    return plain;
  }),
  signbit: (_, [x]) =>
    bool(
      f64(1)
        .withSignOf((x as Float).value)
        .lt(0)
        .and((x as Float).value.eq((x as Float).value)),
    ),
  float_order({ fn }, [x], { options }) {
    const { value } = x as Float;
    const bits = fn.let((options.negative_zero ? value : value.add(0)).bits());
    return int(fn.let(value.eq(value).select(bits.xor(bits.shr(63).shrU(1)), i64(NAN_RANK))), I64_RANGE);
  },
  nextafter({ bailIf }, args, { result }) {
    const [x, toward] = (args as readonly Float[]).map(({ value }) => value);
    const isSingle = result.kind === 'fp32';
    // An fp32 is held as an fp64, whose bits step alike wherever it is normal.
    const isOrdinary = x
      .abs()
      .gt(isSingle ? 2 ** -126 : 0)
      .and(x.abs().lt(isSingle ? 3e38 : Infinity));
    bailIf(isOrdinary.and(toward.eq(toward)).not());
    const unit = isSingle ? 2 ** 29 : 1;
    const step = x.eq(toward).select(i64(0), x.lt(toward).eq(x.gt(0)).select(i64(unit), i64(-unit)));
    return float(x.bits().add(step).asF64());
  },
  bit_count(_, [x], { args: [type] }) {
    const width = BigInt(widthOf(type));
    return int(
      toWide(x as Exact)
        .low.and(i64((1n << width) - 1n))
        .countOnes(),
      { min: 0n, max: width },
    );
  },
  gcd(context, args, { result }) {
    const [x, y] = magnitudes(context, args);
    return inType(context, int(context.fn.call(greatestDivisor, x, y)[0], MAGNITUDES), result);
  },
  lcm(context, args, { result }) {
    const [x, y] = magnitudes(context, args);
    const [divisor] = context.fn.call(greatestDivisor, x, y);
    const factor = context.fn.let(x.divU(divisor.or(divisor.isZero().toI64U())));
    return inType(context, multiply(context, int(factor, MAGNITUDES), int(y, MAGNITUDES)), result);
  },
  pmod(context, [x, y], { result, options }) {
    const isZero =
      y.form === 'float'
        ? y.value.eq(0)
        : wordsOf(y as Exact)
            .reduce((a, b) => a.or(b))
            .isZero();
    const compute = (): Datum =>
      isExact(result)
        ? fit(context, exactPositiveRest(context, x as Exact, y as Exact), rangeOf(result)!)
        : floatPositiveRest(context.fn, (x as Float).value, (y as Float).value, result);
    if (!options.on_division_by_zero) {
      context.bailIf(isZero);
      return compute();
    }
    const rest = new DatumVariable(context.fn);
    context.fn.if(
      isZero,
      () => rest.setNull(),
      () => rest.set(compute()),
    );
    return rest.get();
  },
  width_bucket({ fn }, args) {
    const [x, first, last] = (args.slice(0, 3) as Float[]).map(({ value }) => value);
    const [count, width] = [toWide(args[3] as Exact).low, fn.let(last.sub(first))];
    const hasBuckets = count.sub(1).ltU(MOST_BUCKETS).and(width.abs().lt(Infinity)).and(width.ne(0)).and(x.eq(x));
    const bucket = fn.variable(i64(0));
    fn.if(hasBuckets.and(width.gt(0).select(x.ge(first), x.le(first))), () => {
      const share = fn.let(count.toF64().mul(x.sub(first)).div(width));
      bucket.set(count.add(1));
      fn.if(width.gt(0).select(x.lt(last), x.gt(last)).and(share.lt(count.toF64())), () =>
        bucket.set(share.toI64().add(1)),
      );
    });
    return { ...int(bucket, { min: 0n, max: MOST_BUCKETS + 1n }), isNull: hasBuckets.not() };
  },
};

function real(apply: (context: EmitContext, x: F64, y: F64) => F64): Emitter {
  return (context, args, { result }) => {
    const [x, y] = (args as readonly Float[]).map(({ value }) => value);
    return convertFloat(apply(context, x, y), result);
  };
}

/** Bails out of the rows where one needs 64 bits or more. */
function magnitudes(context: EmitContext, args: readonly Datum[]): I64[] {
  return args.map((arg) => {
    const size = context.fn.let(magnitude(narrow(context, arg as Exact).value));
    context.bailIf(size.lt(0));
    return size;
  });
}

/** A row that has bailed out may have any value of the type. */
function inType(context: EmitContext, value: Exact, type: DataType): Datum {
  return reshape(context.fn, fit(context, value, rangeOf(type)!), shapeOfType(type));
}

/** Stein's algorithm, after one division that brings the two to the same size. */
const greatestDivisor = routine('greatestDivisor', ['i64', 'i64'], ['i64'], (fn, [x, y]) => {
  const least = fn.let(x.lt(y).select(x, y));
  fn.if(least.isZero(), () => fn.return(x.or(y)));
  const other = fn.variable(x.xor(y).xor(least).remU(least));
  const twos = fn.let(least.or(other).trailingZeros());
  const odd = fn.variable(least.shrU(least.trailingZeros()));
  fn.while(other.ne(0), () => {
    const next = fn.let(other.shrU(other.trailingZeros()));
    const difference = fn.let(next.sub(odd));
    odd.set(odd.add(difference.and(difference.shr(63))));
    other.set(magnitude(difference));
  });
  fn.return(odd.shl(twos));
});

function exactPositiveRest(context: EmitContext, x: Exact, y: Exact): Exact {
  const rest = remainder(context, x, y);
  const isShort = wordsOf(rest)[1].lt(0).and(wordsOf(y)[1].ge(0));
  return add(context, rest, select(context.fn, isShort, y, exactConstant(0n)));
}

function floatPositiveRest(fn: FunctionBuilder, x: F64, y: F64, type: DataType): Datum {
  const rest = fn.variable(fn.call(floatRemainder, x, y)[0]);
  fn.if(rest.lt(0), () => rest.set(fn.call(floatRemainder, convertFloat(rest.add(y), type).value, y)[0]));
  return float(rest);
}
