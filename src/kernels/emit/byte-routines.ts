import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import type { Bytes } from './datum.js';

const LONGEST_INLINE_CONSTANT = 32;

export function bytesEqual(fn: FunctionBuilder, a: Bytes, b: Bytes): I32 {
  const equal = fn.variable(a.length.eq(b.length));
  fn.if(equal, () => equal.set(a.constant ? holdsAt(fn, b.pointer, a) : holdsAt(fn, a.pointer, b)));
  return equal;
}

/** Whether the memory at `address` starts with `part`. It must have room for that many bytes. */
export function holdsAt(fn: FunctionBuilder, address: I32, part: Bytes): I32 {
  const length = part.constant?.length ?? Infinity;
  if (length > LONGEST_INLINE_CONSTANT) return fn.call(sameBytes, address, part.pointer, part.length)[0];
  let difference = i64(0);
  for (let at = 0; at < length; at += 8) {
    const word = address.loadI64(at).xor(part.pointer.loadI64(at));
    difference = difference.or(word.shl(8 * Math.max(0, at + 8 - length)));
  }
  return difference.isZero();
}

/** The `count` bytes at `address`, fewer than 8, with zeros above them. */
export function partialWord(address: I32, count: I32): I64 {
  return address.loadI64().and(i64(1).shl(count.shl(3).toI64U()).sub(1));
}

const sameBytes = routine('sameBytes', ['i32', 'i32', 'i32'], ['i32'], (fn, [a, b, length]) => {
  fn.for(i32(0), length, 16, (at) => {
    const differing = fn.let(a.add(at).loadV128().equalBytes(b.add(at).loadV128()).byteMask().xor(0xffff));
    fn.if(differing, () => fn.return(at.add(differing.trailingZeros()).geU(length)));
  });
  fn.return(i32(1));
});

/** Negative, zero or positive, by unsigned bytes and then by length. */
export const compareBytes = routine(
  'compareBytes',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [a, aLength, b, bLength]) => {
    const shared = fn.let(aLength.ltU(bLength).select(aLength, bLength));
    fn.block((same) =>
      fn.for(i32(0), shared, 16, (at, next) => {
        const differing = fn.let(a.add(at).loadV128().equalBytes(b.add(at).loadV128()).byteMask().xor(0xffff));
        fn.jumpIf(differing.isZero(), next);
        const first = fn.let(at.add(differing.trailingZeros()));
        fn.jumpIf(first.geU(shared), same);
        fn.return(a.add(first).loadByte().sub(b.add(first).loadByte()));
      }),
    );
    fn.return(aLength.sub(bLength));
  },
);

/**
 * The address just after the first occurrence of a non-empty needle between `start` and `end`, or 0. It tests the
 * needle's first and last byte at 16 positions at once.
 */
export const findBytes = routine(
  'findBytes',
  ['i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [start, end, needle, length]) => {
    fn.if(end.sub(start).ltU(length), () => fn.return(i32(0)));
    const lastIndex = fn.let(length.sub(1));
    const stop = fn.let(end.sub(lastIndex));
    const firstByte = fn.let(needle.loadByte().splatBytes());
    const lastByte = fn.let(needle.add(lastIndex).loadByte().splatBytes());
    fn.for(start, stop, 16, (at) => {
      const ends = at.add(lastIndex).loadV128().equalBytes(lastByte);
      const candidates = fn.variable(at.loadV128().equalBytes(firstByte).and(ends).byteMask());
      fn.while(candidates, () => {
        const position = fn.let(at.add(candidates.trailingZeros()));
        fn.if(position.geU(stop), () => fn.return(i32(0)));
        const agreeing = fn.let(position.loadV128().equalBytes(needle.loadV128()).byteMask().xor(-1).trailingZeros());
        fn.if(agreeing.geU(length), () => fn.return(position.add(length)));
        fn.rarely(agreeing.eq(16), () =>
          fn.if(fn.call(sameBytes, position, needle, length)[0], () => fn.return(position.add(length))),
        );
        candidates.set(candidates.and(candidates.sub(1)));
      });
    });
    fn.return(i32(0));
  },
);
