import { type FunctionBuilder, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64 } from '../../wasm/operands.js';
import { copyBytes } from './arena.js';
import { allocate, release } from './imports.js';
import { radixSort } from './radix-sort.js';
import { SORT_ENTRY, SORT_ROW } from './structs.js';

/** Whether the first row comes before the second, given that their prefixes are equal. No two rows tie. */
export type TieBreaker = Routine<readonly ['i32', 'i32'], readonly ['i32']>;

/** How to order rows whose prefixes are equal. */
export interface Ties {
  readonly precedes: TieBreaker;
  /** The depth to ask for first. */
  readonly firstDepth: number;
  /** A further prefix for rows whose earlier ones are all equal. `depth` is a position in a text. */
  prefixAt(fn: FunctionBuilder, row: I32, depth: I32): I64;
  /** The depth for rows that tie on this one too, or -1 if there is no further prefix. */
  nextDepth(prefix: I64, depth: I32): I32;
}

/** Bounds the recursion. Texts that agree for longer are compared whole. */
const GREATEST_DEPTH = 512;
const STEP = SORT_ENTRY.bytes;
const FEWEST_REFINED_ENTRIES = 4;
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
export function mergeSort(name: string, ties: Ties | undefined): { sortRun: Routine; mergePart: Routine } {
  const precedes = (fn: FunctionBuilder, a: I32, b: I32): I32 => {
    const [x, y] = [fn.let(a.loadI64(SORT_ENTRY.prefix)), fn.let(b.loadI64(SORT_ENTRY.prefix))];
    if (!ties) return x.leU(y);
    const result = fn.variable(x.ltU(y));
    fn.if(x.eq(y), () => result.set(fn.call(ties.precedes, a.loadI32(SORT_ENTRY.row), b.loadI32(SORT_ENTRY.row))[0]));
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
    // Equal keys are in order already, which one pass can tell.
    fn.block((unsorted) => {
      fn.for(start.add(STEP), end, STEP, (entry) =>
        fn.jumpIf(precedes(fn, fn.let(entry.sub(STEP)), entry).not(), unsorted),
      );
      fn.return();
    });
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

  const sortByRadix = (
    fn: FunctionBuilder,
    start: I32,
    end: I32,
    scratch: I32,
    depthAfter: (prefix: I64) => I32,
  ): void => {
    fn.call(radixSort, start, end, scratch);
    if (!ties) return;
    const tied = fn.variable(start);
    fn.for(start.add(STEP), end.add(STEP), STEP, (entry, next) => {
      const prefix = tied.loadI64(SORT_ENTRY.prefix);
      fn.jumpIf(entry.ltU(end).and(entry.loadI64(SORT_ENTRY.prefix).eq(prefix)), next);
      fn.if(entry.sub(tied).gtU(STEP), () => fn.call(sortTied, tied, entry, scratch, depthAfter(prefix)));
      tied.set(entry);
    });
  };

  // Comparing two rows misses the cache for each, so many are sorted by further prefixes.
  const sortTied: Routine<readonly ['i32', 'i32', 'i32', 'i32'], readonly []> = routine(
    `${name}.sortTied`,
    ['i32', 'i32', 'i32', 'i32'],
    [],
    (fn, [start, end, scratch, depth]) => {
      fn.if(depth.gtU(GREATEST_DEPTH).or(end.sub(start).ltU(FEWEST_REFINED_ENTRIES * STEP)), () => {
        fn.call(sortByMerging, start, end, scratch);
        fn.return();
      });
      const shared = fn.let(start.loadI64(SORT_ENTRY.prefix));
      fn.for(start, end, STEP, (entry) =>
        fn.store(entry, SORT_ENTRY.prefix, ties!.prefixAt(fn, fn.let(entry.loadI32(SORT_ENTRY.row)), depth)),
      );
      fn.if(
        end.sub(start).ltU(FEWEST_RADIX_ENTRIES * STEP),
        () => fn.call(sortByMerging, start, end, scratch),
        () => sortByRadix(fn, start, end, scratch, (prefix) => ties!.nextDepth(prefix, depth)),
      );
      fn.for(start, end, STEP, (entry) => fn.store(entry, SORT_ENTRY.prefix, shared));
    },
  );

  const sortRun = routine(`${name}.sortRun`, ['i32', 'i32'], [], (fn, [start, end]) => {
    const [scratch] = fn.call(allocate, end.sub(start));
    fn.if(
      end.sub(start).ltU(FEWEST_RADIX_ENTRIES * STEP),
      () => fn.call(sortByMerging, start, end, scratch),
      () => sortByRadix(fn, start, end, scratch, () => i32(ties!.firstDepth)),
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
