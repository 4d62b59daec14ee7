import type { WindowPlan } from '../../compiler/codegen/program.js';
import { SORT_ENTRY, WINDOW_PLACE, WINDOW_TABLE } from '../../kernels/emit/structs.js';
import { MARK_PASS } from '../../kernels/emit/window-rows.js';
import type { SizedCall } from '../dispatcher.js';
import { cutSpans, lengthOf } from '../memory/arenas.js';
import type { BreakerState } from './breaker-state.js';
import { rowsInInputOrder } from './input-order.js';

/** Readies the sorted rows for evaluation: it finds partitions and peers, and builds the trees level by level. */
export async function indexWindow(
  state: BreakerState,
  { table, mark, trees }: WindowPlan,
  pieceRows: number,
  signal: AbortSignal,
): Promise<void> {
  const { dispatcher, heap, output } = state;
  const count = lengthOf(output.spans) / SORT_ENTRY.bytes;
  const pieces = (from: number, to: number, ...more: number[]): SizedCall[] =>
    cutSpans([[from, to]], pieceRows).map(([start, end]) => ({ args: [start, end, ...more], rows: end - start }));
  heap.set(table + WINDOW_TABLE.entries, output.spans[0][0]);
  heap.set(table + WINDOW_TABLE.count, count);
  heap.set(table + WINDOW_TABLE.places, state.allocate(count * WINDOW_PLACE.bytes));
  await dispatcher.callAll(mark, pieces(0, count, MARK_PASS.starts), signal);
  const inOrder = [...pieces(0, count, MARK_PASS.continuations), ...pieces(0, count, MARK_PASS.ends).reverse()];
  await dispatcher.callInOrder(
    mark,
    inOrder.map(({ args }) => args),
    signal,
  );
  for (const { build, field, nodeBytes } of trees) {
    heap.set(field, state.allocate(count * nodeBytes));
    for (let level = 2 ** Math.floor(Math.log2(count)); level >= 1; level /= 2) {
      await dispatcher.callAll(build, pieces(level, Math.min(2 * level, count)), signal);
    }
  }
}

/** Frees what only evaluation needed, and lists the rows in the order that they came in. */
export function finishWindow(state: BreakerState, { rowBytes, table, trees }: WindowPlan): void {
  const { heap } = state;
  for (const field of [table + WINDOW_TABLE.entries, table + WINDOW_TABLE.places, ...trees.map(({ field }) => field)]) {
    state.free(heap.get(field));
  }
  state.output = { spans: rowsInInputOrder(state, rowBytes), stride: rowBytes };
}
