import { type FunctionBuilder, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { prefetchAhead } from './prefetch.js';
import { SORT_ENTRY, WINDOW_PLACE, WINDOW_TABLE } from './structs.js';

/** How a row stands to the one before it. */
export const KINSHIP = { stranger: 0, samePartition: 1, peer: 2 } as const;

/** A window's sorted rows, by position. */
export interface SortedRows {
  readonly count: I32;
  entry(position: I32): I32;
  row(position: I32): I32;
  place(position: I32): I32;
}

export function loadSortedRows(fn: FunctionBuilder, table: number): SortedRows {
  const [entries, places, count] = fn.hoist(() =>
    [WINDOW_TABLE.entries, WINDOW_TABLE.places, WINDOW_TABLE.count].map((field) => fn.let(i32(table).loadI32(field))),
  );
  const entry = (position: I32): I32 => entries.add(position.mul(SORT_ENTRY.bytes));
  return {
    count,
    entry,
    row: (position) => entry(position).loadI32(SORT_ENTRY.row),
    place: (position) => places.add(position.mul(WINDOW_PLACE.bytes)),
  };
}

/** The passes of `markPartitions`, in their order. None goes beyond its piece, however large a partition is. */
export const MARK_PASS = {
  /** The rows from the first partition that starts in the piece. Pieces are independent. */
  starts: 0,
  /** The rows before those, which go on from the piece before. */
  continuations: 1,
  /** Where partitions and peers end, which goes on from the piece after. */
  ends: 2,
} as const;

export interface Marking {
  /** The KINSHIP of two neighbouring entries. */
  kinship(fn: FunctionBuilder, previous: I32, entry: I32): I32;
  /** Emitted for each row after the first of its partition, in order. */
  follow(fn: FunctionBuilder, row: I32, previous: I32): void;
}

/**
 * `name(from, to, pass)` notes the partition and peers of each row between those positions. `rowBytes` is absent where
 * the marking reads no row.
 */
export function markPartitions(
  name: string,
  table: number,
  rowBytes: number | undefined,
  { kinship, follow }: Marking,
): Routine {
  return routine(name, ['i32', 'i32', 'i32'], [], (fn, [from, to, pass]) => {
    const rows = loadSortedRows(fn, table);
    fn.if(pass.eq(MARK_PASS.ends), () => {
      markEnds(fn, rows, from, to);
      fn.return();
    });
    const continues = fn.let(pass.eq(MARK_PASS.continuations));
    const isMarking = fn.variable(continues);
    const [partitionStart, peerStart, rank, kin] = [0, 0, 0, 0].map((zero) => fn.variable(i32(zero)));
    fn.if(continues.and(from.ne(0)), () => {
      partitionStart.set(rows.place(from.sub(1)).loadI32(WINDOW_PLACE.partitionStart));
      peerStart.set(rows.place(from.sub(1)).loadI32(WINDOW_PLACE.peerStart));
      rank.set(rows.entry(from.sub(1)).loadI32(SORT_ENTRY.denseRank));
    });
    fn.for(from, to, 1, (position, next) => {
      kin.set(i32(KINSHIP.stranger));
      fn.if(position.ne(0), () => {
        if (rowBytes) prefetchAhead(fn, rows.entry(position), rows.entry(rows.count), rowBytes);
        kin.set(kinship(fn, fn.let(rows.entry(position.sub(1))), fn.let(rows.entry(position))));
        fn.if(kin.ne(KINSHIP.stranger).and(isMarking), () =>
          follow(fn, fn.let(rows.row(position)), fn.let(rows.row(position.sub(1)))),
        );
      });
      fn.if(kin.eq(KINSHIP.stranger), () => {
        fn.if(continues, () => fn.return());
        isMarking.set(i32(1));
        partitionStart.set(position);
        rank.set(i32(0));
      });
      fn.jumpIf(isMarking.isZero(), next);
      fn.if(kin.ne(KINSHIP.peer), () => {
        peerStart.set(position);
        rank.set(rank.add(1));
      });
      fn.store(rows.place(position), WINDOW_PLACE.partitionStart, partitionStart);
      fn.store(rows.place(position), WINDOW_PLACE.peerStart, peerStart);
      fn.store(rows.entry(position), SORT_ENTRY.denseRank, rank);
    });
  });
}

/** Goes backwards: a run of rows ends where the next starts. */
function markEnds(fn: FunctionBuilder, rows: SortedRows, from: I32, to: I32): void {
  const runs = [
    [WINDOW_PLACE.partitionStart, WINDOW_PLACE.partitionEnd],
    [WINDOW_PLACE.peerStart, WINDOW_PLACE.peerEnd],
  ].map(([startField, endField]) => ({ startField, endField, end: fn.variable(to) }));
  fn.if(to.ltU(rows.count), () => {
    const after = fn.let(rows.place(to));
    for (const { startField, endField, end } of runs)
      end.set(after.loadI32(startField).eq(to).select(to, after.loadI32(endField)));
  });
  const position = fn.variable(to);
  fn.while(position.gtU(from), () => {
    position.set(position.sub(1));
    const place = fn.let(rows.place(position));
    for (const { startField, endField, end } of runs) {
      fn.store(place, endField, end);
      end.set(place.loadI32(startField).eq(position).select(position, end));
    }
  });
}
