import { powerOfTen } from '../../../ir/types.js';
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64, type V128 } from '../../../wasm/operands.js';
import { append } from '../arena.js';
import { type Bytes, bytes } from '../datum.js';
import type { EmitContext } from '../emitter.js';
import { FRAME } from '../structs.js';

/** What stands before a number's first digit, up to its width. */
export type Fill = '0' | ' ' | '';

const WORD = 8;
const ZEROS = 0x3030303030303030n;
const encoder = new TextEncoder();

/** Builds a text of at most `room` bytes in the frame's scratch arena. */
export function buildText({ fn, frame }: EmitContext, room: number, write: (text: TextBuilder) => void): Bytes {
  const start = append(fn, frame, FRAME.scratch, room);
  const text = new TextBuilder(fn, start);
  write(text);
  return bytes(start, fn.let(text.end.sub(start)));
}

/** Writes a text from left to right, a word at a time, so up to 15 bytes past its end are overwritten. */
export class TextBuilder {
  private base: I32;
  /** From `base`: pieces of fixed width need no arithmetic. */
  private offset = 0;

  constructor(
    private readonly fn: FunctionBuilder,
    start: I32,
  ) {
    this.base = start;
  }

  get end(): I32 {
    return this.base.add(this.offset);
  }

  literal(text: string): void {
    const encoded = encoder.encode(text);
    for (let at = 0; at < encoded.length; at += WORD) {
      const piece = encoded.subarray(at, at + WORD);
      this.word(i64(wordOf(piece)), piece.length);
    }
  }

  /** The first `length` bytes of a word. */
  word(word: I64 | V128, length: I32 | number): void {
    this.fn.store(this.base, this.offset, word);
    if (typeof length === 'number') this.offset += length;
    else this.moveTo(this.end.add(length));
  }

  /** A number below 10 ** `width`, which is at most 8. */
  number(value: I32, width: number, fill: Fill = '0'): void {
    const { fn } = this;
    const digits = fn.let(digitsOf(fn, fn.let(value), width));
    if (fill === '0') return this.word(digits.or(ZEROS), width);
    const lastDigit = 1n << BigInt(8 * (width - 1));
    const leadingBits = fn.let(digits.or(lastDigit).trailingZeros().and(~7));
    if (fill === '') return this.word(digits.shrU(leadingBits).or(ZEROS), i32(width).sub(leadingBits.toI32().shrU(3)));
    const spaces = i64(0x2020202020202020n);
    this.word(digits.or(spaces).or(i64(ZEROS).shl(leadingBits)), width);
  }

  /** A number of up to 16 digits, with its sign. */
  integer(value: I64): void {
    this.moveTo(this.fn.call(writeInteger, this.end, value)[0]);
  }

  /** A point and the digits of a second's fraction without its trailing zeros, or nothing for 0. */
  fraction(value: I64, precision: number): void {
    if (precision === 0) return;
    const { fn } = this;
    const ticks = fn.let(value);
    this.when(ticks.ne(0), () => {
      this.literal('.');
      const low = Math.min(precision, WORD);
      if (precision > low) this.number(ticks.divU(powerOfTen(low)).toI32(), precision - low);
      this.number((precision > low ? ticks.remU(powerOfTen(low)) : ticks).toI32(), low);
      const end = fn.variable(this.end);
      fn.while(end.sub(1).loadByte().eq(code('0')), () => end.set(end.sub(1)));
      this.moveTo(end);
    });
  }

  when(condition: I32, write: () => void): void {
    const end = this.fn.variable(this.end);
    this.fn.if(condition, () => {
      write();
      end.set(this.end);
    });
    this.moveTo(end);
  }

  private moveTo(end: I32): void {
    [this.base, this.offset] = [this.fn.let(end), 0];
  }
}

export function code(character: string): number {
  return character.charCodeAt(0);
}

/** Up to 8 bytes, as they are loaded. */
export function wordOf(text: string | Uint8Array): bigint {
  const encoded = typeof text === 'string' ? encoder.encode(text) : text;
  return encoded.reduceRight((word, byte) => (word << 8n) | BigInt(byte), 0n);
}

/** A digit in each byte, the first lowest. Each step halves all the groups of digits at once. */
function digitsOf(fn: FunctionBuilder, value: I32, width: number): I64 {
  let groups = value.toI64U();
  const halve = (upper: I64, divisor: number, bits: number): void => {
    const high = fn.let(upper);
    groups = fn.let(high.or(groups.sub(high.mul(divisor)).shl(bits)));
  };
  if (width > 4) halve(value.divU(10_000).toI64U(), 10_000, 32);
  if (width > 2) halve(groups.mul(10_486).shrU(20).and(0x0000007f0000007fn), 100, 16);
  halve(groups.mul(103).shrU(10).and(0x000f000f000f000fn), 10, 8);
  return groups.shrU(8 * ((width > 4 ? 8 : width > 2 ? 4 : 2) - width));
}

const writeInteger = routine('writeTimeInteger', ['i32', 'i64'], ['i32'], (fn, [target, value]) => {
  const text = new TextBuilder(fn, target);
  text.word(i64(code('-')), value.lt(0));
  const size = fn.let(value.lt(0).select(i64(0).sub(value), value));
  const upper = fn.let(size.divU(powerOfTen(WORD)));
  const lower = fn.let(size.sub(upper.mul(powerOfTen(WORD))).toI32());
  text.when(upper.isZero(), () => text.number(lower, WORD, ''));
  text.when(upper.ne(0), () => {
    text.number(upper.toI32(), WORD, '');
    text.number(lower, WORD);
  });
  fn.return(text.end);
});
