import { build } from 'esbuild';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { workerUrl } from './worker-url.js';

export default async function bundleWorker() {
  if (!existsSync('src/node/worker.ts')) return;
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
