import type { Signature } from '../../../ir/functions.js';
import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type I32, i32 } from '../../../wasm/operands.js';
import { bytesEqual, findBytes, holdsAt } from '../byte-routines.js';
import { type Bytes, bytes, type Datum, int, unlessNull } from '../datum.js';
import type { EmitContext, Emitters } from '../emitter.js';
import { buildList } from '../nested/build.js';
import { nullOr } from '../nested/parts.js';
import { joined } from './concat.js';
import { afterFirst, lengthOf } from './slices.js';
import { MOST_INLINE_PIECES } from './split.js';
import { occurrences } from './text-search.js';
import { between, endOf, smallInteger } from './text.js';

const COMMA = 0x2c;

export const PIECE_EMITTERS: Emitters = {
  split_part: splitPart,
  substring_index: substringIndex,
  string_to_array: toArray,
  find_in_set: ({ fn }, args) => {
    const [piece, list] = args as readonly Bytes[];
    const [position] = fn.call(findInSet, piece.pointer, piece.length, list.pointer, endOf(list));
    return int(position.toI64U(), { min: 0n, max: 2n ** 31n - 1n });
  },
  overlay: (context, args) => {
    const { fn } = context;
    const [text, other] = args as readonly Bytes[];
    const skipped = fn.let(smallInteger(context, args[2]).sub(1));
    const count = args.length > 3 ? smallInteger(context, args[3]) : lengthOf(fn, other);
    context.bailIf(skipped.or(count).lt(0));
    const rest = between(afterFirst(fn, text, skipped.toI64U()), endOf(text));
    const after = between(afterFirst(fn, rest, count.toI64U()), endOf(text));
    return joined(context, [between(text.pointer, rest.pointer), other, after]);
  },
};

function splitPart(context: EmitContext, args: readonly Datum[], { options }: Signature): Datum {
  const { fn } = context;
  const [text, separator] = args as readonly Bytes[];
  const position = fn.variable(smallInteger(context, args[2]));
  context.bailIf(separator.length.isZero().or(position.isZero()));
  const [start, end] = [fn.variable(text.pointer), fn.variable(endOf(text))];
  const search = (how: typeof afterNth, count: I32): I32 => searchIn(fn, how, between(start, end), separator, count);
  fn.block((done) => {
    fn.block((missing) => {
      fn.if(position.lt(0), () => {
        if (!options.search) {
          position.set(position.add(occurrences(fn, text, separator)).add(2));
          return fn.jumpIf(position.le(0), missing);
        }
        end.set(search(atNthLast, position.xor(-1)));
        fn.jumpIf(end.isZero(), missing);
        const before = search(atNthLast, i32(1));
        start.set(before.select(before.add(separator.length), start));
        fn.jump(done);
      });
      start.set(search(afterNth, position.sub(1)));
      fn.jumpIf(start.isZero(), missing);
      const [after] = fn.call(findBytes, start, end, separator.pointer, separator.length);
      end.set(after.select(after.sub(separator.length), end));
      fn.jump(done);
    });
    start.set(text.pointer);
    end.set(text.pointer);
  });
  return between(start, end);
}

function substringIndex(context: EmitContext, args: readonly Datum[]): Datum {
  const { fn } = context;
  const [text, separator] = args as readonly Bytes[];
  const count = smallInteger(context, args[2]);
  const [start, end] = [fn.variable(text.pointer), fn.variable(endOf(text))];
  const keepLast = (): void => {
    const before = searchIn(fn, atNthLast, text, separator, i32(0).sub(count));
    start.set(before.select(before.add(separator.length), start));
  };
  const keepFirst = (): void => {
    const after = searchIn(fn, afterNth, text, separator, count);
    end.set(after.select(after.sub(separator.length), end));
  };
  fn.if(
    separator.length.isZero().or(count.isZero()),
    () => end.set(start),
    () => fn.if(count.lt(0), keepLast, keepFirst),
  );
  return between(start, end);
}

function toArray(context: EmitContext, args: readonly Datum[], { result }: Signature): Datum {
  const { fn } = context;
  const [text, separator, nullText] = args as readonly [Datum & Bytes, Datum & Bytes, (Datum & Bytes)?];
  return nullOr(fn, text.isNull, () => {
    context.bailIf(separator.length.isZero().or(separator.isNull ?? 0));
    const count = fn.let(occurrences(fn, text, separator).add(text.length.ne(0)));
    context.bailIf(count.gtU(MOST_INLINE_PIECES));
    return buildList(context, result, count, (add) => {
      const [start, end] = [fn.variable(text.pointer), fn.let(endOf(text))];
      fn.for(i32(0), count, 1, () => {
        const [next] = fn.call(findBytes, start, end, separator.pointer, separator.length);
        const piece = between(start, fn.let(next.select(next.sub(separator.length), end)));
        const isNull = fn.variable(i32(0));
        if (nullText) unlessNull(fn, nullText.isNull, () => isNull.set(bytesEqual(fn, piece, nullText)));
        add({ ...piece, isNull });
        start.set(next);
      });
    });
  });
}

function searchIn(fn: FunctionBuilder, how: typeof afterNth, text: Bytes, needle: Bytes, count: I32): I32 {
  return fn.call(how, text.pointer, endOf(text), needle.pointer, needle.length, count)[0];
}

const SEARCH = ['i32', 'i32', 'i32', 'i32', 'i32'] as const;

/** The address after so many occurrences of a non-empty needle, or 0. */
const afterNth = routine('afterNth', SEARCH, ['i32'], (fn, [start, end, needle, length, count]) => {
  const at = fn.variable(start);
  fn.for(i32(0), count, 1, () => {
    at.set(fn.call(findBytes, at, end, needle, length)[0]);
    fn.if(at.isZero(), () => fn.return(at));
  });
  fn.return(at);
});

/** The same from the end: the address before them. No text lies in the first 16 bytes of memory. */
const atNthLast = routine('atNthLast', SEARCH, ['i32'], (fn, [start, end, needle, length, count]) => {
  const [at, first] = [fn.variable(end), fn.let(needle.loadByte().splatBytes())];
  fn.for(i32(0), count, 1, (_, next) => {
    fn.if(at.sub(start).ltU(length), () => fn.return(i32(0)));
    const stop = fn.variable(at.sub(length).add(1));
    fn.while(stop.gtU(start), () => {
      stop.set(stop.sub(16));
      const candidates = fn.variable(stop.loadV128().equalBytes(first).byteMask());
      fn.while(candidates, () => {
        const last = fn.let(i32(31).sub(candidates.leadingZeros()));
        at.set(stop.add(last));
        fn.if(at.ltU(start), () => fn.return(i32(0)));
        fn.jumpIf(length.eq(1), next);
        fn.jumpIf(holdsAt(fn, at, bytes(needle, length)), next);
        candidates.set(candidates.xor(i32(1).shl(last)));
      });
    });
    fn.return(i32(0));
  });
  fn.return(at);
});

const findInSet = routine('findInSet', ['i32', 'i32', 'i32', 'i32'], ['i32'], (fn, [piece, length, list, end]) => {
  const [start, position] = [fn.variable(list), fn.variable(i32(1))];
  const endPiece = (at: I32): void => {
    fn.if(bytesEqual(fn, between(start, at), bytes(piece, length)), () => fn.return(position));
    start.set(at.add(1));
    position.set(position.add(1));
  };
  fn.for(list, end, 16, (block) => {
    const commas = fn.variable(block.loadV128().equalBytes(i32(COMMA).splatBytes()).byteMask());
    fn.while(commas, (done) => {
      const at = fn.let(block.add(commas.trailingZeros()));
      fn.jumpIf(at.geU(end), done);
      endPiece(at);
      commas.set(commas.and(commas.sub(1)));
    });
  });
  endPiece(end);
  fn.return(i32(0));
});
