import { MAX_PAGES, PAGE_BYTES } from '../../wasm/module-builder.js';
import { promptCollection } from './prompt-collection.js';

/** A memory and the number by which workers remember it. */
export interface PooledMemory {
  readonly id: number;
  readonly memory: WebAssembly.Memory;
  /** Set when a worker dies with a task in it. A Web Worker can go on writing for seconds after it is ended. */
  isSpoiled?: boolean;
}

const INITIAL_PAGES = 16;
const SMALL_BYTES = 2 ** 25;
/** Idle memories may hold this much, or this share of a large limit. */
const MOST_IDLE = { count: 6, bytes: 2 ** 29, share: 1 / 8 };

/**
 * Each running query has a memory to itself. A few are kept for later queries, because touching fresh pages costs
 * about as much as filling them. A memory cannot shrink, so a large one is dropped.
 */
export class MemoryPool {
  private idle: PooledMemory[] = [];
  private created = 0;

  constructor(
    readonly shared: boolean,
    private readonly limit: number,
    private readonly promptsCollection = true,
  ) {}

  /** A query that only streams leaves the large memories to those that would otherwise grow another. */
  take(holdsState: boolean): PooledMemory {
    const { shared } = this;
    this.idle.sort((a, b) => sizeOf(a) - sizeOf(b));
    const isSmall = this.idle.length > 0 && sizeOf(this.idle[0]) <= SMALL_BYTES;
    return (
      (holdsState ? this.idle.pop() : isSmall ? this.idle.shift() : undefined) ?? {
        id: ++this.created,
        memory: new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES, shared }),
      }
    );
  }

  /** Says whether the memory was kept. */
  offer(pooled: PooledMemory): boolean {
    const bytes = [...this.idle, pooled].reduce((sum, each) => sum + sizeOf(each), 0);
    const { limit } = this;
    const allowance = Math.max(MOST_IDLE.bytes, Math.min(limit * MOST_IDLE.share, MAX_PAGES * PAGE_BYTES));
    const kept =
      !pooled.isSpoiled &&
      this.idle.length < MOST_IDLE.count &&
      bytes <= Math.min(allowance, limit + MOST_IDLE.count * SMALL_BYTES);
    if (kept) this.idle.push(pooled);
    else if (this.promptsCollection) promptCollection();
    return kept;
  }

  clear(): void {
    this.idle = [];
  }
}

function sizeOf({ memory }: PooledMemory): number {
  return memory.buffer.byteLength;
}
