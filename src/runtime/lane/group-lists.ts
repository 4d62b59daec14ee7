import type { AggregateSite } from '../../compiler/codegen/program.js';
import type { Accumulator } from '../../ir/functions.js';
import { compareKeys, type Value, valueKey } from '../../ir/values.js';
import { GROUP_LIST, LANE_STATE, LIST_NODE, SLOT } from '../../kernels/emit/structs.js';
import { appendToArena } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';
import { slotReader } from './slots.js';
import { decodeState, encodeState } from './state-bytes.js';

/** Beyond this many groups, a task moves its states into the query's memory, where they are counted. */
const MOST_OPEN_STATES = 4096;

/** Runs an aggregate's plain definition over one group's rows, in the call's order and then the input's. */
export function rowFolder(
  heap: Heap,
  { signature, sorts, distinct }: AggregateSite,
  accumulator: Accumulator,
): (head: number) => Value {
  const argumentReaders = signature.args.map((type) => slotReader(heap, type));
  const sortReaders = sorts.map(({ type }) => slotReader(heap, type));
  const slotOf = (node: number, index: number): number => node + LIST_NODE.bytes + index * SLOT.bytes;
  const bySortKeys = (nodes: readonly number[]): number[] => {
    const keyed = nodes.map((node) => ({
      node,
      keys: sortReaders.map((read, i) => read(slotOf(node, argumentReaders.length + i))),
    }));
    return keyed.sort((a, b) => compareKeys(a.keys, b.keys, sorts)).map(({ node }) => node);
  };
  return (head) => {
    const nodes = nodesInOrder(heap, head);
    const seen = new Set<string>();
    let state = accumulator.create();
    for (const node of sorts.length > 0 ? bySortKeys(nodes) : nodes) {
      const args = argumentReaders.map((read, i) => read(slotOf(node, i)));
      if (distinct && seen.size === seen.add(valueKey(args)).size) continue;
      state = accumulator.update(state, args);
    }
    return accumulator.finish(state);
  };
}

interface OpenState {
  state: unknown;
  readonly sequence: bigint;
  readonly lane: number;
}

/** The states of a compact aggregate that one task is still updating, by the address of their group's list. */
export class OpenStates {
  private readonly open = new Map<number, OpenState>();

  constructor(
    private readonly heap: Heap,
    private readonly accumulator: Accumulator,
    private readonly store: StateStore,
  ) {}

  /** `slots` holds the list's address, the lane's state and the row's sequence number. */
  update(slots: number, args: readonly Value[]): void {
    const { heap, open } = this;
    const list = heap.get(slots);
    let entry = open.get(list);
    if (!entry) {
      if (open.size >= MOST_OPEN_STATES) this.close();
      const sequence = heap.view.getBigUint64(slots + 2 * SLOT.bytes, true);
      open.set(list, (entry = { state: this.accumulator.create(), lane: heap.get(slots + SLOT.bytes), sequence }));
    }
    entry.state = this.accumulator.update(entry.state, args);
  }

  /** Adds each state to its group's list. */
  close(): void {
    const { heap } = this;
    for (const [list, { state, sequence, lane }] of this.open) {
      const bytes = this.store.save(state);
      const node = appendToArena(heap, lane + LANE_STATE.heap, LIST_NODE.bytes + bytes.length);
      const { view } = heap;
      view.setUint32(node + LIST_NODE.next, view.getUint32(list + GROUP_LIST.head, true), true);
      view.setUint32(node + LIST_NODE.length, bytes.length, true);
      view.setBigUint64(node + LIST_NODE.sequence, sequence, true);
      heap.bytes.set(bytes, node + LIST_NODE.bytes);
      view.setUint32(list + GROUP_LIST.head, node, true);
      if (view.getUint32(list + GROUP_LIST.tail) === 0) view.setUint32(list + GROUP_LIST.tail, node, true);
    }
    this.open.clear();
  }
}

/** Merges one group's states in the order of their rows. */
export function stateMerger(heap: Heap, accumulator: Accumulator, store: StateStore): (head: number) => Value {
  const load = (node: number): unknown => {
    const start = node + LIST_NODE.bytes;
    return store.load(heap.bytes.subarray(start, start + heap.view.getUint32(node + LIST_NODE.length, true)));
  };
  return (head) =>
    accumulator.finish(
      nodesInOrder(heap, head).reduce((state, node) => accumulator.merge(state, load(node)), accumulator.create()),
    );
}

export interface StateStore {
  save(state: unknown): Uint8Array;
  load(bytes: Uint8Array): unknown;
}

export const PORTABLE_STATES: StateStore = { save: encodeState, load: decodeState };

/** For a user's aggregate, whose states can be anything and never leave their thread. */
export function localStates(): StateStore {
  const states: unknown[] = [];
  return {
    save: (state) => encodeState(states.push(state) - 1),
    load: (bytes) => states[decodeState(bytes) as number],
  };
}

function nodesInOrder(heap: Heap, head: number): number[] {
  const word = (address: number): number => heap.view.getUint32(address, true);
  const nodes: number[] = [];
  for (let node = head; node !== 0; node = word(node + LIST_NODE.next)) nodes.push(node);
  const { sequence } = LIST_NODE;
  return nodes.sort(
    (a, b) => word(a + sequence + 4) - word(b + sequence + 4) || word(a + sequence) - word(b + sequence),
  );
}
