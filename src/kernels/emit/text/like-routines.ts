import { routine } from '../../../wasm/function-builder.js';
import { i32, type V128 } from '../../../wasm/operands.js';
import { partialWord } from '../byte-routines.js';
import { continuesCodePoint } from './utf8.js';

/** The wildcards of an encoded LIKE pattern. UTF-8 has neither byte. */
export const ANY_RUN_BYTE = 0xff;
export const ANY_ONE_BYTE = 0xfe;

const PERCENT = 0x25;
const UNDERSCORE = 0x5f;

/** Encodes a pattern that has no escape, and gives the end. */
export const encodeWildcards = routine(
  'encodeWildcards',
  ['i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, start, end]) => {
    fn.for(i32(0), end.sub(start), 16, (at) => {
      const text = fn.let(start.add(at).loadV128());
      const change = (from: number, to: number): V128 =>
        text.equalBytes(i32(from).splatBytes()).and(i32(from ^ to).splatBytes());
      fn.store(target.add(at), 0, text.xor(change(PERCENT, ANY_RUN_BYTE)).xor(change(UNDERSCORE, ANY_ONE_BYTE)));
    });
    fn.return(target.add(end.sub(start)));
  },
);

/** Encodes a pattern whose escape has at most 4 bytes. Gives the end, and whether the last escape has nothing after it. */
export const encodeEscaped = routine(
  'encodeEscaped',
  ['i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32', 'i32'],
  (fn, [target, start, end, escape, width]) => {
    const [at, out, symbol] = [fn.variable(start), fn.variable(target), fn.declare('i32')];
    const sought = fn.let(partialWord(escape, width));
    fn.while(at.ltU(end), () => {
      symbol.set(at.loadByte());
      fn.if(
        partialWord(at, width).eq(sought).and(width.ne(0)),
        () => {
          at.set(at.add(width));
          fn.if(at.geU(end), () => fn.return(out, i32(1)));
          symbol.set(at.loadByte());
        },
        () => {
          const other = symbol.eq(UNDERSCORE).select(i32(ANY_ONE_BYTE), symbol);
          symbol.set(symbol.eq(PERCENT).select(i32(ANY_RUN_BYTE), other));
        },
      );
      fn.storeByte(out, 0, symbol);
      at.set(at.add(1));
      out.set(out.add(1));
    });
    fn.return(out, i32(0));
  },
);

/** Matches an encoded LIKE pattern, in the way of `isLike`. */
export const matchesWildcards = routine(
  'matchesWildcards',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [start, end, pattern, patternEnd]) => {
    const [at, next] = [fn.variable(start), fn.variable(pattern)];
    const [retryAt, retryNext] = [fn.variable(start), fn.variable(i32(0))];
    const skipCodePoint = (): void => {
      at.set(at.add(1));
      fn.while(at.ltU(end).and(continuesCodePoint(at)), () => at.set(at.add(1)));
    };
    // What follows a `%` can match only where its first byte is.
    const seekRetry = (): void => {
      fn.if(next.loadByte().ltU(ANY_ONE_BYTE), () => {
        const byte = fn.let(next.loadByte().splatBytes());
        fn.loop((further) => {
          const skipped = fn.let(at.loadV128().equalBytes(byte).byteMask().or(0x10000).trailingZeros());
          at.set(at.add(skipped));
          fn.if(at.geU(end), () => fn.return(i32(0)));
          fn.jumpIf(skipped.eq(16), further);
        });
      });
      retryAt.set(at);
    };
    fn.loop((again) => {
      const symbol = fn.let(next.ltU(patternEnd).select(next.loadByte(), i32(-1)));
      next.set(next.add(1));
      fn.if(symbol.eq(ANY_RUN_BYTE), () => {
        fn.if(next.eq(patternEnd), () => fn.return(i32(1)));
        retryNext.set(next);
        seekRetry();
        fn.jump(again);
      });
      fn.if(at.eq(end), () => fn.return(symbol.eq(-1)));
      fn.if(symbol.eq(ANY_ONE_BYTE), () => {
        skipCodePoint();
        fn.jump(again);
      });
      fn.if(symbol.eq(at.loadByte()), () => {
        at.set(at.add(1));
        fn.jump(again);
      });
      fn.if(retryNext.isZero(), () => fn.return(i32(0)));
      at.set(retryAt);
      skipCodePoint();
      next.set(retryNext);
      seekRetry();
      fn.jump(again);
    });
  },
);
