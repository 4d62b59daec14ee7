import { type DataType, INTEGER_RANGES, type Range, rangeOf } from '../../../ir/types.js';
import { decodeBytes } from '../../../ir/value-bytes.js';
import { secondDigits } from '../../../values/common-type.js';
import { intervalParts } from '../../../values/conversion.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { i32, type I64 } from '../../../wasm/operands.js';
import { temporal } from '../../scalar/datetime-parameters.js';
import { append } from '../arena.js';
import { type Bytes, bytes, type Datum, type Exact, exactConstant, int, toWide } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { add, fit, subtract } from '../exact.js';
import { fitsI64 } from '../ranges.js';
import { FRAME } from '../structs.js';

/** `units` are those of the type's precision. */
export interface IntervalParts {
  readonly months: Exact;
  readonly units: Exact;
}

/** A compound interval, as `ir/value-bytes.ts` has it: each part is a tag, and its big-endian distance from its least value. */
const COMPOUND = { monthsTag: 0, months: 1, unitsTag: 5, units: 6 } as const;
const PRESENT = 1;
const END = 0;

const MONTHS = INTEGER_RANGES.i32;
const ZERO = exactConstant(0n);
const ONLY_ZERO = ZERO.range;

export function partsOfInterval(context: EmitContext, interval: Datum, type: DataType): IntervalParts {
  if (type.kind === 'interval_year') return { months: interval as Exact, units: ZERO };
  if (type.kind === 'interval_day') return { months: ZERO, units: interval as Exact };
  const { pointer, constant } = interval as Bytes;
  if (constant) {
    const [months, units] = intervalParts(decodeBytes(constant, 0, constant.length, type), type);
    return { months: exactConstant(BigInt(months)), units: exactConstant(units) };
  }
  const { fn } = context;
  const word = (offset: number): I64 => swapBytes(fn, pointer.loadI64(offset));
  const { max } = unitsOf(type);
  const range = { min: 0n, max: 2n * max };
  const distance: Exact = fitsI64(range)
    ? int(word(COMPOUND.units), range)
    : { form: 'wide', high: word(COMPOUND.units), low: word(COMPOUND.units + 8), range };
  return {
    months: int(fn.let(word(COMPOUND.months).shrU(32).add(MONTHS.min)), MONTHS),
    units: subtract(context, distance, exactConstant(max)),
  };
}

/** Bails out where the type has no such value. */
export function intervalOf(context: EmitContext, parts: IntervalParts, type: DataType): Datum {
  const months = fit(context, parts.months, type.kind === 'interval_day' ? ONLY_ZERO : MONTHS);
  const units = fit(context, parts.units, type.kind === 'interval_year' ? ONLY_ZERO : unitsOf(type));
  if (type.kind !== 'interval_compound') return type.kind === 'interval_year' ? months : units;
  const { fn } = context;
  const { max } = unitsOf(type);
  const { low, high } = toWide(add(context, units, exactConstant(max)));
  const words = fitsI64({ min: 0n, max: 2n * max }) ? [low] : [high, low];
  const end = COMPOUND.units + 8 * words.length;
  const target = append(fn, context.frame, FRAME.scratch, end + 1);
  fn.storeByte(target, COMPOUND.monthsTag, PRESENT);
  fn.store(target, COMPOUND.months, swapBytes(fn, toWide(months).low.sub(MONTHS.min).shl(32)));
  fn.storeByte(target, COMPOUND.unitsTag, PRESENT);
  words.forEach((word, i) => fn.store(target, COMPOUND.units + 8 * i, swapBytes(fn, word)));
  fn.storeByte(target, end, END);
  return bytes(target, i32(end + 1));
}

function unitsOf(type: DataType): Range {
  return rangeOf(temporal('interval_day', secondDigits(type)))!;
}

function swapBytes(fn: FunctionBuilder, word: I64): I64 {
  const swap = (x: I64, bits: number, mask: bigint): I64 => fn.let(x.and(mask).shl(bits).or(x.shrU(bits).and(mask)));
  return swap(swap(swap(fn.let(word), 8, 0x00ff00ff00ff00ffn), 16, 0x0000ffff0000ffffn), 32, 0xffffffffn);
}
