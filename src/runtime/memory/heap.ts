import { MillraceError } from '../../ir/errors.js';
import { SLACK_BYTES } from '../../kernels/emit/structs.js';
import { MAX_PAGES, PAGE_BYTES } from '../../wasm/module-builder.js';
import { heapAbandoned, lockHeap, unlockHeap } from './heap-lock.js';
import { GUARANTEED_BYTES, type MemoryBudget, outOfMemory, resize } from './memory-budget.js';

/** Word indices of the allocator's state, which lives in the memory so that all threads share it. Its lock is word 16. */
const TOP = 17;
/** The bytes that the query has taken from the budget. Freed blocks count, since they still occupy memory. */
const CHARGED = 18;
const LIMIT = 19;
const FREE_LISTS = 32;

/** Before each block. It keeps blocks on cache lines. */
const HEADER_BYTES = 64;
const HEADER = { sizeClass: -4, next: -8, end: -12 };

const SMALLEST_BLOCK_BITS = 10;
const GROWTH_PAGES = 256;
/** The last megabyte stays free, so that an address plus a small offset never wraps. */
export const MAX_HEAP_BYTES = (MAX_PAGES - 16) * PAGE_BYTES;

/** One thread's view of a query's memory, and the block allocator in it. Addresses are unsigned. */
export class Heap {
  bytes!: Uint8Array;
  view!: DataView;
  private words!: Uint32Array;

  constructor(
    readonly memory: WebAssembly.Memory,
    private readonly budget: MemoryBudget,
  ) {
    this.refresh();
  }

  /** Forgets everything, and starts a query whose static data is `image`. */
  reset(image: Uint8Array, limit: number): void {
    const top = Math.ceil(image.length / HEADER_BYTES) * HEADER_BYTES;
    this.cover(top);
    this.bytes.set(image);
    this.words[TOP] = top;
    this.words[LIMIT] = Math.min(Math.max(limit, GUARANTEED_BYTES), MAX_HEAP_BYTES);
  }

  /** Gives all back to the budget, once the query's tasks have ended. */
  refund(): void {
    resize(this.budget, this.words[CHARGED], 0);
    this.words[CHARGED] = 0;
  }

  /** Catches up with growth by other threads, which neither views nor bulk instructions notice by themselves. */
  sync(): void {
    this.cover(this.words[TOP]);
  }

  get(address: number): number {
    return this.words[address / 4];
  }

  set(address: number, value: number): void {
    this.words[address / 4] = value;
  }

  /** Uninitialised memory, followed by SLACK_BYTES that may be overwritten. */
  allocate(length: number): number {
    const sizeClass = classFor(length + HEADER_BYTES + SLACK_BYTES);
    const size = sizeOfClass(sizeClass);
    if (!lockHeap(this.words)) throw heapAbandoned();
    try {
      this.sync();
      const { words } = this;
      const recycled = words[FREE_LISTS + sizeClass];
      if (recycled) {
        words[FREE_LISTS + sizeClass] = this.link(recycled);
      } else {
        const charged = words[CHARGED] + size;
        const fits = charged <= words[LIMIT] && words[TOP] + size <= MAX_HEAP_BYTES;
        if (!fits || !resize(this.budget, words[CHARGED], charged)) throw outOfMemory();
        words[CHARGED] = charged;
        this.cover(words[TOP] + size);
        this.words[TOP] += size;
      }
      const block = recycled || this.words[TOP] - size + HEADER_BYTES;
      this.set(block + HEADER.sizeClass, sizeClass);
      return block;
    } finally {
      unlockHeap(this.words);
    }
  }

  /** Ignores address 0. */
  release(block: number): void {
    if (block === 0) return;
    const sizeClass = this.get(block + HEADER.sizeClass);
    if (!lockHeap(this.words)) return;
    this.setLink(block, this.words[FREE_LISTS + sizeClass]);
    this.words[FREE_LISTS + sizeClass] = block;
    unlockHeap(this.words);
  }

  capacity(block: number): number {
    return sizeOfClass(this.get(block + HEADER.sizeClass)) - HEADER_BYTES - SLACK_BYTES;
  }

  /** A block's owner may chain it to another, and note where its content ends. */
  link(block: number): number {
    return this.get(block + HEADER.next);
  }

  setLink(block: number, next: number): void {
    this.set(block + HEADER.next, next);
  }

  end(block: number): number {
    return this.get(block + HEADER.end);
  }

  setEnd(block: number, end: number): void {
    this.set(block + HEADER.end, end);
  }

  private cover(end: number): void {
    if (end <= this.bytes.length) return;
    const pages = this.memory.grow(0);
    const needed = Math.ceil(end / PAGE_BYTES);
    try {
      if (needed > pages) this.memory.grow(Math.min(needed + Math.min(needed, GROWTH_PAGES), MAX_PAGES) - pages);
    } catch (cause) {
      throw new MillraceError('limit', 'the system has no more memory for this query', { cause });
    } finally {
      this.refresh();
    }
  }

  private refresh(): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer);
    this.view = new DataView(buffer);
  }
}

/** There are four sizes for each doubling, so a block wastes at most a fifth. */
function classFor(size: number): number {
  const doublings = Math.max(0, Math.floor(Math.log2(size)) - SMALLEST_BLOCK_BITS);
  const quarter = 2 ** (doublings + SMALLEST_BLOCK_BITS - 2);
  return 4 * doublings + Math.max(0, Math.ceil(size / quarter) - 4);
}

function sizeOfClass(sizeClass: number): number {
  return (4 + (sizeClass & 3)) * 2 ** ((sizeClass >> 2) + SMALLEST_BLOCK_BITS - 2);
}
