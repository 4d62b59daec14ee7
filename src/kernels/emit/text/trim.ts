import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import type { I32 } from '../../../wasm/operands.js';
import { findBytes } from '../byte-routines.js';
import type { Bytes } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { between, constantText, endOf } from './text.js';
import { continuesCodePoint } from './utf8.js';

export const TRIM_EMITTERS: Emitters = {
  ltrim: trim({ start: true, end: false }),
  rtrim: trim({ start: false, end: true }),
  trim: trim({ start: true, end: true }),
};

function trim(sides: { readonly start: boolean; readonly end: boolean }): Emitter {
  return (context, args) => {
    const { fn, data } = context;
    const [text, set = constantText(context, ' ')] = args as readonly [Bytes, Bytes?];
    const [first, last] = [fn.variable(text.pointer), fn.variable(endOf(text))];
    if (!set.constant?.every((byte) => byte < 0x80)) {
      if (sides.start) first.set(fn.call(trimStart, first, last, set.pointer, endOf(set))[0]);
      if (sides.end) last.set(fn.call(trimEnd, first, last, set.pointer, endOf(set))[0]);
      return between(first, last);
    }
    const members = new Uint8Array(256);
    for (const byte of set.constant) members[byte] = 1;
    const table = data.add(members);
    const strip = (address: I32, advance: () => void): void =>
      fn.while(first.ltU(last), (done) => {
        fn.jumpIf(address.loadByte().loadByte(table).not(), done);
        advance();
      });
    if (sides.start) strip(first, () => first.set(first.add(1)));
    if (sides.end) strip(last.sub(1), () => last.set(last.sub(1)));
    return between(first, last);
  };
}

/** The address of the first code point that is not in the set. */
const trimStart = routine('trimStart', ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [start, end, set, setEnd]) => {
  const first = fn.variable(start);
  fn.while(first.ltU(end), (done) => {
    const next = fn.variable(first.add(1));
    fn.while(next.ltU(end).and(continuesCodePoint(next)), () => next.set(next.add(1)));
    fn.jumpIf(lacks(fn, between(set, setEnd), between(first, next)), done);
    first.set(next);
  });
  fn.return(first);
});

/** The address after the last code point that is not in the set. */
const trimEnd = routine('trimEnd', ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [start, end, set, setEnd]) => {
  const last = fn.variable(end);
  fn.while(last.gtU(start), (done) => {
    const previous = fn.variable(last.sub(1));
    fn.while(previous.gtU(start).and(continuesCodePoint(previous)), () => previous.set(previous.sub(1)));
    fn.jumpIf(lacks(fn, between(set, setEnd), between(previous, last)), done);
    last.set(previous);
  });
  fn.return(last);
});

function lacks(fn: FunctionBuilder, set: Bytes, character: Bytes): I32 {
  return fn.call(findBytes, set.pointer, endOf(set), character.pointer, character.length)[0].isZero();
}
