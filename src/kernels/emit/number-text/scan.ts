import type { FunctionBuilder, Label } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { powerEntry } from '../powers-of-ten.js';
import { BLOCK, code, gather, wordOf, ZEROS } from './digits.js';

/** The most digits that always fit an unsigned word. */
export const WORD_DIGITS = 19;
const LARGEST_EXPONENT = 9999;

/** Whether a number has only digits, may have a point, or may have an exponent too. */
export type Syntax = 'integer' | 'decimal' | 'scientific';

export interface Span {
  readonly start: I32;
  readonly end: I32;
}

/** A number without its sign: its digits, taken as a whole number, times `10^exponent`. */
export interface Scanned {
  readonly count: I32;
  readonly exponent: I32;
  /** Right only for up to `WORD_DIGITS` digits. */
  readonly value: I64;
  /** The digit at an index, and 0 from `count` on. */
  digitAt(index: I32): I64;
}

/** Without ASCII space on either side. Other space is left to the plain definition. */
export function trimmed(fn: FunctionBuilder, pointer: I32, length: I32): Span {
  const [start, end] = [fn.variable(pointer), fn.variable(pointer.add(length))];
  const isSpace = (at: I32): I32 =>
    at
      .loadByte()
      .eq(code(' '))
      .or(at.loadByte().sub(code('\t')).leU(4));
  fn.if(
    start
      .loadByte()
      .leU(code(' '))
      .or(end.sub(length.ne(0)).loadByte().leU(code(' '))),
    () => {
      fn.while(start.ltU(end).and(isSpace(start)), () => start.set(start.add(1)));
      fn.if(start.ltU(end), () => fn.while(isSpace(end.sub(1)), () => end.set(end.sub(1))));
    },
  );
  return { start, end };
}

/** Whether no space beyond ASCII can be left on either side. */
export function hasAsciiEnds({ start, end }: Span): I32 {
  return start.eq(end).or(
    start
      .loadByte()
      .or(end.sub(start.ne(end)).loadByte())
      .ltU(0x80),
  );
}

export function afterSign(fn: FunctionBuilder, { start, end }: Span): Span & { readonly isNegative: I32 } {
  const first = fn.let(start.ltU(end).select(start.loadByte(), i32(0)));
  const isNegative = fn.let(first.eq(code('-')));
  return { start: fn.let(start.add(isNegative.or(first.eq(code('+'))))), end, isNegative };
}

/** Gives a test of whether the text is one of some short words, in any case. */
export function wordMatcher(fn: FunctionBuilder, { start, end }: Span): (...words: string[]) => I32 {
  const loaded = fn.let(start.loadI64());
  const lowered = fn.let(loaded.or(loaded.and(wordOf('@'.repeat(BLOCK))).shrU(1)));
  const is = (word: string): I32 =>
    lowered
      .and((1n << BigInt(8 * word.length)) - 1n)
      .eq(wordOf(word))
      .and(end.sub(start).eq(word.length));
  return (...words) => words.map(is).reduce((a, b) => a.or(b));
}

/** Reads digits with an optional point and exponent, which must be all of the text. */
export function scanNumber(
  fn: FunctionBuilder,
  { start, end }: Span,
  powers: I32,
  malformed: Label,
  giveUp: Label,
  syntax: Syntax = 'scientific',
): Scanned {
  const [at, value, exponent] = [fn.variable(start), fn.variable(i64(0)), fn.variable(i32(0))];
  const readDigits = (): I32 => {
    const first = fn.let(at);
    fn.loop((again) => {
      const digits = fn.let(at.loadI64().xor(ZEROS));
      // A carry out of a byte spoils only those after the first that is no digit.
      const others = digits.add(0x7676_7676_7676_7676n).or(digits).and(0x8080_8080_8080_8080n);
      const [found, left] = [others.trailingZeros().toI32().shrU(3), end.sub(at)].map((count) => fn.let(count));
      const count = fn.let(found.ltU(left).select(found, left));
      const halfShift = fn.let(i32(BLOCK).sub(count).shl(2).toI64U());
      value.set(value.mul(powerEntry(powers, count).loadI64()).add(gather(digits.shl(halfShift).shl(halfShift))));
      at.set(at.add(count));
      fn.jumpIf(count.eq(BLOCK).and(at.ltU(end)), again);
    });
    return fn.let(at.sub(first));
  };

  const wholeDigits = readDigits();
  const count = fn.variable(wholeDigits);
  if (syntax === 'integer') fn.jumpIf(at.ltU(end), malformed);
  fn.if(at.ltU(end).and(at.loadByte().eq(code('.'))), () => {
    at.set(at.add(1));
    const places = readDigits();
    count.set(count.add(places));
    exponent.set(i32(0).sub(places));
  });
  fn.jumpIf(count.isZero(), malformed);
  if (syntax === 'decimal') fn.jumpIf(at.ltU(end), malformed);
  fn.if(at.ltU(end), () => {
    fn.jumpIf(at.loadByte().or(0x20).ne(code('e')), malformed);
    exponent.set(exponent.add(scanExponent(fn, { start: at.add(1), end }, malformed, giveUp)));
  });
  const digitAt = (index: I32): I64 => {
    const digit = fn.variable(i32(0));
    fn.if(index.ltU(count), () => digit.set(start.add(index).add(index.geU(wholeDigits)).loadByte().sub(code('0'))));
    return digit.toI64U();
  };
  return { count, exponent, value, digitAt };
}

function scanExponent(fn: FunctionBuilder, text: Span, malformed: Label, giveUp: Label): I32 {
  const { start, end, isNegative } = afterSign(fn, text);
  const size = fn.variable(i32(0));
  fn.jumpIf(start.eq(end), malformed);
  fn.for(start, end, 1, (at) => {
    const digit = fn.let(at.loadByte().sub(code('0')));
    size.set(size.mul(10).add(digit));
    fn.jumpIf(digit.gtU(9), malformed);
    fn.jumpIf(size.gtU(LARGEST_EXPONENT), giveUp);
  });
  return isNegative.select(i32(0).sub(size), size);
}
