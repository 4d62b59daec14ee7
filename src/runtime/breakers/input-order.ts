import { SORT_ROW } from '../../kernels/emit/structs.js';
import type { Span } from '../memory/arenas.js';
import type { BreakerState } from './breaker-state.js';

/** A sort's rows in the order that they came in, whichever threads took them. */
export function rowsInInputOrder(state: BreakerState, rowBytes: number): Span[] {
  const { heap, dispatcher } = state;
  const runs: { span: Span; sequence: bigint }[] = [];
  for (const [first, last] of state.rows()) {
    for (let start = first, end; start < last; start = end) {
      end = dispatcher.local.call('endOfRun', start, last, rowBytes);
      runs.push({ span: [start, end], sequence: heap.view.getBigUint64(start + SORT_ROW.sequence, true) });
    }
  }
  return runs.sort((a, b) => Number(a.sequence - b.sequence)).map(({ span }) => span);
}
