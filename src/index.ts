import { createEngineOn, type Engine, type EngineOptions } from './engine/engine.js';
import { nodePlatform } from './node/node-platform.js';
import { strictHttp } from './node/strict-http.js';

export * from './public.js';

export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  return createEngineOn({ ...nodePlatform, strictHttp }, options);
}
