import { messageOf, MillraceError } from '../../ir/errors.js';
import { abandonHeap } from '../memory/heap-lock.js';
import type { PooledMemory } from '../memory/memory-pool.js';
import { type QueryContext, RemoteWorker, type WorkerHandle } from './remote-worker.js';

/** A few time slices. A worker that has not stopped by then is inside one long call. */
const GRACE_MILLISECONDS = 40;

/** Starts workers when there is work for them, and replaces those that die. */
export class WorkerPool {
  private workers: (RemoteWorker | undefined)[];
  private readonly abandoned = new WeakSet<QueryContext>();
  private readonly timers = new Map<PooledMemory, ReturnType<typeof setInterval>>();

  constructor(
    readonly size: number,
    private readonly spawn: (isFrugal: boolean) => WorkerHandle,
    /** Whether its workers give up some speed to hold less memory. */
    readonly isFrugal = false,
  ) {
    this.workers = Array.from({ length: size });
  }

  /** The worker with least to do. Lane 0 is the engine's own thread. */
  pick(): RemoteWorker {
    const loads = this.workers.map((worker) => (worker?.isUsable ? worker.load : 0.5));
    const index = loads.indexOf(Math.min(...loads));
    const worker = this.workers[index];
    return worker?.isUsable ? worker : (this.workers[index] = this.start(index + 1));
  }

  /** For a query that has failed or been cancelled: ends the workers that do not stop and serve no other query. */
  abandon(query: QueryContext): void {
    const holders = (): RemoteWorker[] =>
      this.workers.flatMap((worker) => (worker?.isUsable && worker.queries.includes(query) ? [worker] : []));
    if (holders().length === 0) return;
    this.abandoned.add(query);
    // First, so that no worker is inside the allocator when it is ended.
    abandonHeap(query.memory.memory);
    const endStuck = (): void => {
      for (const worker of holders())
        if (worker.queries.every((each) => this.abandoned.has(each))) void worker.terminate();
    };
    this.timers.set(query.memory, setInterval(endStuck, GRACE_MILLISECONDS));
  }

  /** With `forget`, the memory will not be used again. */
  closeQuery(memory: PooledMemory, forget: boolean): void {
    clearInterval(this.timers.get(memory));
    this.timers.delete(memory);
    for (const worker of this.workers) worker?.closeQuery(memory, forget);
  }

  async close(): Promise<void> {
    const { workers } = this;
    this.workers = Array.from({ length: this.size });
    await Promise.all(workers.map((worker) => worker?.terminate()));
  }

  private start(lane: number): RemoteWorker {
    try {
      return new RemoteWorker(this.spawn(this.isFrugal), lane);
    } catch (cause) {
      throw new MillraceError('execution', `a worker thread could not start: ${messageOf(cause)}`, { cause });
    }
  }
}
