import type { PooledMemory } from '../memory/memory-pool.js';
import { RemoteWorker, type WorkerHandle } from './remote-worker.js';

/** Starts workers when there is work for them, and replaces those that die. */
export class WorkerPool {
  private workers: (RemoteWorker | undefined)[];

  constructor(
    readonly size: number,
    private readonly spawn: () => WorkerHandle,
  ) {
    this.workers = Array.from({ length: size });
  }

  /** The worker with least to do. Lane 0 is the engine's own thread. */
  pick(): RemoteWorker {
    const loads = this.workers.map((worker) => (worker && !worker.death ? worker.load : 0.5));
    const index = loads.indexOf(Math.min(...loads));
    const worker = this.workers[index];
    return worker && !worker.death ? worker : (this.workers[index] = new RemoteWorker(this.spawn(), index + 1));
  }

  /** With `forget`, the memory will not be used again. */
  closeQuery(memory: PooledMemory, forget: boolean): void {
    for (const worker of this.workers) worker?.closeQuery(memory, forget);
  }

  async close(): Promise<void> {
    const { workers } = this;
    this.workers = Array.from({ length: this.size });
    await Promise.all(workers.map((worker) => worker?.terminate()));
  }
}
