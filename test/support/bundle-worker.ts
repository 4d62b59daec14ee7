import { build } from 'esbuild';
import { fileURLToPath } from 'node:url';
import { workerUrl } from './worker-url.js';

export default async function bundleWorker() {
  await build({
    entryPoints: ['src/node/worker.ts'],
    outdir: fileURLToPath(new URL('.', workerUrl)),
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
}
