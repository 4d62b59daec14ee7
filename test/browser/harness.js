// Bundles the package that is built in the current folder with Vite, and opens pages that use it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { launchChromium } from './chromium.js';
import { ISOLATION, POLICY, serve } from './server.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'millrace-browser-'));

export const FOLDERS = {
  page: pathOf('page'),
  corpus: pathOf('../../../shared/corpus'),
  bundle: join(scratch, 'bundle'),
  data: join(scratch, 'data'),
};

export const MODES = [
  { name: 'with workers', isolated: true },
  { name: 'on one thread', isolated: false },
];

// The worker shares no chunk with the page, and nothing of Arrow's or ours is shaken out.
const entry = join(scratch, 'millrace.js');
const resolved = (path) => JSON.stringify(resolve(path));
writeFileSync(entry, `export * from ${resolved('dist/browser.js')}; export * as arrow from 'apache-arrow';`);
await build({
  configFile: false,
  logLevel: 'error',
  base: '/bundle/',
  resolve: { dedupe: ['apache-arrow'] },
  worker: {
    format: 'es',
    rolldownOptions: { output: { entryFileNames: 'worker.js', chunkFileNames: 'worker/[name]-[hash].js' } },
  },
  build: {
    outDir: FOLDERS.bundle,
    // Its helper for preloading needs a document, which a worker lacks.
    modulePreload: false,
    rolldownOptions: {
      input: entry,
      preserveEntrySignatures: 'allow-extension',
      output: { entryFileNames: 'millrace.js' },
    },
  },
});

const browser = await launchChromium();

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** A page on a server of its own, for the length of test `t`. `run` calls an export of page/scenarios.js in it. */
export async function openPage(t, { isolated, policy = POLICY, missing }) {
  const server = await serve(FOLDERS, { 'Content-Security-Policy': policy, ...(isolated && ISOLATION) }, { missing });
  const page = await browser.newPage();
  const uncaught = [];
  page.on('pageerror', (error) => uncaught.push(error));
  t.after(async () => {
    await page.close();
    server.close();
    if (uncaught.length > 0) throw uncaught[0];
  });
  await page.goto(`${server.origin}/page/index.html`);
  const run = (...call) => page.evaluate((call) => globalThis.run(...call), call);
  return { run, server };
}
