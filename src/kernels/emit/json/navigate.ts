// These read a text that is known to be valid. A value is the address of its first byte.
import { type FunctionBuilder, routine, type Variable } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { bytesEqual } from '../byte-routines.js';
import { type Bytes, bytes } from '../datum.js';
import { between } from '../text/text.js';
import { advance, areAny, code, isClosing, isOpening, skipSpace, UNSURE } from './bytes.js';

/** Moves past the string at `at`, and tells whether it has an escape. */
export function skipString(fn: FunctionBuilder, at: Variable<I32>): I32 {
  const hasEscape = fn.variable(i32(0));
  advance(at);
  fn.loop((again) => {
    const stops = fn.let(areAny(fn.let(at.loadV128()), '"\\').byteMask());
    advance(at, stops.or(0x10000).trailingZeros());
    fn.jumpIf(stops.isZero(), again);
    fn.if(at.loadByte().ne(code('"')), () => {
      hasEscape.set(i32(1));
      advance(at, 2);
      fn.jump(again);
    });
  });
  advance(at);
  return hasEscape;
}

export const endOfValue = routine('endOfJsonValue', ['i32', 'i32'], ['i32'], (fn, [value, end]) => {
  const [at, depth] = [fn.variable(value), fn.variable(i32(0))];
  fn.if(
    isOpening(at.loadByte())
      .or(at.loadByte().eq(code('"')))
      .not(),
    () => {
      const continues = (byte: I32): I32 =>
        byte
          .gtU(code(' '))
          .and(byte.ne(code(',')))
          .and(isClosing(byte).not());
      fn.while(at.ltU(end).and(continues(at.loadByte())), () => advance(at));
      fn.return(at);
    },
  );
  fn.loop((again) => {
    const stops = fn.let(areAny(fn.let(at.loadV128()), '"[]{}').byteMask());
    advance(at, stops.or(0x10000).trailingZeros());
    fn.jumpIf(stops.isZero(), again);
    const byte = fn.let(at.loadByte());
    depth.set(depth.add(isOpening(byte)).sub(isClosing(byte)));
    fn.if(
      byte.eq(code('"')),
      () => skipString(fn, at),
      () => advance(at),
    );
    fn.jumpIf(depth, again);
  });
  fn.return(at);
});

/** For an array or an object. `visit` moves the cursor from an item's start to its value. */
function forEachItem(fn: FunctionBuilder, container: I32, end: I32, visit: (at: Variable<I32>) => void): void {
  const at = fn.variable(container.add(1));
  skipSpace(fn, at);
  fn.while(isClosing(at.loadByte()).not(), () => {
    visit(at);
    at.set(fn.call(endOfValue, at, end)[0]);
    skipSpace(fn, at);
    advance(at, at.loadByte().eq(code(',')));
    skipSpace(fn, at);
  });
}

/** Nothing unless the value is an object. A key is given as it is written. */
export function forEachMember(
  fn: FunctionBuilder,
  object: I32,
  end: I32,
  visit: (key: Bytes, hasEscape: I32, value: I32) => void,
): void {
  fn.if(object.loadByte().eq(code('{')), () =>
    forEachItem(fn, object, end, (at) => {
      const start = fn.let(at.add(1));
      const hasEscape = skipString(fn, at);
      const key = between(start, fn.let(at.sub(1)));
      skipSpace(fn, at);
      advance(at);
      skipSpace(fn, at);
      visit(key, hasEscape, at);
    }),
  );
}

/** The value, 0 or `UNSURE`. */
export const findMember = routine(
  'findJsonMember',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [object, end, name, length]) => {
    forEachMember(fn, object, end, (key, hasEscape, value) => {
      fn.if(hasEscape, () => fn.return(i32(UNSURE)));
      fn.if(bytesEqual(fn, key, bytes(name, length)), () => fn.return(value));
    });
    fn.return(i32(0));
  },
);

/** The element at an index or 0, and how many were passed. So an index of -1 counts them all. */
export const findElement = routine(
  'findJsonElement',
  ['i32', 'i32', 'i32'],
  ['i32', 'i32'],
  (fn, [array, end, index]) => {
    const count = fn.variable(i32(0));
    fn.if(array.loadByte().eq(code('[')), () =>
      forEachItem(fn, array, end, (at) => {
        fn.if(count.eq(index), () => fn.return(at, count));
        advance(count);
      }),
    );
    fn.return(i32(0), count);
  },
);
