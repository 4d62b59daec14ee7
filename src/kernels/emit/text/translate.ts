import { routine } from '../../../wasm/function-builder.js';
import { i32, i64 } from '../../../wasm/operands.js';
import { translation } from '../../library/text/characters.js';
import { findBytes } from '../byte-routines.js';
import { type Bytes, bytes } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { expanded, expansionTable } from './expansion.js';
import { afterFirst, lengthOf } from './slices.js';
import { between, buildUnlessZero, checkedLength, endOf, textOf } from './text.js';
import { readCodePoint } from './utf8.js';

export const TRANSLATE_EMITTERS: Emitters = {
  translate: (context, args) => {
    const [text, from, to] = args as readonly Bytes[];
    const [sought, targets] = [textOf(from), textOf(to)];
    if (sought !== undefined && targets !== undefined && sought.length === from.constant!.length) {
      // Only ASCII changes, so each byte can be taken alone.
      const changes = translation(sought, targets);
      return expanded(
        context,
        text,
        expansionTable((character) => changes.get(character)),
      );
    }
    const capacity = checkedLength(context, text.length.toI64U().mul(4));
    const lists = [from.pointer, from.length, to.pointer, to.length] as const;
    return buildUnlessZero(
      context,
      capacity,
      (target) => context.fn.call(translate, target, text.pointer, endOf(text), ...lists)[0],
    );
  },
};

/** Gives the copy's end, or 0 for bytes that are not UTF-8. */
const translate = routine(
  'translate',
  ['i32', 'i32', 'i32', 'i32', 'i32', 'i32', 'i32'],
  ['i32'],
  (fn, [target, start, end, from, fromLength, to, toLength]) => {
    const [at, out, targets] = [fn.variable(start), fn.variable(target), bytes(to, toLength)];
    // A bit for the low six bits of each byte in the list. Most characters need no search.
    const sieve = fn.variable(i64(0));
    fn.for(from, from.add(fromLength), 1, (each) => sieve.set(sieve.or(i64(1).shl(each.loadByte().toI64U()))));
    fn.block((malformed) => {
      fn.while(at.ltU(end), () => {
        const { width } = readCodePoint(fn, at, end, malformed);
        const [source, length] = [fn.variable(at), fn.variable(width)];
        fn.block((unchanged) => {
          fn.jumpIf(sieve.shrU(at.add(width).sub(1).loadByte().toI64U()).and(1).isZero(), unchanged);
          const [after] = fn.call(findBytes, from, from.add(fromLength), at, width);
          fn.jumpIf(after.isZero(), unchanged);
          source.set(afterFirst(fn, targets, lengthOf(fn, between(from, after.sub(width))).toI64U()));
          length.set(i32(0));
          fn.if(source.ltU(endOf(targets)), () =>
            length.set(readCodePoint(fn, source, endOf(targets), malformed).width),
          );
        });
        fn.store(out, 0, source.loadI32());
        out.set(out.add(length));
        at.set(at.add(width));
      });
      fn.return(out);
    });
    fn.return(i32(0));
  },
);
