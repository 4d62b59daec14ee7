import { MAX_PAGES } from '../../wasm/module-builder.js';

/** A memory and the number by which workers remember it. */
export interface PooledMemory {
  readonly id: number;
  readonly memory: WebAssembly.Memory;
  /** Set when a worker dies with a task in it. A Web Worker can go on writing for seconds after it is ended. */
  isSpoiled?: boolean;
}

const INITIAL_PAGES = 16;
const MOST_IDLE = 6;
const SMALL_BYTES = 2 ** 25;
const MOST_IDLE_BYTES = 2 ** 29;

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
    const kept =
      !pooled.isSpoiled &&
      this.idle.length < MOST_IDLE &&
      bytes <= Math.min(MOST_IDLE_BYTES, this.limit + MOST_IDLE * SMALL_BYTES);
    if (kept) this.idle.push(pooled);
    return kept;
  }

  clear(): void {
    this.idle = [];
  }
}

function sizeOf({ memory }: PooledMemory): number {
  return memory.buffer.byteLength;
}
