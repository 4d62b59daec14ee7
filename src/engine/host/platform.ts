import type { FileSystem } from '../../io/file-system.js';
import type { StrictHttp } from '../../io/http/http-options.js';
import type { SplitReaders } from '../../runtime/lane/lane.js';
import type { WorkerHandle } from '../../runtime/workers/remote-worker.js';

/** All that the engine takes from its host. */
export interface Platform {
  readonly cores: number;
  /** What the process may use. */
  readonly memoryBytes: number;
  readonly files: FileSystem;
  /** Without it, `fetch` is trusted with every download. */
  readonly strictHttp?: StrictHttp;
  readonly readers: SplitReaders;
  /** Whether any Blob can be posted to a worker. In Node, one that stands for a file cannot. */
  readonly sendsBlobs?: boolean;
  /** A frugal worker gives up some speed to hold less memory. */
  spawnWorker(isFrugal?: boolean): WorkerHandle;
  /** By default in the system's temporary folder. */
  openSpillFile(folder?: string): Promise<SpillFile>;
}

/** A private temporary file, which closing removes. */
export interface SpillFile {
  write(parts: readonly Uint8Array[], position: number): Promise<void>;
  /** The result starts at a multiple of 8. */
  read(position: number, length: number): Promise<Uint8Array>;
  close(): Promise<void>;
}
