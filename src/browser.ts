import { browserPlatform, canUseWorkers, refuseWithoutWasm } from './browser/browser-platform.js';
import type { Engine } from './engine/connection.js';
import { createEngineOn } from './engine/engine.js';
import type { EngineOptions } from './engine/host/options.js';
import { loadRe2 } from './kernels/text/re2.js';

export * from './public.js';

/** It uses Web Workers only where the page is cross-origin isolated, and never spills. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  refuseWithoutWasm();
  // A user's rule can bring in a call that the plan does not name.
  await loadRe2(() => Boolean(options.optimizer?.rules?.length));
  const { threads = browserPlatform.cores } = options;
  // A count that is not valid goes on as it is, to be refused.
  const usable = !canUseWorkers() && Number.isInteger(threads) ? Math.min(threads, 1) : threads;
  return createEngineOn(browserPlatform, { ...options, threads: usable, spill: false });
}
