import type { SortPlan } from '../../compiler/codegen/program.js';
import { SORT_ENTRY } from '../../kernels/emit/structs.js';
import type { SizedCall } from '../dispatcher.js';
import { cutSpans, lengthOf } from '../memory/arenas.js';
import type { BreakerState } from './breaker-state.js';
import { rowsInInputOrder } from './input-order.js';

/** Sorting a row costs about as much as scanning this many. */
const SORT_WEIGHT = 8;

/** Sorts runs of `runRows` entries, which fit the cache, then merges them in pairs. Every pass is parallel. */
export async function finishSort(
  state: BreakerState,
  plan: SortPlan,
  runRows: number,
  signal: AbortSignal,
): Promise<void> {
  const { dispatcher } = state;
  const { rowBytes, limit } = plan;
  const spans = limit < Infinity ? state.rows() : rowsInInputOrder(state, rowBytes);
  const length = (lengthOf(spans) / rowBytes) * SORT_ENTRY.bytes;
  const runLength = runRows * SORT_ENTRY.bytes;
  let [sorted, spare] = [state.allocate(length), state.allocate(length)];
  let filled = sorted;
  const collects = spans.map(([start, end]): SizedCall => {
    const rows = (end - start) / rowBytes;
    filled += rows * SORT_ENTRY.bytes;
    return { args: [start, end, rowBytes, filled - rows * SORT_ENTRY.bytes], rows };
  });
  await dispatcher.callAll('collectEntries', collects, signal);
  const pieces = cutSpans([[0, length]], runLength);
  const runs = pieces.map(([from, to]) => ({
    args: [sorted + from, sorted + to, spare + from],
    rows: (SORT_WEIGHT * (to - from)) / SORT_ENTRY.bytes,
  }));
  await dispatcher.callAll(plan.sortRun, runs, signal);
  for (let width = runLength; width < length; width *= 2) {
    const parts = pieces.map(([from, to]): SizedCall => {
      const left = from - (from % (2 * width));
      const [right, end] = [left + width, left + 2 * width].map((offset) => sorted + Math.min(offset, length));
      return {
        args: [sorted + left, right, end, spare + left, from - left, to - left],
        rows: (to - from) / SORT_ENTRY.bytes,
      };
    });
    await dispatcher.callAll(plan.mergePart, parts, signal);
    [sorted, spare] = [spare, sorted];
  }
  state.free(spare);
  state.output = { spans: [[sorted, sorted + Math.min(length, limit * SORT_ENTRY.bytes)]], stride: SORT_ENTRY.bytes };
}
