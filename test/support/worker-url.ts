// Stands in for src/node/worker-url.ts, because a worker thread cannot load TypeScript.
export const workerUrl = new URL('../../.cache/test-worker/worker.js', import.meta.url);
