import type { WindowPlan } from '../../compiler/codegen/program.js';
import { SORT_ENTRY, SORT_ROW, WINDOW_PLACE, WINDOW_TABLE } from '../../kernels/emit/structs.js';
import type { SizedCall } from '../dispatcher.js';
import { cutSpans, lengthOf, type Span } from '../memory/arenas.js';
import type { BreakerState } from './breaker-state.js';

/** Readies the sorted rows for evaluation: it finds partitions and peers, and builds the trees level by level. */
export async function indexWindow(
  state: BreakerState,
  { table, mark, trees }: WindowPlan,
  pieceRows: number,
  signal: AbortSignal,
): Promise<void> {
  const { dispatcher, heap, output } = state;
  const count = lengthOf(output.spans) / SORT_ENTRY.bytes;
  const pieces = (from: number, to: number): SizedCall[] =>
    cutSpans([[from, to]], pieceRows).map((args) => ({ args, rows: args[1] - args[0] }));
  heap.set(table + WINDOW_TABLE.entries, output.spans[0][0]);
  heap.set(table + WINDOW_TABLE.count, count);
  heap.set(table + WINDOW_TABLE.places, state.allocate(count * WINDOW_PLACE.bytes));
  await dispatcher.callAll(mark, pieces(0, count), signal);
  for (const { build, field, nodeBytes } of trees) {
    heap.set(field, state.allocate(count * nodeBytes));
    for (let level = 2 ** Math.floor(Math.log2(count)); level >= 1; level /= 2) {
      await dispatcher.callAll(build, pieces(level, Math.min(2 * level, count)), signal);
    }
  }
}

/** Frees what only evaluation needed, and lists the rows in the order that they came in. */
export function finishWindow(state: BreakerState, { rowBytes, table, trees }: WindowPlan): void {
  const { heap, dispatcher } = state;
  for (const field of [table + WINDOW_TABLE.entries, table + WINDOW_TABLE.places, ...trees.map(({ field }) => field)]) {
    state.free(heap.get(field));
  }
  const runs: { span: Span; sequence: bigint }[] = [];
  for (const [first, last] of state.rows()) {
    for (let start = first, end; start < last; start = end) {
      end = dispatcher.local.call('endOfRun', start, last, rowBytes);
      runs.push({ span: [start, end], sequence: heap.view.getBigUint64(start + SORT_ROW.sequence, true) });
    }
  }
  runs.sort((a, b) => Number(a.sequence - b.sequence));
  state.output = { spans: runs.map(({ span }) => span), stride: rowBytes };
}
