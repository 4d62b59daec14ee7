import type { Platform } from '../engine/host/platform.js';
import { MillraceError } from '../ir/errors.js';
import { outOfMemory } from '../runtime/memory/memory-budget.js';
import type { WorkerHandle } from '../runtime/workers/remote-worker.js';
import { noFiles } from './no-files.js';
import { splitReaders } from './split-readers.js';
import { handleOf } from './worker-handle.js';

/** For browsers that do not tell. */
const ASSUMED_GIBIBYTES = 4;
const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

// A server that renders the page may load this module too, and have no navigator.
const device: { hardwareConcurrency?: number; deviceMemory?: number } = globalThis.navigator ?? {};

export const browserPlatform: Platform = {
  cores: device.hardwareConcurrency || 1,
  memoryBytes: (device.deviceMemory || ASSUMED_GIBIBYTES) * 2 ** 30,
  files: noFiles,
  readers: splitReaders,
  sendsBlobs: true,
  spawnWorker,
  // A file in the origin's private file system would outlive a tab that is closed in the middle of a query.
  openSpillFile: () => Promise.reject(outOfMemory()),
};

/** Only an isolated page may share memory, and service workers cannot start workers. */
export function canUseWorkers(): boolean {
  return globalThis.crossOriginIsolated === true && typeof Worker === 'function';
}

export function refuseWithoutWasm(): void {
  try {
    new WebAssembly.Module(EMPTY_MODULE);
  } catch (cause) {
    const expected = "a content security policy whose script-src has 'wasm-unsafe-eval'";
    throw new MillraceError('unsupported', 'this page may not compile WebAssembly', { expected, cause });
  }
}

function spawnWorker(): WorkerHandle {
  // Bundlers find the worker's entry by exactly this form.
  return handleOf(new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }));
}
