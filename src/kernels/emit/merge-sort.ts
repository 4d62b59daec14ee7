import { type FunctionBuilder, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { copyBytes } from './arena.js';
import { allocate, release } from './imports.js';
import { radixSort } from './radix-sort.js';
import { SORT_ENTRY, SORT_ROW } from './structs.js';

/** Whether the first row comes before the second, given that their prefixes are equal. No two rows tie. */
export type TieBreaker = Routine<readonly ['i32', 'i32'], readonly ['i32']>;

const STEP = SORT_ENTRY.bytes;
const FEWEST_RADIX_ENTRIES = 48;

/** Writes an entry for each row of a range. */
export const collectEntries = routine(
  'collectEntries',
  ['i32', 'i32', 'i32', 'i32'],
  [],
  (fn, [start, end, rowBytes, entries]) => {
    const entry = fn.variable(entries);
    fn.for(start, end, rowBytes, (row) => {
      fn.store(entry, SORT_ENTRY.prefix, row.loadI64(SORT_ROW.prefix));
      fn.store(entry, SORT_ENTRY.row, row);
      entry.set(entry.add(STEP));
    });
  },
);

/** The end of the rows from `start` that followed one another in the input. */
export const endOfRun = routine('endOfRun', ['i32', 'i32', 'i32'], ['i32'], (fn, [start, end, rowBytes]) => {
  const follows = (row: I32): I32 =>
    row.loadI64(SORT_ROW.sequence).sub(start.loadI64(SORT_ROW.sequence)).eq(row.sub(start).divU(rowBytes).toI64U());
  // A task's rows are numbered in order, so the last row follows the first only if no other task's lie between.
  const [low, high] = [fn.variable(i32(1)), fn.variable(end.sub(start).divU(rowBytes))];
  fn.while(low.ltU(high), () => {
    const middle = fn.let(low.add(high).shrU(1));
    fn.if(
      follows(fn.let(start.add(middle.mul(rowBytes)))),
      () => low.set(middle.add(1)),
      () => high.set(middle),
    );
  });
  fn.return(start.add(low.mul(rowBytes)));
});

/**
 * A merge sort of entries, in pieces that threads can take: its time does not depend on the data, and a merge can
 * be cut at any position of its output. Runs are first sorted by radix. Without a tie-breaker, entries with equal
 * prefixes keep their order.
 *
 * - `sortRun(start, end)` sorts in place.
 * - `mergePart(left, right, end, output, from, to)` writes bytes `from` to `to` of the merge of two adjacent runs.
 */
export function mergeSort(name: string, tieBreaker: TieBreaker | undefined): { sortRun: Routine; mergePart: Routine } {
  const precedes = (fn: FunctionBuilder, a: I32, b: I32): I32 => {
    const [x, y] = [fn.let(a.loadI64(SORT_ENTRY.prefix)), fn.let(b.loadI64(SORT_ENTRY.prefix))];
    if (!tieBreaker) return x.leU(y);
    const result = fn.variable(x.ltU(y));
    fn.if(x.eq(y), () => result.set(fn.call(tieBreaker, a.loadI32(SORT_ENTRY.row), b.loadI32(SORT_ENTRY.row))[0]));
    return result;
  };
  const lesser = (a: I32, b: I32): I32 => a.ltU(b).select(a, b);

  const merge = routine(`${name}.merge`, ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'], [], (fn, params) => {
    const [leftStart, leftEnd, rightStart, rightEnd, outputStart, outputEnd] = params;
    const [left, right, output] = [leftStart, rightStart, outputStart].map((start) => fn.variable(start));
    fn.while(left.ltU(leftEnd).and(right.ltU(rightEnd)).and(output.ltU(outputEnd)), () => {
      // Arithmetic in place of a branch, which random data would mispredict half of the time.
      const takeLeft = fn.let(i32(0).sub(precedes(fn, left, right)));
      fn.store(output, 0, right.add(left.sub(right).and(takeLeft)).loadV128());
      left.set(left.add(takeLeft.and(STEP)));
      right.set(right.add(STEP).sub(takeLeft.and(STEP)));
      output.set(output.add(STEP));
    });
    copyBytes(fn, output, fn.let(left.ltU(leftEnd).select(left, right)), outputEnd.sub(output));
  });

  const sortByMerging = routine(`${name}.sortByMerging`, ['i32', 'i32', 'i32'], [], (fn, [start, end, scratch]) => {
    const size = fn.let(end.sub(start));
    const [source, target, width] = [fn.variable(start), fn.variable(scratch), fn.variable(i32(STEP))];
    fn.while(width.ltU(size), () => {
      fn.for(i32(0), size, width.shl(1), (at) => {
        const middle = fn.let(lesser(at.add(width), size));
        const stop = fn.let(lesser(middle.add(width), size));
        fn.call(
          merge,
          source.add(at),
          source.add(middle),
          source.add(middle),
          source.add(stop),
          target.add(at),
          target.add(stop),
        );
      });
      const sorted = fn.let(target);
      target.set(source);
      source.set(sorted);
      width.set(width.shl(1));
    });
    fn.if(source.ne(start), () => copyBytes(fn, start, source, size));
  });

  const sortByRadix = (fn: FunctionBuilder, start: I32, end: I32, scratch: I32): void => {
    fn.call(radixSort, start, end, scratch);
    if (!tieBreaker) return;
    const tied = fn.variable(start);
    fn.for(start.add(STEP), end.add(STEP), STEP, (entry, next) => {
      fn.jumpIf(entry.ltU(end).and(entry.loadI64(SORT_ENTRY.prefix).eq(tied.loadI64(SORT_ENTRY.prefix))), next);
      fn.if(entry.sub(tied).gtU(STEP), () => fn.call(sortByMerging, tied, entry, scratch));
      tied.set(entry);
    });
  };

  const sortRun = routine(`${name}.sortRun`, ['i32', 'i32'], [], (fn, [start, end]) => {
    const [scratch] = fn.call(allocate, end.sub(start));
    fn.if(
      end.sub(start).ltU(FEWEST_RADIX_ENTRIES * STEP),
      () => fn.call(sortByMerging, start, end, scratch),
      () => sortByRadix(fn, start, end, scratch),
    );
    fn.call(release, scratch);
  });

  const mergePart = routine(`${name}.mergePart`, ['i32', 'i32', 'i32', 'i32', 'i32', 'i32'], [], (fn, params) => {
    const [left, right, end, output, from, to] = params;
    // Search for how much of the output before `from` comes from the left run.
    const low = fn.variable(from.sub(lesser(from, end.sub(right))));
    const high = fn.variable(lesser(from, right.sub(left)));
    fn.while(low.ltU(high), () => {
      const middle = fn.let(low.add(high.sub(low).shrU(1)).and(-STEP));
      const taken = precedes(fn, fn.let(left.add(middle)), fn.let(right.add(from).sub(middle).sub(STEP)));
      fn.if(
        taken,
        () => low.set(middle.add(STEP)),
        () => high.set(middle),
      );
    });
    fn.call(merge, left.add(low), right, right.add(from).sub(low), end, output.add(from), output.add(to));
  });

  return { sortRun, mergePart };
}
