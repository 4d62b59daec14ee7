import { type FunctionBuilder, type Label, routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';

export interface CodePoint {
  readonly point: I32;
  /** The length of its UTF-8. */
  readonly width: I32;
}

export function continuesCodePoint(address: I32): I32 {
  return address.loadByte().and(0xc0).eq(0x80);
}

/** Decodes the code point at `at`, which is below `end`, or jumps to `malformed`. */
export function readCodePoint(fn: FunctionBuilder, at: I32, end: I32, malformed: Label): CodePoint {
  const word = fn.let(at.loadI32());
  const [point, width] = [fn.variable(word.and(0x7f)), fn.variable(i32(1))];
  const sequence = (length: number, mask: number, marks: number, isValid: I32, done: Label): void =>
    fn.if(word.and(mask).eq(marks), () => {
      let bits = word.and(0x7f >> length);
      for (let i = 1; i < length; i++) bits = bits.shl(6).or(word.shrU(8 * i).and(0x3f));
      point.set(bits);
      width.set(i32(length));
      fn.jumpIf(isValid.and(end.sub(at).geU(length)), done);
    });
  fn.block((done) => {
    fn.jumpIf(word.and(0x80).isZero(), done);
    sequence(2, 0xc0e0, 0x80c0, point.geU(0x80), done);
    sequence(3, 0xc0c0f0, 0x8080e0, point.geU(0x800).and(point.and(0xf800).ne(0xd800)), done);
    sequence(4, 0xc0c0c0f8, 0x808080f0, point.sub(0x10000).ltU(0x100000), done);
    fn.jump(malformed);
  });
  return { point, width };
}

/** Gives the address after it. May overwrite 3 bytes from there on. */
export function writeCodePoint(fn: FunctionBuilder, target: I32, value: I32): I32 {
  const [point, after] = [fn.let(value), fn.declare('i32')];
  const sequence = (length: number, marks: number): void => {
    let word = point.shrU(6 * (length - 1)).or(marks);
    for (let i = 1; i < length; i++) {
      const bits = point.shrU(6 * (length - 1 - i)).and(0x3f);
      word = word.or(bits.shl(8 * i));
    }
    fn.store(target, 0, word);
    after.set(target.add(length));
  };
  fn.block((done) => {
    for (const [length, limit, marks] of [
      [1, 0x80, 0],
      [2, 0x800, 0x80c0],
      [3, 0x10000, 0x8080e0],
    ]) {
      fn.if(point.ltU(limit), () => {
        sequence(length, marks);
        fn.jump(done);
      });
    }
    sequence(4, 0x808080f0);
  });
  return after;
}

export const isUtf8 = routine('isUtf8', ['i32', 'i32'], ['i32'], (fn, [start, end]) => {
  const at = fn.variable(start);
  fn.block((malformed) => {
    fn.while(at.ltU(end), () => {
      at.set(at.add(at.loadV128().byteMask().or(0x10000).trailingZeros()));
      fn.while(at.ltU(end).and(at.loadByte().geU(0x80)), () =>
        at.set(at.add(readCodePoint(fn, at, end, malformed).width)),
      );
    });
    fn.return(i32(1));
  });
  fn.return(i32(0));
});
