// Makes a Vite app of the current folder, in which .ci/check-install has put the package and the example, and runs it
// in Chromium: built, and under the development server.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { build, createServer, preview } from 'vite';
import { launchChromium } from './chromium.js';
import { POLICY } from './server.js';

const LOOPBACK = { host: '127.0.0.1', port: 0 };

cpSync(new URL('vite-app', import.meta.url), '.', { recursive: true });
const browser = await launchChromium();

async function check(name, server) {
  const page = await browser.newPage();
  try {
    let workers = 0;
    page.on('worker', () => workers++);
    const failure = new Promise((_, reject) => page.on('pageerror', reject));
    const answer = page
      .goto(server.resolvedUrls.local[0])
      .then(() => page.textContent('pre:not(:empty)', { timeout: 90_000 }));
    const shown = JSON.parse(await Promise.race([answer, failure]));
    assert.deepEqual(shown, { csv: readFileSync('grain-by-mill.csv', 'utf8'), rye: 200_000 });
    assert.equal(workers, 2);
    console.log(`The Vite app works ${name}, on workers`);
  } finally {
    await page.close();
    await server.close();
  }
}

try {
  for (const format of ['iife', 'es']) {
    await build({ logLevel: 'warn', worker: { format } });
    await check(
      `when built with an ${format} worker`,
      await preview({ preview: { ...LOOPBACK, headers: { 'Content-Security-Policy': POLICY } } }),
    );
  }
  await check('in development', await (await createServer({ server: LOOPBACK })).listen());
} finally {
  await browser.close();
}
