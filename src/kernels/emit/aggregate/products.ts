import type { AggregateCall } from '../../../ir/relations.js';
import { decimalType, formatType, isInteger, rangeOf, withNullable } from '../../../ir/types.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import type { AggregateEmitters, EmittedAggregate, LayOut } from '../aggregate-emitter.js';
import { DatumVariable } from '../datum-variable.js';
import { type Exact, fix, type Float, float, int, toWide, unlessNull, type Wide } from '../datum.js';
import type { RowLayout } from '../fields.js';
import { clamp, I128_RANGE, I64_RANGE } from '../ranges.js';
import { withAnyRows } from './replay.js';

export const PRODUCT_EMITTERS: AggregateEmitters = { product, wide_product: product };

/** The bits of one byte. */
const SEEN = 1;
const ZERO = 2;
const TOO_LARGE = 4;
const NEGATIVE = 8;

function product(call: AggregateCall): LayOut | undefined {
  const { args, options, type } = call;
  if (isInteger(args[0].type) && isInteger(type)) return withAnyRows(call, (layout) => integerProduct(layout, call));
  const isPlainFloat = call.fn.id.endsWith('float') && type.kind === 'fp64' && !options.rounding;
  return isPlainFloat ? withAnyRows(call, (layout) => floatProduct(layout, call)) : undefined;
}

function floatProduct(layout: RowLayout, call: AggregateCall): EmittedAggregate {
  const [at, seenAt] = [layout.reserve(8), layout.reserve(1)];
  const valueIn = (row: I32): F64 => row.loadByte(seenAt).select(row.loadF64(at), f64(1));
  const multiply = (fn: FunctionBuilder, row: I32, factor: F64): void => {
    fn.store(row, at, valueIn(row).mul(factor));
    fn.storeByte(row, seenAt, 1);
  };
  return {
    update: ({ fn, row }, [x]) => unlessNull(fn, x.isNull, () => multiply(fn, row, (x as Float).value)),
    merge: (fn, target, source) => fn.if(source.loadByte(seenAt), () => multiply(fn, target, source.loadF64(at))),
    finish: ({ fn }, row) =>
      fix(fn, { ...float(valueIn(row)), isNull: call.fn.name === 'product' ? undefined : row.loadByte(seenAt).not() }),
  };
}

/** Keeps the low 64 bits of the magnitude, and flags for the rest. */
function integerProduct(layout: RowLayout, call: AggregateCall): EmittedAggregate {
  const [at, flagsAt] = [layout.reserve(8), layout.reserve(1)];
  const magnitudeIn = (row: I32): I64 => row.loadByte(flagsAt).select(row.loadI64(at), i64(1));
  const multiply = (fn: FunctionBuilder, row: I32, factor: I64, factorFlags: I32): void => {
    const [held, heldFlags, given] = [fn.let(magnitudeIn(row)), fn.let(row.loadByte(flagsAt)), fn.let(factorFlags)];
    const flags = fn.variable(heldFlags.or(given).xor(heldFlags.and(given).and(NEGATIVE)));
    const isLong = held.leadingZeros().add(factor.leadingZeros()).ltU(64);
    fn.if(isLong.and(flags.and(TOO_LARGE).isZero()), () =>
      flags.set(flags.or(held.gtU(i64(-1).divU(factor)).mul(TOO_LARGE))),
    );
    fn.store(row, at, held.mul(factor));
    fn.storeByte(row, flagsAt, flags);
  };
  return {
    update: ({ fn, row }, [x]) =>
      unlessNull(fn, x.isNull, () => {
        const { low, high } = toWide(x as Exact);
        const flags = high.toI32().and(NEGATIVE).or(low.isZero().mul(ZERO)).or(SEEN);
        multiply(fn, row, fn.let(low.xor(high).sub(high)), flags);
      }),
    merge: (fn, target, source) =>
      fn.if(source.loadByte(flagsAt), () => multiply(fn, target, fn.let(source.loadI64(at)), source.loadByte(flagsAt))),
    finish(context, row) {
      const { fn } = context;
      const [flags, magnitude] = [fn.let(row.loadByte(flagsAt)), fn.let(magnitudeIn(row))];
      const sign = fn.let(
        flags
          .and(NEGATIVE | ZERO)
          .eq(NEGATIVE)
          .select(i64(-1), i64(0)),
      );
      const low = fn.let(magnitude.xor(sign).sub(sign));
      const wraps = call.options.overflow === 'SILENT';
      const isTooLarge = wraps ? i32(0) : fn.let(flags.and(TOO_LARGE | ZERO).eq(TOO_LARGE));
      const target = formatType(withNullable(call.type, false));
      if (!call.options.overflow)
        context.failIf(isTooLarge, `overflow in product: more than 64 bits do not fit ${target}`);
      const range = clamp(rangeOf(call.type)!, I64_RANGE);
      const isOutside = low.lt(range.min).or(low.gt(range.max));
      const result = new DatumVariable(fn);
      const high = isTooLarge.select(sign.or(1), sign);
      const whole: Wide = { form: 'wide', low: isTooLarge.select(i64(0), low), high, range: I128_RANGE };
      fn.rarely(
        isTooLarge.or(magnitude.lt(0)).or(isOutside),
        () => result.set(context.byDefinition((add) => add([whole]), [decimalType(38, 0)])),
        () => result.set({ ...int(low, range), isNull: call.fn.name === 'product' ? undefined : flags.isZero() }),
      );
      return result.get();
    },
  };
}
