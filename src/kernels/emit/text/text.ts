import { decodeText } from '../../../ir/value-bytes.js';
import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, type I64, i64 } from '../../../wasm/operands.js';
import { STRING } from '../../parameters.js';
import { append, copyBytes } from '../arena.js';
import { type Bytes, bytes, constant, type Datum, type Int, int } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { I64_RANGE } from '../ranges.js';
import { ARENA, FRAME } from '../structs.js';

export const LENGTHS = { min: 0n, max: (1n << 32n) - 1n };

/** Beside building a text this long, a host call costs little. */
export const LONGEST_INLINE_TEXT = 1 << 20;

const SMALL = 2 ** 30;
const CURSOR = FRAME.scratch + ARENA.cursor;

export function lengthResult(length: I32): Int {
  return int(length.toI64U(), LENGTHS);
}

/** The value of a constant. */
export function textOf({ constant }: Bytes): string | undefined {
  return constant && decodeText(constant, 0, constant.length);
}

export function constantText({ data }: EmitContext, text: string): Bytes {
  return constant(text, STRING, data) as Bytes;
}

export function endOf({ pointer, length }: Bytes): I32 {
  return pointer.add(length);
}

export function between(start: I32, end: I32): Bytes {
  return bytes(start, end.sub(start));
}

/** An integer argument in 64 bits. A `u64` beyond them becomes their greatest, which no text reaches either. */
export function saturated(fn: FunctionBuilder, count: Datum): Int {
  if (count.form !== 'wide') return count as Int;
  return int(fn.let(count.low.lt(0).select(i64(I64_RANGE.max), count.low)), { min: 0n, max: I64_RANGE.max });
}

/** An integer argument, or 0 where it is negative. */
export function notNegative(fn: FunctionBuilder, count: Datum): I64 {
  const { value, range } = saturated(fn, count);
  return range.min >= 0n ? value : fn.let(value.lt(0).select(i64(0), value));
}

/** An integer argument. It bails out unless two of them can be added in 32 bits. */
export function smallInteger({ fn, bailIf }: EmitContext, count: Datum): I32 {
  const { value, range } = saturated(fn, count);
  if (range.min <= -SMALL || range.max >= SMALL) bailIf(value.le(-SMALL).or(value.ge(SMALL)));
  return fn.let(value.toI32());
}

/** Bails out where a result of this many bytes could pass the limit, which counts UTF-16 units and so never more. */
export function checkedLength({ fn, limits, bailIf }: EmitContext, length: I64): I32 {
  const total = fn.let(length);
  bailIf(total.gtU(Math.min(limits.valueLength, LONGEST_INLINE_TEXT)));
  return fn.let(total.toI32());
}

/** A new text of at most `capacity` bytes. `write` gives its end, and the rest goes back to the arena. */
export function buildText({ fn, frame }: EmitContext, capacity: I32, write: (target: I32) => I32): Bytes {
  const start = append(fn, frame, FRAME.scratch, fn.let(capacity));
  const end = fn.let(write(start));
  fn.store(frame, CURSOR, end);
  return bytes(start, fn.let(end.sub(start)));
}

/** The same, and it bails out where `write` gives 0. */
export function buildUnlessZero(context: EmitContext, capacity: I32, write: (target: I32) => I32): Bytes {
  return buildText(context, capacity, (target) => {
    const end = context.fn.let(write(target));
    context.bailIf(end.isZero());
    return end;
  });
}

/** Gives back what `body` takes from the arena, so that the next row finds the same bytes in the cache. */
export function withTemporaries<T>({ fn, frame }: EmitContext, body: () => T): T {
  const limit = frame.loadI32(FRAME.scratch + ARENA.limit);
  const [cursorBefore, limitBefore] = [fn.let(frame.loadI32(CURSOR)), fn.let(limit)];
  const result = body();
  fn.if(limit.eq(limitBefore), () => fn.store(frame, CURSOR, cursorBefore));
  return result;
}

/** Copies text and gives the address after it. May overwrite 15 bytes from there on. */
export function put(fn: FunctionBuilder, target: I32, { pointer, length, constant }: Bytes): I32 {
  if (constant === undefined || constant.length > 16) copyBytes(fn, target, pointer, length);
  else if (constant.length > 0) fn.store(target, 0, pointer.loadV128());
  return fn.let(target.add(length));
}
