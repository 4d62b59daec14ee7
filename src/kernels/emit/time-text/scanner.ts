import { powerOfTen } from '../../../ir/types.js';
import type { FunctionBuilder, Variable } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { code, wordOf } from './text-builder.js';

const LOWER_CASE = 0x20;

/**
 * Reads a text from left to right, without the ASCII white space around it. It may refuse a text that the plain
 * definition reads, since that is asked next, but never reads one differently.
 */
export class Scanner {
  readonly at: Variable<I32>;
  private readonly end: Variable<I32>;

  constructor(
    readonly fn: FunctionBuilder,
    pointer: I32,
    length: I32,
    readonly failIf: (condition: I32) => void,
  ) {
    const end = fn.variable(pointer.add(length));
    [this.at, this.end] = [fn.variable(pointer), end];
    failIf(length.isZero());
    fn.rarely(isSpace(pointer.loadByte()).or(isSpace(end.sub(1).loadByte())), () => {
      this.skipSpace();
      failIf(this.isAtEnd);
      fn.while(isSpace(end.sub(1).loadByte()), () => end.set(end.sub(1)));
    });
  }

  get remaining(): I32 {
    return this.end.sub(this.at);
  }

  get isAtEnd(): I32 {
    return this.at.eq(this.end);
  }

  /** The next byte, or 0 at the end. */
  get next(): I32 {
    return this.isAtEnd.select(i32(0), this.at.loadByte());
  }

  get isAtDigit(): I32 {
    return this.next.sub(code('0')).leU(9);
  }

  advance(count: I32 | number): void {
    this.at.set(this.at.add(count));
  }

  skipSpace(): void {
    this.fn.while(isSpace(this.next), () => this.advance(1));
  }

  /** Whether the text goes on with these ASCII characters, of which there are up to 8. A letter may have either case. */
  isAt(word: string): I32 {
    const anyCase = wordOf(Uint8Array.from(word, (character) => (/[a-z]/.test(character) ? LOWER_CASE : 0)));
    const differences = this.at.loadI64().or(anyCase).xor(wordOf(word));
    return differences.shl(64 - 8 * word.length).isZero().and(this.remaining.geU(word.length));
  }

  /** Passes over the word if the text goes on with it, and tells whether it did. */
  take(word: string): I32 {
    const isThere = this.fn.let(this.isAt(word));
    this.fn.if(isThere, () => this.advance(word.length));
    return isThere;
  }

  /** Exactly these bytes. */
  expect(text: string): void {
    const encoded = new TextEncoder().encode(text);
    this.failIf(this.remaining.ltU(encoded.length));
    encoded.forEach((byte, i) => this.failIf(this.at.loadByte(i).ne(byte)));
    this.advance(encoded.length);
  }

  expectEnd(): void {
    this.failIf(this.isAtEnd.not());
  }

  /** As many digits as there are, up to `most`, which is below 10. */
  number(least: number, most: number): I32 {
    const value = this.fn.variable(i32(0));
    this.digits(least, most, (digit) => value.set(value.mul(10).add(digit)));
    return this.fn.let(value);
  }

  within(value: I32, min: number, max: number): I32 {
    this.failIf(value.sub(min).gtU(max - min));
    return value;
  }

  /** The digits after a point, in ticks of that precision. Finer ones are left unread. */
  fraction(precision: number): I64 {
    const ticks = this.fn.variable(i64(0));
    this.failIf(this.isAtDigit.not());
    this.digits(0, precision, (digit, i) => ticks.set(ticks.add(digit.toI64U().mul(powerOfTen(precision - 1 - i)))));
    return this.fn.let(ticks);
  }

  skipDigits(): void {
    this.fn.while(this.isAtDigit, () => this.advance(1));
  }

  digits(least: number, most: number, use: (digit: I32, position: number) => void): void {
    const { fn } = this;
    const [start, remaining] = [fn.let(this.at), fn.let(this.remaining)];
    if (least > 0) this.failIf(remaining.ltU(least));
    fn.block((done) => {
      for (let i = 0; i < most; i++) {
        const digit = fn.let(start.loadByte(i).sub(code('0')));
        if (i < least) this.failIf(digit.gtU(9));
        else {
          fn.jumpIf(remaining.leU(i), done);
          fn.jumpIf(digit.gtU(9), done);
        }
        use(digit, i);
        this.at.set(start.add(i + 1));
      }
    });
  }

  /** `Z`, or a sign and hours with or without minutes, in seconds. */
  offset(): I32 {
    const { fn } = this;
    const seconds = fn.variable(i32(0));
    fn.if(this.take('z').not(), () => {
      const isBehind = this.take('-');
      fn.if(isBehind.not(), () => this.expect('+'));
      seconds.set(this.within(this.number(2, 2), 0, 23).mul(3600));
      fn.if(this.take(':').or(this.isAtDigit), () => seconds.set(seconds.add(this.within(this.number(2, 2), 0, 59).mul(60))));
      seconds.set(isBehind.select(i32(0).sub(seconds), seconds));
    });
    return fn.let(seconds);
  }

  /** An offset or `UTC`, which ends the text. */
  lastZone(): I32 {
    const seconds = this.fn.variable(i32(0));
    this.fn.if(this.take('utc').not(), () => seconds.set(this.offset()));
    this.expectEnd();
    return this.fn.let(seconds);
  }
}

function isSpace(byte: I32): I32 {
  return byte.eq(code(' ')).or(byte.sub(code('\t')).leU(code('\r') - code('\t')));
}
