import type { FileSystem } from './io/file-system.js';
import type { SplitReaders } from './runtime/lane/lane.js';
import type { WorkerHandle } from './runtime/workers/remote-worker.js';

/** All that the engine takes from its host. */
export interface Platform {
  readonly cores: number;
  readonly files: FileSystem;
  readonly readers: SplitReaders;
  spawnWorker(): WorkerHandle;
}
