import type { FunctionBuilder } from '../../../wasm/function-builder.js';
import { type I32, i32, i64 } from '../../../wasm/operands.js';
import { findBytes } from '../byte-routines.js';
import { type Bytes, type Datum, zeroIfNull } from '../datum.js';
import type { Emitters } from '../emitter.js';
import { buildList } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import { afterFirst, lengthOf } from './slices.js';
import { occurrences } from './text-search.js';
import { between, endOf } from './text.js';

/** Keeps the size of a list far within 32 bits. */
export const MOST_INLINE_PIECES = 1 << 24;

export const SPLIT_EMITTERS: Emitters = {
  string_split: (context, args, { result }) => {
    const { fn } = context;
    const [text, separator] = args as readonly (Datum & Bytes)[];
    return nullOr(fn, text.isNull, () => {
      const count = countPieces(fn, text, separator);
      context.bailIf(count.gtU(MOST_INLINE_PIECES));
      // The pieces point into the text.
      return buildList(context, result, count, (add) => {
        const [start, end] = [fn.variable(text.pointer), fn.let(endOf(text))];
        fn.for(i32(1), count, 1, () => {
          const next = nextPiece(fn, between(start, end), separator);
          add(between(start, next.sub(separator.length)));
          start.set(next);
        });
        add(between(start, end));
      });
    });
  },
};

/** At least 1. */
function countPieces(fn: FunctionBuilder, text: Bytes, separator: Datum & Bytes): I32 {
  const count = fn.variable(i32(1));
  fn.if(zeroIfNull(text.length, separator.isNull), () =>
    fn.if(
      separator.length,
      () => count.set(occurrences(fn, text, separator).add(1)),
      () => count.set(lengthOf(fn, between(text.pointer.add(1), endOf(text))).add(1)),
    ),
  );
  return count;
}

/** Where the second piece starts. There must be one. */
function nextPiece(fn: FunctionBuilder, text: Bytes, separator: Bytes): I32 {
  const next = fn.declare('i32');
  fn.if(
    separator.length,
    () => next.set(fn.call(findBytes, text.pointer, endOf(text), separator.pointer, separator.length)[0]),
    () => next.set(afterFirst(fn, between(text.pointer.add(1), endOf(text)), i64(0))),
  );
  return next;
}
