import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { RowField } from './fields.js';
import { SORT_ENTRY } from './structs.js';

// WebAssembly has no prefetch, but a loop of independent loads has many cache misses under way at once.

/** The cache lines of this many rows are fetched together, and still there when the rows need them. */
export const PREFETCHED_ROWS = 128;

/** One step along a chain of pointers: it gives the next word, and may `touch` more on the way. */
export type Hop = (word: I32, touch: (address: I32) => void) => I32;

/** The loads that lead from a row to what it looks up. */
export interface Trail {
  readonly first: I32;
  readonly hops: readonly Hop[];
}

/** Loads both ends of a row, which may be 0, and then the first string among `fields`. The others lie next to it. */
export function rowHops(rowBytes: number, fields: readonly RowField[]): Hop[] {
  const text = fields.find(({ shape }) => shape.form === 'bytes');
  const intoRow: Hop = (row, touch) => {
    touch(row.add(rowBytes - 1));
    if (!text) return row.loadByte();
    const isPresent = text.nullOffset === undefined ? row : row.ne(0).and(row.loadByte(text.nullOffset).isZero());
    touch(row);
    return isPresent.select(row.loadI32(text.offset), i32(0));
  };
  return text ? [intoRow, (pointer) => pointer.loadByte()] : [intoRow];
}

/** Takes each hop for all the words from `start` to `end` before the next. The result must be used, or its loads may go. */
export function takeHops(fn: FunctionBuilder, start: I32, end: I32, hops: readonly Hop[]): I32 {
  const sum = fn.variable(i32(0));
  const touch = (address: I32): void => sum.set(sum.add(address.loadByte()));
  for (const hop of hops) fn.for(start, end, 4, (at) => fn.store(at, 0, hop(fn.let(at.loadI32()), touch)));
  return sum;
}

const prefetchEntries = routine('prefetchEntries', ['i32', 'i32', 'i32'], ['i32'], (fn, [start, end, lastByte]) => {
  const sum = fn.variable(i32(0));
  fn.for(start, end, SORT_ENTRY.bytes, (entry) => {
    const row = fn.let(entry.loadI32(SORT_ENTRY.row));
    sum.set(sum.add(row.loadByte()).add(row.add(lastByte).loadByte()));
  });
  fn.return(sum);
});

/** For a loop over sorted entries: now and then it fetches the rows of those that come next. */
export function prefetchAhead(fn: FunctionBuilder, entry: I32, end: I32, rowBytes: number): void {
  const length = PREFETCHED_ROWS * SORT_ENTRY.bytes;
  fn.rarely(entry.and(length - 1).isZero(), () => {
    fn.call(prefetchEntries, entry, end.sub(entry).ltU(length).select(end, entry.add(length)), i32(rowBytes - 1));
  });
}
