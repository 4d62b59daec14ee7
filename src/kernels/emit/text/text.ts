import { decodeText } from '../../../ir/value-bytes.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { STRING } from '../../parameters.js';
import { append, copyBytes } from '../arena.js';
import { anyOf, type Bytes, bytes, constant, type Datum, type Exact, type Int, int, zeroIfNull } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { fit, narrow } from '../exact.js';
import { I64_RANGE } from '../ranges.js';
import { FRAME } from '../structs.js';
import { countCodePoints, flipCase, isAscii, lastCodePoints, skipCodePoints } from './text-routines.js';

const LENGTHS = { min: 0n, max: (1n << 32n) - 1n };
const LONGEST_INLINE_CONCAT = 1 << 20;

export const TEXT_EMITTERS: Emitters = {
  char_length: ({ fn }, [text]) => {
    const { pointer, length } = text as Bytes;
    return lengthResult(fn.call(countCodePoints, pointer, length)[0]);
  },
  octet_length: (_, [text]) => lengthResult((text as Bytes).length),
  bit_length: (_, [text]) => int((text as Bytes).length.toI64U().mul(8), { min: 0n, max: 8n * LENGTHS.max }),
  lower: (context, [text], { options }) => changeCase(context, text as Bytes, 'A', options.char_set === 'ASCII_ONLY'),
  upper: (context, [text], { options }) => changeCase(context, text as Bytes, 'a', options.char_set === 'ASCII_ONLY'),
  ltrim: (context, args) => trim(context, args, { start: true, end: false }),
  rtrim: (context, args) => trim(context, args, { start: false, end: true }),
  trim: (context, args) => trim(context, args, { start: true, end: true }),
  left: (context, [text, count]) => left(context, text as Bytes, count),
  right: (context, [text, count]) => right(context, text as Bytes, count),
  substring,
  concat: (context, args, { options }) => concat(context, args, options.null_handling === 'IGNORE_NULLS'),
};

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

/** Flips the case of the ASCII letters that have the case of `from`. Unless `asciiOnly`, other text bails out. */
export function changeCase(context: EmitContext, text: Bytes, from: 'a' | 'A', asciiOnly: boolean): Bytes {
  const { fn } = context;
  if (!asciiOnly) context.bailIf(fn.call(isAscii, text.pointer, text.length)[0].not());
  const target = append(fn, context.frame, FRAME.scratch, text.length);
  fn.call(flipCase, target, text.pointer, text.length, i64(from.charCodeAt(0)));
  return bytes(target, text.length);
}

/** Handles constant sets of ASCII characters. */
function trim(
  { fn, data }: EmitContext,
  args: readonly Datum[],
  sides: { readonly start: boolean; readonly end: boolean },
): Datum | undefined {
  const [text, characters] = args as readonly [Bytes, Bytes?];
  const set = characters ? characters.constant : Uint8Array.of(0x20);
  if (!set?.every((byte) => byte < 0x80)) return undefined;
  const table = data.add(Uint8Array.from({ length: 256 }, (_, byte) => Number(set.includes(byte))));
  const [first, last] = [fn.variable(text.pointer), fn.variable(text.pointer.add(text.length))];
  const strip = (address: I32, advance: () => void): void =>
    fn.while(first.ltU(last), (done) => {
      fn.jumpIf(address.loadByte().loadByte(table).not(), done);
      advance();
    });
  if (sides.start) strip(first, () => first.set(first.add(1)));
  if (sides.end) strip(last.sub(1), () => last.set(last.sub(1)));
  return bytes(first, last.sub(first));
}

function left(context: EmitContext, { pointer, length }: Bytes, count: Datum): Datum {
  const [last] = context.fn.call(skipCodePoints, pointer, pointer.add(length), atLeast(context, count, 0n));
  return bytes(pointer, last.sub(pointer));
}

function right(context: EmitContext, { pointer, length }: Bytes, count: Datum): Datum {
  const end = context.fn.let(pointer.add(length));
  const [first] = context.fn.call(lastCodePoints, pointer, end, atLeast(context, count, 0n));
  return bytes(first, end.sub(first));
}

/** Handles positive starts, on which the `negative_start` option has no effect. */
function substring(context: EmitContext, [text, start, count]: readonly Datum[]): Datum {
  const { pointer, length } = text as Bytes;
  const end = context.fn.let(pointer.add(length));
  const [first] = context.fn.call(skipCodePoints, pointer, end, atLeast(context, start, 1n).sub(1));
  const rest = bytes(first, end.sub(first));
  return count ? left(context, rest, count) : rest;
}

function atLeast(context: EmitContext, datum: Datum, min: bigint): I64 {
  return narrow(context, fit(context, datum as Exact, { ...I64_RANGE, min })).value;
}

function concat(context: EmitContext, args: readonly Datum[], ignoresNulls: boolean): Datum {
  const { fn } = context;
  const anyNull = ignoresNulls ? undefined : anyOf(args.map((arg) => arg.isNull));
  const isNull = anyNull && fn.let(anyNull);
  const parts = (args as readonly (Datum & Bytes)[]).map((part) =>
    bytes(part.pointer, fn.let(zeroIfNull(part.length, isNull ?? part.isNull))),
  );
  const total = fn.let(parts.reduce((sum, { length }) => sum.add(length.toI64U()), i32(0).toI64U()));
  context.bailIf(total.gt(LONGEST_INLINE_CONCAT));
  const start = append(fn, context.frame, FRAME.scratch, total.toI32());
  parts.reduce((target, { pointer, length }) => {
    copyBytes(fn, target, pointer, length);
    return fn.let(target.add(length));
  }, start);
  return { ...bytes(start, total.toI32()), isNull };
}
