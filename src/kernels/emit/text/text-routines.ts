import { routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';

export function lesser(a: I32, b: I32): I32 {
  return a.ltU(b).select(a, b);
}

/** A bit for each of the 16 bytes at `at` that comes before `end`. */
export function bytesBefore(at: I32, end: I32): I32 {
  return i32(1)
    .shl(lesser(end.sub(at), i32(16)))
    .sub(1);
}

/** A bit for each of the 16 bytes at `at` that starts a code point. */
function startsAt(at: I32): I32 {
  return i32(0xc0).splatBytes().atMost(at.loadV128(), 1, true).byteMask();
}

/** The address `count` code points after `start`, or `end` if that comes first. The count is unsigned. */
export const skipCodePoints = routine('skipCodePoints', ['i32', 'i32', 'i64'], ['i32'], (fn, [start, end, count]) => {
  fn.if(count.geU(end.sub(start).toI64U()), () => fn.return(end));
  const remaining = fn.variable(count.toI32());
  fn.for(start, end, 16, (at) => {
    const starts = fn.variable(startsAt(at));
    fn.if(remaining.ltU(starts.xor(-1).trailingZeros()), () => fn.return(lesser(at.add(remaining), end)));
    fn.if(remaining.ltU(starts.countOnes()), () => {
      fn.for(i32(0), remaining, 1, () => starts.set(starts.and(starts.sub(1))));
      fn.return(lesser(at.add(starts.trailingZeros()), end));
    });
    remaining.set(remaining.sub(starts.countOnes()));
  });
  fn.return(end);
});

/** The address `count` code points before `end`, or `start` if that comes first. The count is unsigned. */
export const lastCodePoints = routine('lastCodePoints', ['i32', 'i32', 'i64'], ['i32'], (fn, [start, end, count]) => {
  const length = fn.let(end.sub(start));
  fn.if(count.geU(length.toI64U()), () => fn.return(start));
  const remaining = fn.variable(count.toI32());
  const back = (distance: I32): void => fn.return(end.sub(lesser(fn.let(distance), length)));
  // No text lies in the first 16 bytes of memory, so reading before its start is safe.
  fn.for(i32(0), length, 16, (passed) => {
    const starts = fn.variable(startsAt(end.sub(passed).sub(16)));
    fn.if(remaining.leU(starts.shl(16).xor(-1).leadingZeros()), () => back(passed.add(remaining)));
    fn.if(remaining.leU(starts.countOnes()), () => {
      fn.for(remaining, starts.countOnes(), 1, () => starts.set(starts.and(starts.sub(1))));
      back(passed.add(16).sub(starts.trailingZeros()));
    });
    remaining.set(remaining.sub(starts.countOnes()));
  });
  fn.return(start);
});

export const countCodePoints = routine('countCodePoints', ['i32', 'i32'], ['i32'], (fn, [start, length]) => {
  const [count, end] = [fn.variable(i32(0)), fn.let(start.add(length))];
  fn.for(start, end, 16, (at) => count.set(count.add(startsAt(at).and(bytesBefore(at, end)).countOnes())));
  fn.return(count);
});
