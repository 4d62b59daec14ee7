import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/bundle-worker.ts'],
    setupFiles: ['test/support/load-lazy-parts.ts'],
    alias: [
      { find: /^millrace\/(ir|testing|browser)$/, replacement: fileURLToPath(new URL('src/$1.ts', import.meta.url)) },
      { find: /^millrace$/, replacement: fileURLToPath(new URL('src/index.ts', import.meta.url)) },
      {
        find: /^.*\/worker-url\.js$/,
        replacement: fileURLToPath(new URL('test/support/worker-url.ts', import.meta.url)),
      },
    ],
    testTimeout: 120_000,
    // Loading the engine once for each file would take a third of the run.
    isolate: false,
    maxWorkers: '100%',
  },
});
