// Bundles the package that is built in the current folder as an application would, and opens pages that use it.
import { build } from 'esbuild';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';
import { fileURLToPath } from 'node:url';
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

// The worker is built alone and shares no chunk with the page, as in Vite. Nothing of Arrow's is shaken out.
const common = { bundle: true, splitting: true, minify: true, format: 'esm', outdir: FOLDERS.bundle };
const contents = "export * from 'millrace'; export * as arrow from 'apache-arrow';";
await build({
  ...common,
  stdin: { contents, resolveDir: '.' },
  entryNames: 'millrace',
  chunkNames: 'page/[name]-[hash]',
});
await build({ ...common, entryPoints: ['dist/browser/worker.js'], chunkNames: 'worker/[name]-[hash]' });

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
