import { type FunctionBuilder, routine } from '../../../wasm/function-builder.js';
import { type F64, f64, type I32, i32 } from '../../../wasm/operands.js';
import { WINKLER } from '../../library/text/similarity.js';
import { append } from '../arena.js';
import { type Bytes, type Datum, float } from '../datum.js';
import type { EmitContext, Emitter, Emitters } from '../emitter.js';
import { FRAME } from '../structs.js';
import { lesser } from './text-routines.js';
import { endOf, lengthResult, withTemporaries } from './text.js';
import { readCodePoint } from './utf8.js';

/** Two arrays of 32-bit units, each as its address and its length. */
type Units = readonly [I32, I32, I32, I32];

/** Bounds the product of the lengths, each with 1 added, and so the room for a table of distances. */
const MOST_CELLS = 1 << 20;
const UNITS_AND_ROOM = ['i32', 'i32', 'i32', 'i32', 'i32'] as const;

export const SIMILARITY_EMITTERS: Emitters = {
  levenshtein: measuring((context, units) =>
    lengthResult(context.fn.call(levenshtein, ...units, words(context, units[3].add(1)))[0]),
  ),
  damerau_levenshtein: measuring((context, units) => {
    const room = words(context, units[1].add(2).mul(units[3].add(1)));
    return lengthResult(context.fn.call(damerauLevenshtein, ...units, room)[0]);
  }),
  jaro_similarity: measuring((context, units) => float(jaroOf(context, units))),
  jaro_winkler_similarity: measuring((context, units) => {
    const { fn } = context;
    const [a, m, b, n] = units;
    // Before `jaro` marks the units that it has matched.
    const [prefix, most] = [fn.variable(i32(0)), fn.let(lesser(fn.let(lesser(m, n)), i32(WINKLER.prefix)))];
    fn.while(prefix.ltU(most).and(at(a, prefix).eq(at(b, prefix))), () => prefix.set(prefix.add(1)));
    const similarity = jaroOf(context, units);
    const raised = similarity.add(prefix.toF64().mul(WINKLER.weight).mul(f64(1).sub(similarity)));
    return float(fn.let(similarity.gt(WINKLER.threshold).select(raised, similarity)));
  }),
  hamming: measuring(({ fn, bailIf }, [a, m, b, n]) => {
    bailIf(m.ne(n));
    const count = fn.variable(i32(0));
    fn.for(i32(0), m, 1, (i) => count.set(count.add(at(a, i).ne(at(b, i)))));
    return lengthResult(count);
  }),
  jaccard: measuring((context, [a, m, b, n]) => {
    const { fn, bailIf } = context;
    bailIf(m.isZero().or(n.isZero()));
    const [first, second] = [bitSet(context, a, m), bitSet(context, b, n)];
    const [both, either] = [fn.variable(i32(0)), fn.variable(i32(0))];
    for (let offset = 0; offset < 32; offset += 8) {
      both.set(both.add(first.loadI64(offset).and(second.loadI64(offset)).countOnes().toI32()));
      either.set(either.add(first.loadI64(offset).or(second.loadI64(offset)).countOnes().toI32()));
    }
    return float(both.toF64().div(either.toF64()));
  }),
};

function measuring(emit: (context: EmitContext, units: Units) => Datum): Emitter {
  return (context, args, { options }) => {
    const { fn, limits } = context;
    const [a, b] = args as readonly Bytes[];
    const cells = a.length.toI64U().add(1).mul(b.length.toI64U().add(1));
    context.bailIf(cells.gtU(Math.min(MOST_CELLS, limits.valueLength)));
    const unitsOf = (text: Bytes): readonly [I32, I32] => {
      const target = words(context, text.length);
      const [count] = fn.call(options.unit ? widenBytes : decodeUtf8, target, text.pointer, endOf(text));
      context.bailIf(count.lt(0));
      return [target, count];
    };
    return withTemporaries(context, () => emit(context, [...unitsOf(a), ...unitsOf(b)]));
  };
}

function words({ fn, frame }: EmitContext, count: I32): I32 {
  return append(fn, frame, FRAME.scratch, fn.let(count.shl(2)));
}

function at(array: I32, index: I32): I32 {
  return array.add(index.shl(2)).loadI32();
}

function set(fn: FunctionBuilder, array: I32, index: I32, value: I32): void {
  fn.store(array.add(index.shl(2)), 0, value);
}

function jaroOf(context: EmitContext, units: Units): F64 {
  return context.fn.call(jaro, ...units, words(context, units[3]))[0];
}

/** 256 bits. It bails out for a greater unit. */
function bitSet(context: EmitContext, units: I32, count: I32): I32 {
  const { fn } = context;
  const bits = words(context, i32(8));
  for (const offset of [0, 16]) fn.store(bits, offset, i32(0).splatBytes());
  fn.for(i32(0), count, 1, (i) => {
    const unit = fn.let(at(units, i));
    context.bailIf(unit.gtU(255));
    set(fn, bits, unit.shrU(5), at(bits, unit.shrU(5)).or(i32(1).shl(unit)));
  });
  return bits;
}

const widenBytes = routine('widenBytes', ['i32', 'i32', 'i32'], ['i32'], (fn, [target, start, end]) => {
  fn.for(i32(0), end.sub(start), 1, (i) => set(fn, target, i, start.add(i).loadByte()));
  fn.return(end.sub(start));
});

/** Gives the number of code points, or -1. */
const decodeUtf8 = routine('decodeUtf8', ['i32', 'i32', 'i32'], ['i32'], (fn, [target, start, end]) => {
  const [next, count] = [fn.variable(start), fn.variable(i32(0))];
  fn.block((malformed) => {
    fn.while(next.ltU(end), () => {
      const { point, width } = readCodePoint(fn, next, end, malformed);
      set(fn, target, count, point);
      count.set(count.add(1));
      next.set(next.add(width));
    });
    fn.return(count);
  });
  fn.return(i32(-1));
});

const levenshtein = routine('levenshtein', UNITS_AND_ROOM, ['i32'], (fn, [a, m, b, n, row]) => {
  fn.for(i32(0), n, 1, (j) => set(fn, row, j, j.add(1)));
  const left = fn.variable(n);
  fn.for(i32(0), m, 1, (i) => {
    const [unit, diagonal] = [fn.let(at(a, i)), fn.variable(i)];
    left.set(i.add(1));
    fn.for(i32(0), n.shl(2), 4, (offset) => {
      const above = fn.let(row.add(offset).loadI32());
      const best = fn.let(lesser(fn.let(diagonal.add(unit.ne(b.add(offset).loadI32()))), fn.let(above.add(1))));
      left.set(lesser(best, fn.let(left.add(1))));
      fn.store(row.add(offset), 0, left);
      diagonal.set(above);
    });
  });
  fn.return(left);
});

/** The room holds, for each column, the last row with the same unit, and then the table. */
const damerauLevenshtein = routine('damerauLevenshtein', UNITS_AND_ROOM, ['i32'], (fn, [a, m, b, n, lastRows]) => {
  const width = fn.let(n.add(1));
  const rowAt = (i: I32): I32 => fn.let(lastRows.add(i.add(1).mul(width).shl(2)));
  const top = rowAt(i32(0));
  fn.for(i32(0), width, 1, (j) => {
    set(fn, lastRows, j, i32(0));
    set(fn, top, j, j);
  });
  fn.for(i32(1), m.add(1), 1, (i) => {
    const [above, row, unit] = [rowAt(i.sub(1)), rowAt(i), fn.let(at(a, i.sub(1)))];
    const [left, matched] = [fn.variable(i), fn.variable(i32(0))];
    set(fn, row, i32(0), i);
    fn.for(i32(1), width, 1, (j) => {
      const [isSame, seen] = [fn.let(unit.eq(at(b, j.sub(1)))), fn.let(at(lastRows, j))];
      const best = fn.let(lesser(fn.let(at(above, j.sub(1)).add(isSame.not())), fn.let(at(above, j).add(1))));
      left.set(lesser(best, fn.let(left.add(1))));
      fn.if(seen.ne(0).and(matched.ne(0)), () => {
        const swapped = at(rowAt(seen.sub(1)), matched.sub(1))
          .add(i.sub(seen))
          .add(j.sub(matched))
          .sub(1);
        left.set(lesser(left, fn.let(swapped)));
      });
      set(fn, row, j, left);
      set(fn, lastRows, j, isSame.select(i, seen));
      matched.set(isSame.select(j, matched));
    });
  });
  fn.return(at(rowAt(m), n));
});

/** It inverts each unit of `a` that it matches, and lists those of `b` in `common`. */
const jaro = routine('jaro', UNITS_AND_ROOM, ['f64'], (fn, [a, m, b, n, common]) => {
  const half = fn.let(m.gtU(n).select(m, n).shrU(1));
  const [reach, count] = [fn.let(half.sub(half.ne(0))), fn.variable(i32(0))];
  fn.for(i32(0), n, 1, (j, next) => {
    const [unit, end] = [fn.let(at(b, j)), fn.let(lesser(j.add(reach).add(1), m))];
    const sought = fn.let(unit.splat(4));
    fn.for(j.sub(lesser(j, reach)), end, 4, (from) => {
      const differing = a.add(from.shl(2)).loadV128().xor(sought);
      const same = fn.let(differing.atMost(i32(0).splat(4), 4, false).laneMask(4));
      fn.if(same, () => {
        const i = fn.let(from.add(same.trailingZeros()));
        fn.jumpIf(i.geU(end), next);
        set(fn, a, i, unit.xor(-1));
        set(fn, common, count, unit);
        count.set(count.add(1));
        fn.jump(next);
      });
    });
  });
  fn.if(count.isZero(), () => fn.return(f64(0)));
  const [passed, misplaced] = [fn.variable(i32(0)), fn.variable(i32(0))];
  fn.for(i32(0), m, 1, (i) => {
    const isTaken = fn.let(at(a, i).lt(0));
    misplaced.set(misplaced.add(isTaken.and(at(a, i).xor(-1).ne(at(common, passed)))));
    passed.set(passed.add(isTaken));
  });
  const share = (part: I32, whole: I32): F64 => part.toF64().div(whole.toF64());
  fn.return(
    share(count, m)
      .add(share(count, n))
      .add(share(count.sub(misplaced.shrU(1)), count))
      .div(3),
  );
});
