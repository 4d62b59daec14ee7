import { routine } from '../../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';

/** The wildcards of an encoded LIKE pattern. UTF-8 has neither byte. */
export const ANY_RUN_BYTE = 0xff;
export const ANY_ONE_BYTE = 0xfe;

const EACH_BYTE = 0x0101010101010101n;
const TOP_BITS = 0x80n * EACH_BYTE;

const continuesCodePoint = (address: I32): I32 => address.loadByte().and(0xc0).eq(0x80);

/** The address `count` code points after `start`, or `end` if that comes first. */
export const skipCodePoints = routine('skipCodePoints', ['i32', 'i32', 'i64'], ['i32'], (fn, [start, end, count]) => {
  const remaining = fn.variable(count);
  fn.for(start, end, 1, (at, next) => {
    fn.jumpIf(continuesCodePoint(at), next);
    fn.if(remaining.isZero(), () => fn.return(at));
    remaining.set(remaining.sub(1));
  });
  fn.return(end);
});

/** The address `count` code points before `end`, or `start` if that comes first. */
export const lastCodePoints = routine('lastCodePoints', ['i32', 'i32', 'i64'], ['i32'], (fn, [start, end, count]) => {
  const [at, remaining] = [fn.variable(end), fn.variable(count)];
  fn.while(at.gtU(start).and(remaining.gt(0)), () => {
    at.set(at.sub(1));
    remaining.set(remaining.sub(continuesCodePoint(at).not().toI64U()));
  });
  fn.return(at);
});

export const countCodePoints = routine('countCodePoints', ['i32', 'i32'], ['i32'], (fn, [start, length]) => {
  const count = fn.variable(length);
  fn.for(start, start.add(length), 1, (at) => count.set(count.sub(continuesCodePoint(at))));
  fn.return(count);
});

export const isAscii = routine('isAscii', ['i32', 'i32'], ['i32'], (fn, [start, length]) => {
  fn.for(i32(0), length, 16, (at) => {
    const others = fn.let(start.add(at).loadV128().byteMask());
    fn.if(others, () => fn.return(at.add(others.trailingZeros()).geU(length)));
  });
  fn.return(i32(1));
});

/** Copies text, flipping the case of the 26 letters from the byte `a` on. May overwrite 7 bytes past the end. */
export const flipCase = routine('flipCase', ['i32', 'i32', 'i32', 'i64'], [], (fn, [target, source, length, a]) => {
  // Adding one of these to seven bits sets the eighth from `a` on, or after `z`.
  const fromA = fn.let(i64(0x80).sub(a).mul(EACH_BYTE));
  const afterZ = fn.let(fromA.sub(26n * EACH_BYTE));
  fn.for(i32(0), length, 8, (at) => {
    const word = fn.let(source.add(at).loadI64());
    const low = fn.let(word.and(~TOP_BITS));
    const letters = low.add(fromA).xor(low.add(afterZ)).and(word.xor(TOP_BITS)).and(TOP_BITS);
    fn.store(target.add(at), 0, word.xor(letters.shrU(2)));
  });
});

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
    fn.loop((again) => {
      const symbol = fn.let(next.ltU(patternEnd).select(next.loadByte(), i32(-1)));
      next.set(next.add(1));
      fn.if(symbol.eq(ANY_RUN_BYTE), () => {
        fn.if(next.eq(patternEnd), () => fn.return(i32(1)));
        retryAt.set(at);
        retryNext.set(next);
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
      retryAt.set(at);
      next.set(retryNext);
      fn.jump(again);
    });
    fn.unreachable();
  },
);
