import { type DataType, isBinary, isText } from '../../../ir/types.js';
import { routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import type { Bytes } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { lengthOf } from './slices.js';
import { buildText, endOf } from './text.js';
import { isUtf8 } from './utf8.js';

const UUID_BYTES = 16;
/** The bytes between the dashes. */
const UUID_GROUPS = [4, 2, 2, 2, 6];
const UUID_TEXT_BYTES = 36;
const DASH = 0x2d;

const HEX_PAIRS = new TextEncoder().encode(
  Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0')).join(''),
);
const NOT_HEX = 0x80;
const HEX_VALUES = Uint8Array.from({ length: 256 }, (_, byte) => {
  const value = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(value) ? NOT_HEX : value;
});

export const TEXT_CAST_EMITTERS: Emitters = {
  cast: (context, [given], { args: [from], result: to }) => {
    if (![from, to].every((type) => isText(type) || isBinary(type) || type.kind === 'uuid')) return undefined;
    const input = given as Bytes;
    if (isText(to)) return intoText(context, input, from, to);
    if (isText(from) && to.kind === 'uuid') return uuidFromText(context, input);
    const needed = to.kind === 'uuid' ? UUID_BYTES : 'length' in to ? to.length : undefined;
    if (needed !== undefined) context.bailIf(input.length.ne(needed));
    return input;
  },
};

function intoText(context: EmitContext, input: Bytes, from: DataType, to: DataType): Bytes {
  const { fn } = context;
  if (isBinary(from)) context.bailIf(fn.call(isUtf8, input.pointer, endOf(input))[0].not());
  const text = from.kind === 'uuid' ? uuidToText(context, input) : input;
  // Text that is short enough in bytes is short enough in code points.
  if ('length' in to) fn.if(text.length.gtU(to.length), () => context.bailIf(lengthOf(fn, text).gtU(to.length)));
  return text;
}

function uuidToText(context: EmitContext, uuid: Bytes): Bytes {
  return buildText(context, i32(UUID_TEXT_BYTES), (target) => {
    context.fn.call(printUuid, target, uuid.pointer, i32(context.data.add(HEX_PAIRS)));
    return target.add(UUID_TEXT_BYTES);
  });
}

/** Space around it is left to the plain definition. */
function uuidFromText(context: EmitContext, text: Bytes): Bytes {
  context.bailIf(text.length.ltU(2 * UUID_BYTES));
  return buildText(context, i32(UUID_BYTES), (target) => {
    const [end] = context.fn.call(parseUuid, target, text.pointer, i32(context.data.add(HEX_VALUES)));
    context.bailIf(end.ne(endOf(text)));
    return target.add(UUID_BYTES);
  });
}

const printUuid = routine('printUuid', ['i32', 'i32', 'i32'], [], (fn, [target, uuid, pairs]) => {
  let byte = 0;
  UUID_GROUPS.forEach((count, dashes) => {
    if (dashes > 0) fn.storeByte(target, 2 * byte + dashes - 1, DASH);
    for (const end = byte + count; byte < end; byte++) {
      fn.storeInteger(target, 2 * byte + dashes, pairs.add(uuid.loadByte(byte).shl(1)).loadInteger(2, false), 2);
    }
  });
});

/** Reads 32 digits, with or without each dash. Gives the address after them, or 0 if there is something else. */
const parseUuid = routine('parseUuid', ['i32', 'i32', 'i32'], ['i32'], (fn, [target, start, values]) => {
  const [at, seen] = [fn.variable(start), fn.variable(i32(0))];
  const digit = (offset: number): I32 => fn.let(values.add(at.loadByte(offset)).loadByte());
  let byte = 0;
  for (const count of UUID_GROUPS) {
    if (byte > 0) at.set(at.add(at.loadByte().eq(DASH)));
    for (let i = 0; i < count; i++) {
      const [high, low] = [digit(2 * i), digit(2 * i + 1)];
      seen.set(seen.or(high).or(low));
      fn.storeByte(target, byte++, high.shl(4).or(low));
    }
    at.set(at.add(2 * count));
  }
  fn.return(seen.and(NOT_HEX).select(i32(0), at));
});
