import { browserPlatform, canUseWorkers, refuseWithoutWasm } from './browser/browser-platform.js';
import { createEngineOn, type Engine, type EngineOptions } from './engine.js';

export * from './public.js';

/** It uses Web Workers only where the page is cross-origin isolated, and never spills. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  refuseWithoutWasm();
  const { threads = browserPlatform.cores } = options;
  // A count that is not valid goes on as it is, to be refused.
  const usable = !canUseWorkers() && Number.isInteger(threads) ? Math.min(threads, 1) : threads;
  return createEngineOn(browserPlatform, { ...options, threads: usable, spill: false });
}
