import { routine } from '../../wasm/function-builder.js';
import { type I32, i32, type I64, i64 } from '../../wasm/operands.js';
import { copyBytes } from './arena.js';
import { allocate, release } from './imports.js';
import { SORT_ENTRY } from './structs.js';

const COUNTS_BYTES = 256 * 4;

/** `radixSort(start, end, scratch)` sorts entries by their prefixes, stably. It counts from the least, and skips bytes in which all then agree. */
export const radixSort = routine('radixSort', ['i32', 'i32', 'i32'], [], (fn, [start, end, scratch]) => {
  const size = fn.let(end.sub(start));
  const least = fn.variable(i64(-1));
  fn.for(start, end, SORT_ENTRY.bytes, (entry) =>
    fn.rarely(entry.loadI64(SORT_ENTRY.prefix).ltU(least), () => least.set(entry.loadI64(SORT_ENTRY.prefix))),
  );
  const keyOf = (entry: I32): I64 => entry.loadI64(SORT_ENTRY.prefix).sub(least);
  const varying = fn.variable(i64(0));
  fn.for(start, end, SORT_ENTRY.bytes, (entry) => varying.set(varying.or(keyOf(entry))));
  const [places] = fn.call(allocate, i32(COUNTS_BYTES));
  const [source, target] = [fn.variable(start), fn.variable(scratch)];
  fn.while(varying.ne(0), () => {
    const shift = fn.let(varying.trailingZeros());
    varying.set(varying.and(i64(255).shl(shift).xor(-1)));
    const overEntries = (visit: (entry: I32, place: I32) => void): void =>
      fn.for(source, source.add(size), SORT_ENTRY.bytes, (entry) => {
        const digit = keyOf(entry).shrU(shift).toI32().and(255);
        visit(entry, fn.let(places.add(digit.shl(2))));
      });
    fn.fill(places, 0, i32(COUNTS_BYTES));
    overEntries((_, place) => fn.store(place, 0, place.loadI32().add(SORT_ENTRY.bytes)));
    const next = fn.variable(target);
    fn.for(places, places.add(COUNTS_BYTES), 4, (place) => {
      const length = fn.let(place.loadI32());
      fn.store(place, 0, next);
      next.set(next.add(length));
    });
    overEntries((entry, place) => {
      const free = fn.let(place.loadI32());
      fn.store(free, 0, entry.loadV128());
      fn.store(place, 0, free.add(SORT_ENTRY.bytes));
    });
    const sorted = fn.let(target);
    target.set(source);
    source.set(sorted);
  });
  fn.if(source.ne(start), () => copyBytes(fn, start, source, size));
  fn.call(release, places);
});
