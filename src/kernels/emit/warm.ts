import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import type { RowField } from './fields.js';
import { SORT_ENTRY } from './structs.js';

// WebAssembly has no prefetch, but a loop of independent loads has many cache misses under way at once.

/** The cache lines of this many rows are fetched together, and still there when the rows need them. */
export const WARMED_ROWS = 128;

/** Loads both ends of a row, which may be 0, and the start of the strings among `fields`. */
export function touchRow(fn: FunctionBuilder, address: I32, rowBytes: number, fields: readonly RowField[]): I32 {
  const row = fn.let(address);
  const strings = fields
    .filter(({ shape }) => shape.form === 'bytes')
    .map(({ offset, nullOffset }) => {
      const isPresent = nullOffset === undefined ? row : row.ne(0).and(row.loadByte(nullOffset).isZero());
      return isPresent.select(row.loadI32(offset), i32(0)).loadByte();
    });
  return strings.reduce((sum, byte) => sum.add(byte), row.loadByte().add(row.loadByte(rowBytes - 1)));
}

const warmEntries = routine('warmEntries', ['i32', 'i32', 'i32'], ['i32'], (fn, [start, end, lastByte]) => {
  const sum = fn.variable(i32(0));
  fn.for(start, end, SORT_ENTRY.bytes, (entry) => {
    const row = fn.let(entry.loadI32(SORT_ENTRY.row));
    sum.set(sum.add(row.loadByte()).add(row.add(lastByte).loadByte()));
  });
  fn.return(sum);
});

/** For a loop over sorted entries: now and then it fetches the rows of those that come next. */
export function warmAhead(fn: FunctionBuilder, entry: I32, end: I32, rowBytes: number): void {
  const length = WARMED_ROWS * SORT_ENTRY.bytes;
  fn.rarely(entry.and(length - 1).isZero(), () => {
    fn.call(warmEntries, entry, end.sub(entry).ltU(length).select(end, entry.add(length)), i32(rowBytes - 1));
  });
}
