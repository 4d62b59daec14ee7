import { routine } from '../../../wasm/function-builder.js';
import { type I32, i32, type I64 } from '../../../wasm/operands.js';
import { findBytes } from '../byte-routines.js';
import { type Bytes, bytes } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { folded } from './letter-case.js';
import { afterFirst, lengthOf } from './slices.js';
import { find, occurrences } from './text-search.js';
import { between, buildText, checkedLength, endOf, put } from './text.js';

/** Up to this size, making room for the most occurrences that there could be is cheaper than counting them. */
const LARGEST_GUESS = 1024;

export const REPLACE_EMITTERS: Emitters = {
  replace: (context, args, { options: { case_sensitivity } }) => {
    const [text, part, replacement] = args as readonly Bytes[];
    const swapsByte = !case_sensitivity && part.constant?.length === 1 && replacement.constant?.length === 1;
    if (!swapsByte) return replace(context, text, part, replacement, case_sensitivity);
    const [from, to] = [part, replacement].map(({ pointer }) => pointer.loadByte());
    return buildText(
      context,
      text.length,
      (target) => context.fn.call(replaceByte, target, text.pointer, text.length, from, to)[0],
    );
  },
};

const replaceByte = routine(
  'replaceByte',
  ['i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, source, length, from, to]) => {
    const [sought, change] = [fn.let(from.splatBytes()), fn.let(from.xor(to).splatBytes())];
    fn.for(i32(0), length, 16, (at) => {
      const text = fn.let(source.add(at).loadV128());
      fn.store(target.add(at), 0, text.xor(text.equalBytes(sought).and(change)));
    });
    fn.return(target.add(length));
  },
);

/** Searches the folded text, and copies from the given one. Text without the part is not copied. */
function replace(
  context: EmitContext,
  text: Bytes,
  part: Bytes,
  replacement: Bytes,
  sensitivity: string | undefined,
): Bytes {
  const { fn, limits } = context;
  const [searched, sought] = [text, part].map((each) => folded(context, each, sensitivity));
  const [pointer, length] = [fn.variable(text.pointer), fn.variable(text.length)];
  const after = fn.variable(find(fn, searched, sought));
  fn.if(after, () => {
    const roomFor = (count: I32): I64 => count.toI64U().mul(replacement.length.toI64U()).add(text.length.toI64U());
    const capacity = fn.variable(roomFor(searched.length.divU(sought.length)));
    fn.if(capacity.gtU(Math.min(LARGEST_GUESS, limits.valueLength)), () =>
      capacity.set(roomFor(occurrences(fn, searched, sought))),
    );
    const result = buildText(context, checkedLength(context, capacity), (target) => {
      const [out, from, searchedFrom] = [fn.variable(target), fn.variable(text.pointer), fn.variable(searched.pointer)];
      // Only folding beyond ASCII changes the bytes that a code point takes.
      const counterpart = (position: I32): I32 =>
        sensitivity === 'CASE_INSENSITIVE'
          ? afterFirst(fn, between(from, endOf(text)), lengthOf(fn, between(searchedFrom, position)).toI64U())
          : fn.let(text.pointer.add(position.sub(searched.pointer)));
      fn.loop((again) => {
        out.set(put(fn, out, between(from, counterpart(after.sub(sought.length)))));
        out.set(put(fn, out, replacement));
        from.set(counterpart(after));
        searchedFrom.set(after);
        after.set(fn.call(findBytes, after, endOf(searched), sought.pointer, sought.length)[0]);
        fn.jumpIf(after, again);
      });
      return put(fn, out, between(from, endOf(text)));
    });
    pointer.set(result.pointer);
    length.set(result.length);
  });
  return bytes(pointer, length);
}
