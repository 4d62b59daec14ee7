import type { FunctionOptions } from '../../../ir/functions.js';
import { countCodePoints } from '../../../values/code-points.js';
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../../wasm/operands.js';
import { copyBytes } from '../arena.js';
import { type Bytes, bytes, type Datum } from '../datum.js';
import type { Emitter, Emitters } from '../emitter.js';
import { afterFirst, lengthOf } from './slices.js';
import { lesser } from './text-routines.js';
import { buildText, checkedLength, constantText, LONGEST_INLINE_TEXT, notNegative, put, textOf } from './text.js';

export const PADDING_EMITTERS: Emitters = {
  lpad: pad((missing) => ({ left: missing })),
  rpad: pad((missing) => ({ right: missing })),
  center: pad(
    (missing, { padding }) => {
      const left = missing.add(Number(padding === 'LEFT')).shrU(1);
      return { left, right: missing.sub(left) };
    },
    { needsOneCharacter: true },
  ),
  repeat: (context, args) => {
    const { fn } = context;
    const [text, count] = args as readonly [Bytes, Datum];
    const length = checkedLength(context, capped(notNegative(fn, count)).toI64U().mul(text.length.toI64U()));
    return buildText(context, length, (target) => fn.call(fillWith, target, length, text.pointer, text.length)[0]);
  },
};

/** Fills `length` bytes with copies of a text, and gives their end. May overwrite 15 bytes from there on. */
const fillWith = routine('fillWith', ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [target, length, source, period]) => {
  const end = fn.let(target.add(length));
  fn.if(period.eq(1), () => {
    const copies = fn.let(source.loadByte().splatBytes());
    fn.for(target, end, 16, (at) => fn.store(at, 0, copies));
    fn.return(end);
  });
  fn.for(target, end, period, (at) => copyBytes(fn, at, source, lesser(period, end.sub(at))));
  fn.return(end);
});

/** A count that is small enough to multiply, and still too large wherever the given one is. */
function capped(count: I64): I32 {
  return count
    .gtU(LONGEST_INLINE_TEXT)
    .select(i64(LONGEST_INLINE_TEXT + 1), count)
    .toI32();
}

type Shares = (missing: I32, options: FunctionOptions) => { readonly left?: I32; readonly right?: I32 };

function pad(share: Shares, { needsOneCharacter = false } = {}): Emitter {
  return (context, args, { options }) => {
    const { fn } = context;
    const [text, count, filler = constantText(context, ' ')] = args as readonly [Bytes, Datum, Bytes?];
    const known = textOf(filler);
    const period = known === undefined ? lengthOf(fn, filler) : i32(countCodePoints(known));
    if (needsOneCharacter) context.bailIf(period.ne(1));
    const wanted = notNegative(fn, count);
    const missing = fn.let(wanted.sub(lengthOf(fn, text).toI64U()));
    const [pointer, length] = [fn.variable(text.pointer), fn.declare('i32')];
    const extend = (): void => {
      const shares = share(fn.let(capped(missing)), options);
      const [left, right] = [shares.left, shares.right].map((each) => each && fillerBytes(fn, filler, period, each));
      // The plain definition may count up to one more filler.
      const room = [left, right].reduce<I64>(
        (sum, each) => sum.add(each ?? 0),
        text.length.add(filler.length).toI64U(),
      );
      const fill = (target: I32, size: I64 | undefined): I32 =>
        size ? fn.call(fillWith, target, size.toI32(), filler.pointer, filler.length)[0] : target;
      const result = buildText(context, checkedLength(context, room), (target) =>
        fill(put(fn, fill(target, left), text), right),
      );
      pointer.set(result.pointer);
      length.set(result.length);
    };
    fn.if(missing.gt(0).and(period.ne(0)), extend, () => length.set(afterFirst(fn, text, wanted).sub(text.pointer)));
    return bytes(pointer, length);
  };
}

/** The bytes of `count` code points of the repeated filler, which has `period` of them. */
function fillerBytes(fn: FunctionBuilder, filler: Bytes, period: I32, count: I32): I64 {
  const size = fn.variable(count.toI64U());
  fn.if(period.ne(filler.length), () => {
    const rest = afterFirst(fn, filler, count.remU(period).toI64U()).sub(filler.pointer);
    size.set(count.divU(period).toI64U().mul(filler.length.toI64U()).add(rest.toI64U()));
  });
  return size;
}
