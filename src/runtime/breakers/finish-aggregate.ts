import type { AggregatePlan } from '../../compiler/codegen/program.js';
import { LANE_STATE, LIST_NODE, SLOT } from '../../kernels/emit/structs.js';
import { growArena, lengthOf, spansOf } from '../memory/arenas.js';
import { type BreakerState, callsOver } from './breaker-state.js';

/** Folds every lane's groups into the largest lane's. No row moves: an absorbed one is only flagged. */
export async function finishAggregate(
  state: BreakerState,
  { rowBytes, index, merge }: AggregatePlan,
  signal: AbortSignal,
): Promise<void> {
  const { dispatcher, heap } = state;
  const lanes = state.lanes
    .map((address) => ({ address, spans: state.rows([address]) }))
    .filter(({ spans }) => spans.length > 0);
  const [target, ...others] = lanes.sort((a, b) => lengthOf(b.spans) - lengthOf(a.spans));
  if (lanes.length === 0 && index === 'single') {
    const row = growArena(heap, state.lanes[0] + LANE_STATE.rows, rowBytes);
    heap.bytes.fill(0, row, row + rowBytes);
    state.output = { spans: state.rows(), stride: rowBytes };
  }
  // Nothing is looked up after the last lane, so its new groups need no slots.
  if (index === 'hashed' && others.length > 1) {
    const count = lengthOf(lanes.slice(0, -1).flatMap(({ spans }) => spans)) / rowBytes;
    await dispatcher.callAll('reserveGroups', [{ args: [target.address, count], rows: count }], signal);
  }
  for (const lane of others) {
    await dispatcher.callAll(
      merge,
      callsOver(lane.spans, rowBytes, target.address, Number(lane !== others.at(-1))),
      signal,
    );
  }
  state.freeDirectories();
  const lists = state.lanes.flatMap((lane) => spansOf(heap, lane + LANE_STATE.heap));
  state.listedRows = lengthOf(lists) / (LIST_NODE.bytes + SLOT.bytes);
}
