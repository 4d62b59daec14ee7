import { powerOfTen } from '../../../ir/types.js';
import type { FunctionBuilder, Variable } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import type { Bytes } from '../datum.js';
import { code, wordOf } from './text-builder.js';

const LOWER_CASE = 0x20;

/** Where a text goes that is not read. */
export interface Exits {
  /** To the plain definition, which may yet read it. */
  readonly bailIf: (condition: I32) => void;
  /** For a text that the plain definition is sure to refuse. Without it, that bails out too. */
  readonly failIf?: (condition: I32) => void;
}

/** Reads all of a text that is not blank. */
export function scan<T>(fn: FunctionBuilder, source: Bytes, exits: Exits, read: (text: Scanner) => T): T {
  const { bailIf, failIf } = exits;
  const readAll = (onMismatch: Exits['bailIf']): T => {
    const text = new Scanner(fn, source, onMismatch, bailIf);
    const result = read(text);
    text.expectEnd();
    return result;
  };
  if (!failIf) return readAll(bailIf);
  return fn.block((done) => {
    const result = fn.block((mismatch) => {
      const value = readAll((condition) => fn.jumpRarely(condition, mismatch));
      fn.jump(done);
      return value;
    });
    // What did not match may be white space of another script.
    fn.for(source.pointer, source.pointer.add(source.length), 1, (at) => bailIf(at.loadByte().geU(0x80)));
    failIf(i32(1));
    return result;
  });
}

/** Reads a text from left to right, without the ASCII white space around it. */
export class Scanner {
  readonly at: Variable<I32>;
  private readonly end: Variable<I32>;

  constructor(
    readonly fn: FunctionBuilder,
    { pointer, length }: Bytes,
    private onMismatch: Exits['bailIf'],
    readonly bailIf: Exits['bailIf'],
  ) {
    const end = fn.variable(pointer.add(length));
    [this.at, this.end] = [fn.variable(pointer), end];
    this.failIf(length.isZero());
    fn.rarely(isSpace(pointer.loadByte()).or(isSpace(end.sub(1).loadByte())), () => {
      this.skipSpace();
      this.failIf(this.isAtEnd);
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

  get isAtSign(): I32 {
    return this.isAt('+').or(this.isAt('-'));
  }

  failIf(condition: I32): void {
    this.onMismatch(condition);
  }

  /** For a part of which `read` knows only the usual spellings: any other bails out. */
  tentatively<T>(read: () => T): T {
    const { onMismatch } = this;
    this.onMismatch = this.bailIf;
    const result = read();
    this.onMismatch = onMismatch;
    return result;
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
    return differences
      .shl(64 - 8 * word.length)
      .isZero()
      .and(this.remaining.geU(word.length));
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
      fn.if(this.take(':').or(this.isAtDigit), () =>
        seconds.set(seconds.add(this.within(this.number(2, 2), 0, 59).mul(60))),
      );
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

export function isSpace(byte: I32): I32 {
  return byte.eq(code(' ')).or(byte.sub(code('\t')).leU(code('\r') - code('\t')));
}
