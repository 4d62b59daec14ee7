import { type FunctionBuilder, type Routine, routine } from '../../wasm/function-builder.js';
import { type I32, i32 } from '../../wasm/operands.js';
import { SORT_ENTRY, WINDOW_PLACE, WINDOW_TABLE } from './structs.js';
import { warmAhead } from './warm.js';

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

/**
 * `name(from, to)` notes each row's partition and peers, for the partitions that start between those positions.
 * `follow` is emitted for each row after the first of its partition, in order.
 */
export function markPartitions(
  name: string,
  table: number,
  rowBytes: number,
  kinship: Routine<readonly ['i32', 'i32'], readonly ['i32']>,
  follow: (fn: FunctionBuilder, row: I32, previous: I32) => void,
): Routine {
  return routine(name, ['i32', 'i32'], [], (fn, [from, to]) => {
    const rows = loadSortedRows(fn, table);
    const position = fn.variable(from);
    const kin = fn.declare('i32');
    const compare = (then?: (row: I32, previous: I32) => void): void => {
      kin.set(i32(KINSHIP.stranger));
      fn.if(position.ne(0).and(position.ltU(rows.count)), () => {
        warmAhead(fn, rows.entry(position), rows.entry(rows.count), rowBytes);
        const [previous, row] = [fn.let(rows.row(position.sub(1))), fn.let(rows.row(position))];
        kin.set(fn.call(kinship, previous, row)[0]);
        if (then) fn.if(kin, () => then(row, previous));
      });
    };
    fn.while(position.ltU(to), (found) => {
      compare();
      fn.jumpIf(kin.eq(KINSHIP.stranger), found);
      position.set(position.add(1));
    });
    fn.while(position.ltU(to), () => {
      const partitionStart = fn.let(position);
      const rank = fn.variable(i32(0));
      fn.loop((nextPeers) => {
        const peerStart = fn.let(position);
        rank.set(rank.add(1));
        fn.loop((nextRow) => {
          position.set(position.add(1));
          compare((row, previous) => follow(fn, row, previous));
          fn.jumpIf(kin.eq(KINSHIP.peer), nextRow);
        });
        fn.for(peerStart, position, 1, (each) => {
          fn.store(rows.place(each), WINDOW_PLACE.peerStart, peerStart);
          fn.store(rows.place(each), WINDOW_PLACE.peerEnd, position);
          fn.store(rows.entry(each), SORT_ENTRY.denseRank, rank);
        });
        fn.jumpIf(kin.eq(KINSHIP.samePartition), nextPeers);
      });
      fn.for(partitionStart, position, 1, (each) => {
        fn.store(rows.place(each), WINDOW_PLACE.partitionStart, partitionStart);
        fn.store(rows.place(each), WINDOW_PLACE.partitionEnd, position);
      });
    });
  });
}
