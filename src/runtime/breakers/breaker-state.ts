import { LANE_STATE } from '../../kernels/emit/structs.js';
import type { Dispatcher, SizedCall } from '../dispatcher.js';
import { clearArena, cutSpans, type Span, spansOf } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';

const CLEARED_BYTES = 2 ** 20;

/** A breaker's memory: a state for each lane, and whatever finishing it adds. */
export class BreakerState {
  readonly heap: Heap;
  readonly address: number;
  readonly lanes: readonly number[];
  /** The positions that a pipeline scans, once it is finished. */
  output: { readonly spans: readonly Span[]; readonly stride: number } = { spans: [], stride: 1 };
  /** About how many rows its groups hold in lists. */
  listedRows = 0;
  private readonly blocks = new Set<number>();

  constructor(readonly dispatcher: Dispatcher) {
    this.heap = dispatcher.local.heap;
    this.address = this.allocateZeroed(dispatcher.laneCount * LANE_STATE.bytes);
    this.lanes = Array.from({ length: dispatcher.laneCount }, (_, lane) => this.address + lane * LANE_STATE.bytes);
  }

  rows(lanes = this.lanes): Span[] {
    return lanes.flatMap((lane) => spansOf(this.heap, lane + LANE_STATE.rows));
  }

  allocate(length: number): number {
    const block = this.heap.allocate(length);
    this.blocks.add(block);
    return block;
  }

  allocateZeroed(length: number): number {
    const block = this.allocate(length);
    this.dispatcher.local.call('zeroMemory', block, length);
    return block;
  }

  /** For a block of any size: touching fresh pages is slow, so it is cleared in pieces. */
  async allocateTable(length: number, signal: AbortSignal): Promise<number> {
    const block = this.allocate(length);
    const pieces = cutSpans([[block, block + length]], CLEARED_BYTES).map(([start, end]) => [start, end - start]);
    await this.dispatcher.callInOrder('zeroMemory', pieces, signal);
    return block;
  }

  free(block: number): void {
    if (this.blocks.delete(block)) this.heap.release(block);
  }

  /** Their strings stay. */
  freeRows(): void {
    for (const lane of this.lanes) clearArena(this.heap, lane + LANE_STATE.rows);
  }

  /** Group directories are needed only until the lanes are merged. */
  freeDirectories(): void {
    for (const lane of this.lanes) {
      this.heap.release(this.heap.get(lane + LANE_STATE.directory));
      this.heap.set(lane + LANE_STATE.directory, 0);
    }
  }

  release(): void {
    this.freeDirectories();
    for (const lane of this.lanes)
      for (const arena of [LANE_STATE.rows, LANE_STATE.heap]) clearArena(this.heap, lane + arena);
    for (const block of this.blocks) this.free(block);
  }
}

/** One call for each span of rows: its start, its end and then `args`. */
export function callsOver(spans: readonly Span[], rowBytes: number, ...args: readonly number[]): SizedCall[] {
  return spans.map(([start, end]) => ({ args: [start, end, ...args], rows: (end - start) / rowBytes }));
}
