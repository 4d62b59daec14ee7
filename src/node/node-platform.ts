import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Platform } from '../engine/host/platform.js';
import type { WorkerHandle } from '../runtime/workers/remote-worker.js';
import { localFiles } from './local-files.js';
import { openSpillFile } from './spill-file.js';
import { splitReaders } from './split-readers.js';
import { workerUrl } from './worker-url.js';

export const nodePlatform: Platform = {
  cores: availableParallelism(),
  memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  openSpillFile,
  files: localFiles,
  readers: splitReaders,
  spawnWorker,
};

/** Spent buffers are freed only by a collection, which a worker's own little garbage would otherwise seldom cause. */
const FRUGAL_HEAP = { maxYoungGenerationSizeMb: 2 };

function spawnWorker(isFrugal = false): WorkerHandle {
  // The parent's flags are not for the worker: `--input-type` alone would stop it from loading.
  const worker = new Worker(workerUrl, { execArgv: [], resourceLimits: isFrugal ? FRUGAL_HEAP : undefined });
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    listen: (receive) => worker.on('message', receive),
    onExit(exited) {
      // After an error the thread may still be writing to a query's memory, so only its exit is reported.
      let failure: unknown;
      worker.on('error', (error) => (failure ??= error));
      worker.on('exit', (status) => exited(failure ?? `it exited with status ${status}`));
    },
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
}
