import type { AggregateSite, HostSite } from '../../compiler/codegen/program.js';
import { isValueError, MillraceError, placed } from '../../ir/errors.js';
import { compareKeys, type Value, valueKey } from '../../ir/values.js';
import { FRAME, LIST_NODE, SLOT } from '../../kernels/emit/structs.js';
import { aggregateById, scalarById } from '../../kernels/registry.js';
import { growArena } from '../memory/arenas.js';
import type { Heap } from '../memory/heap.js';
import { slotReader, slotWriter } from './slots.js';

type SiteHandler = (slots: number, frame: number) => void;

/** What generated code imports. WebAssembly hands addresses over as signed numbers. */
export function hostImports(heap: Heap, sites: readonly HostSite[]): WebAssembly.Imports {
  const handlers: (SiteHandler | undefined)[] = [];
  const callHost = (index: number, slots: number, frame: number, mayFail: number): number => {
    try {
      (handlers[index] ??= handlerFor(heap, sites[index]))(slots >>> 0, frame >>> 0);
      return 0;
    } catch (error) {
      if (mayFail && isValueError(error)) return 1;
      throw placed(error, sites[index].place);
    }
  };
  return {
    env: {
      memory: heap.memory,
      allocate: (length: number) => heap.allocate(length >>> 0),
      release: (block: number) => heap.release(block >>> 0),
      growArena: (arena: number, length: number) => growArena(heap, arena >>> 0, length >>> 0),
      callHost,
    },
  };
}

function handlerFor(heap: Heap, site: HostSite): SiteHandler {
  if (site.kind === 'failure') throw new MillraceError('execution', site.reason);
  const write = slotWriter(heap, site.signature.result);
  if (site.kind === 'aggregate') {
    const fold = listFolder(heap, site);
    return (slots, frame) => write(slots, fold(heap.get(slots)), frame + FRAME.scratch);
  }
  const apply = scalarById(site.id)!.implement(site.signature);
  const readers = site.signature.args.map((type) => slotReader(heap, type));
  return (slots, frame) =>
    write(slots, apply(readers.map((read, i) => read(slots + i * SLOT.bytes))), frame + FRAME.scratch);
}

/** Runs an aggregate's plain definition over one group's list, in the call's order and then the input's. */
function listFolder(heap: Heap, { id, signature, sorts, distinct }: AggregateSite): (head: number) => Value {
  const accumulator = aggregateById(id)!.implement(signature);
  const argumentReaders = signature.args.map((type) => slotReader(heap, type));
  const sortReaders = sorts.map(({ type }) => slotReader(heap, type));
  const slotOf = (node: number, index: number): number => node + LIST_NODE.bytes + index * SLOT.bytes;
  const word = (address: number): number => heap.view.getUint32(address, true);
  const bySequence = (a: number, b: number): number =>
    word(a + LIST_NODE.sequence + 4) - word(b + LIST_NODE.sequence + 4) ||
    word(a + LIST_NODE.sequence) - word(b + LIST_NODE.sequence);
  const bySortKeys = (nodes: readonly number[]): number[] => {
    const keyed = nodes.map((node) => ({
      node,
      keys: sortReaders.map((read, i) => read(slotOf(node, argumentReaders.length + i))),
    }));
    return keyed.sort((a, b) => compareKeys(a.keys, b.keys, sorts)).map(({ node }) => node);
  };
  return (head) => {
    const nodes: number[] = [];
    for (let node = head; node !== 0; node = word(node + LIST_NODE.next)) nodes.push(node);
    nodes.sort(bySequence);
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
