// These copy part of a valid text, never to more bytes, and give the copy's end.
import { type FunctionBuilder, routine, type Variable } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { between, put } from '../text/text.js';
import { writeCodePoint } from '../text/utf8.js';
import { advance, code, isAny, isClosing, isDigit, skipSpace } from './bytes.js';
import { skipString } from './navigate.js';

/** A float of up to 15 digits prints with those digits. */
const LONGEST_PLAIN_FLOAT = 16;
/** `0.000000` as a word. A smaller number prints with an exponent. */
const TINY = 0x3030303030302e30n;

const CONTROLS = { b: 8, t: 9, n: 10, f: 12, r: 13 };

/** A value in its shortest form. Gives 0 where a string or a number needs more than cutting. */
export const minify = routine('minifyJson', ['i32', 'i32', 'i32'], ['i32'], (fn, [target, start, end]) => {
  const [at, out] = [fn.variable(start), fn.variable(target)];
  const giveUpIf = (condition: I32): void => fn.if(condition, () => fn.return(i32(0)));
  fn.loop((again) => {
    fn.if(at.geU(end), () => fn.return(out));
    skipSpace(fn, at);
    const [first, byte] = [fn.let(at), fn.let(at.loadByte())];
    fn.if(byte.eq(code('"')), () => {
      fn.if(skipString(fn, at), () =>
        fn.for(first, at, 1, (each) =>
          giveUpIf(
            each
              .loadByte()
              .eq(code('\\'))
              .and(isAny(each.loadByte(1), 'u/')),
          ),
        ),
      );
      out.set(put(fn, out, between(first, at)));
      fn.jump(again);
    });
    fn.if(isDigit(byte).or(byte.eq(code('-'))), () => {
      out.set(put(fn, out, between(first, plainNumber(fn, at, end, giveUpIf))));
      fn.jump(again);
    });
    // The byte before a closing bracket can be a comma only if that is a trailing one.
    fn.if(isClosing(byte), () => out.set(out.sub(out.sub(1).loadByte().eq(code(',')))));
    fn.storeByte(out, 0, byte);
    advance(out);
    advance(at);
    fn.jump(again);
  });
  fn.unreachable();
});

/** Moves past a number, and gives its end without the zeros that its fraction does not need. */
function plainNumber(fn: FunctionBuilder, at: Variable<I32>, end: I32, giveUpIf: (condition: I32) => void): I32 {
  const isNext = (test: (byte: I32) => I32): I32 => at.ltU(end).and(test(at.loadByte()));
  const isNegative = fn.let(at.loadByte().eq(code('-')));
  advance(at, isNegative);
  const digits = fn.let(at);
  fn.while(isNext(isDigit), () => advance(at));
  const last = fn.variable(at);
  fn.if(
    isNext((byte) => byte.eq(code('.'))),
    () => {
      const shortest = fn.let(at.add(2));
      advance(at);
      fn.while(isNext(isDigit), () => advance(at));
      last.set(at);
      fn.while(last.gtU(shortest).and(last.sub(1).loadByte().eq(code('0'))), () => advance(last, -1));
      const length = fn.let(last.sub(digits));
      giveUpIf(length.gtU(LONGEST_PLAIN_FLOAT).or(length.gtU(8).and(digits.loadI64().eq(TINY))));
    },
    () => giveUpIf(isNegative.and(digits.loadByte().eq(code('0')))),
  );
  giveUpIf(isNext((byte) => isAny(byte, 'eE')));
  return last;
}

/** What stands between a string's quotes, which has no escaped surrogate. */
export const unescape = routine('unescapeJson', ['i32', 'i32', 'i32'], ['i32'], (fn, [target, start, end]) => {
  const [at, out] = [fn.variable(start), fn.variable(target)];
  const hexDigit = (offset: number): I32 => at.loadByte(offset).and(15).add(at.loadByte(offset).shrU(6).mul(9));
  fn.while(at.ltU(end), () => {
    const byte = fn.variable(at.loadByte());
    advance(at);
    fn.block((written) => {
      fn.if(byte.eq(code('\\')), () => {
        const letter = fn.let(at.loadByte());
        fn.if(letter.eq(code('u')), () => {
          const point = [1, 2, 3, 4].map(hexDigit).reduce((high, low) => high.shl(4).or(low));
          out.set(writeCodePoint(fn, out, point));
          advance(at, 5);
          fn.jump(written);
        });
        const controls = Object.entries(CONTROLS);
        byte.set(controls.reduce((other, [name, value]) => letter.eq(code(name)).select(i32(value), other), letter));
        advance(at);
      });
      fn.storeByte(out, 0, byte);
      advance(out);
    });
  });
  fn.return(out);
});
