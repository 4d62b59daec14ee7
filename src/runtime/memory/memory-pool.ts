import { MAX_PAGES } from '../../wasm/module-builder.js';

/** A memory and the number by which workers remember it. */
export interface PooledMemory {
  readonly id: number;
  readonly memory: WebAssembly.Memory;
}

const INITIAL_PAGES = 16;
const MOST_IDLE = 4;
const MOST_IDLE_BYTES = 2 ** 29;

/**
 * Each running query has a memory to itself. A few are kept for later queries, because touching fresh pages costs
 * about as much as filling them. A memory cannot shrink, so a large one is dropped.
 */
export class MemoryPool {
  private idle: PooledMemory[] = [];
  private created = 0;

  constructor(readonly shared: boolean) {}

  take(): PooledMemory {
    const { shared } = this;
    return (
      this.idle.pop() ?? {
        id: ++this.created,
        memory: new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES, shared }),
      }
    );
  }

  /** Says whether the memory was kept. */
  offer(pooled: PooledMemory): boolean {
    const bytes = [...this.idle, pooled].reduce((sum, { memory }) => sum + memory.buffer.byteLength, 0);
    const kept = this.idle.length < MOST_IDLE && bytes <= MOST_IDLE_BYTES;
    if (kept) this.idle.push(pooled);
    return kept;
  }

  clear(): void {
    this.idle = [];
  }
}
