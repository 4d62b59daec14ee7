import type { Engine } from './engine/connection.js';
import { createEngineOn } from './engine/engine.js';
import type { EngineOptions } from './engine/host/options.js';
import { nodePlatform } from './node/node-platform.js';
import { strictHttp } from './node/strict-http.js';

export * from './public.js';

export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return createEngineOn({ ...nodePlatform, strictHttp }, options);
}
