// The first step of a large sort: splitters from a sample divide the rows into buckets that fit the cache.
import { type FunctionBuilder, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { SORT_ENTRY, SORT_PIECE, SORT_ROW } from './structs.js';

/** Each step of a search waits for the one before, so this many go side by side. */
const SEARCHES = 4;

/** Notes each row's bucket, the last whose least prefix is not above the row's, and counts the bytes of each bucket. */
export const classifyRows = routine('classifyRows', ['i32', 'i32'], [], (fn, [piece, rowBytes]) => {
  const [floors, places] = [SORT_PIECE.floors, SORT_PIECE.places].map((field) => fn.let(piece.loadI32(field)));
  const bucket = fn.variable(piece.loadI32(SORT_PIECE.buckets));
  const classify = (first: I32, count: number): void => {
    const searches = Array.from({ length: count }, (_, i) => ({
      prefix: fn.let(first.add(rowBytes.mul(i)).loadI64(SORT_ROW.prefix)),
      found: fn.variable(floors),
    }));
    const step = fn.variable(piece.loadI32(SORT_PIECE.widestStep));
    fn.loop((again) => {
      for (const { prefix, found } of searches)
        found.set(found.add(step.and(i32(0).sub(found.add(step).loadI64().leU(prefix)))));
      step.set(step.shrU(1));
      fn.jumpIf(step.geU(8), again);
    });
    for (const [i, { found }] of searches.entries()) {
      const number = fn.let(found.sub(floors).shrU(3));
      fn.storeInteger(bucket, 2 * i, number.toI64U(), 2);
      const place = fn.let(places.add(number.shl(2)));
      fn.store(place, 0, place.loadI32().add(SORT_ENTRY.bytes));
    }
    bucket.set(bucket.add(2 * count));
  };
  forEachSpan(fn, piece, (start, end) => {
    const stride = fn.let(rowBytes.mul(SEARCHES));
    const rest = fn.let(end.sub(end.sub(start).remU(stride)));
    fn.for(start, rest, stride, (row) => classify(row, SEARCHES));
    fn.for(rest, end, rowBytes, (row) => classify(row, 1));
  });
});

/** Writes each row's entry at its bucket's next place. Rows of one bucket keep their order. */
export const distributeRows = routine('distributeRows', ['i32', 'i32'], [], (fn, [piece, rowBytes]) => {
  const places = fn.let(piece.loadI32(SORT_PIECE.places));
  const bucket = fn.variable(piece.loadI32(SORT_PIECE.buckets));
  forEachSpan(fn, piece, (start, end) =>
    fn.for(start, end, rowBytes, (row) => {
      const place = fn.let(places.add(bucket.loadInteger(2, false).toI32().shl(2)));
      const entry = fn.let(place.loadI32());
      fn.store(entry, SORT_ENTRY.prefix, row.loadI64(SORT_ROW.prefix));
      fn.store(entry, SORT_ENTRY.row, row);
      fn.store(place, 0, entry.add(SORT_ENTRY.bytes));
      bucket.set(bucket.add(2));
    }),
  );
});

function forEachSpan(fn: FunctionBuilder, piece: I32, visit: (start: I32, end: I32) => void): void {
  fn.for(piece.loadI32(SORT_PIECE.spans), piece.loadI32(SORT_PIECE.spansEnd), 8, (span) =>
    visit(fn.let(span.loadI32()), fn.let(span.loadI32(4))),
  );
}
