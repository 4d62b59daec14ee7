// Drives the playground, as the command serves it, from dropping files to a result. SCREENSHOTS names a folder for pictures.
/* global document, DataTransfer, DragEvent */
import { tableFromArrays, tableFromIPC, tableToIPC } from 'apache-arrow';
import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, before, it } from 'node:test';
import { launchChromium } from './chromium.js';

const { MILLRACE_DIST = 'dist', SCREENSHOTS } = process.env;
const COMMAND = join(MILLRACE_DIST, 'cli/main.js');
const CORPUS = '../shared/corpus';
const SCREENS = { desktop: { width: 1366, height: 850 }, phone: { width: 390, height: 800 } };

const fileAt = (path) => ({ name: basename(path), bytes: readFileSync(path) });
const PLAN = fileAt('examples/grain-by-mill.json');
const DATA = ['mills', 'deliveries'].map((name) => fileAt(`examples/data/${name}.parquet`));
const ANSWER = readFileSync('examples/grain-by-mill.csv', 'utf8');

let server, address, browser;

before(async () => {
  server = spawn(process.execPath, [COMMAND, 'playground', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  [address] = await once(createInterface(server.stdout), 'line');
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  server.kill();
});

/** The test fails on an error in the page, a breach of its policy, or a request that leaves its origin. */
async function openPage(test, { url = address, viewport = SCREENS.desktop } = {}) {
  const page = await browser.newPage({ viewport });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('request', (request) => request.url().includes(url) || faults.push(request.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  await page.locator('#threads:not(:empty)').waitFor();
  return page;
}

async function drop(page, ...files) {
  const encoded = files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString('base64') }));
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const { name, base64 } of files) {
      dataTransfer.items.add(new File([Uint8Array.from(globalThis.atob(base64), (c) => c.charCodeAt(0))], name));
    }
    document.getElementById('status').textContent = '';
    document.getElementById('drop').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, encoded);
}

const status = (page, pattern) => page.getByRole('status').filter({ hasText: pattern }).waitFor();
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

async function view(page, name, selector) {
  await page.getByRole('tab', { name }).click();
  const content = page.locator(`#view ${selector}`);
  await content.waitFor();
  return content;
}

async function shownRows(page) {
  const table = await view(page, 'Result', 'tbody');
  return table.evaluate(({ rows }) => Array.from(rows, ({ cells }) => Array.from(cells, (cell) => cell.textContent)));
}

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return readFileSync(await download.path());
}

async function screenshot(page, name) {
  if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
}

function readOf(table, names, types) {
  const baseSchema = { names, struct: { types: types.map((type) => ({ [type]: { nullability: 1 } })) } };
  return { read: { namedTable: { names: [table] }, baseSchema } };
}

const planOf = (input, names) => ({
  name: 'plan.json',
  bytes: JSON.stringify({ relations: [{ root: { input, names } }] }),
});

it('goes from dropped files to the result, its downloads, the graph, the pipelines and the timings', async (test) => {
  const page = await openPage(test);
  assert.equal(await page.evaluate(() => globalThis.crossOriginIsolated), true);
  await drop(page, PLAN, ...DATA);
  await status(page, /^5 rows in/);
  assert.deepEqual((await shownRows(page)).map(String), ANSWER.trim().split('\n').slice(1));
  assert.equal(String(await downloaded(page, 'CSV')), ANSWER);
  assert.equal(
    tableFromIPC(await downloaded(page, 'Arrow'))
      .getChild('mill')
      .get(0),
    'Heron Mill',
  );
  await drop(page, planOf(readOf('result', ['river'], ['string']), ['river']), {
    name: 'result.parquet',
    bytes: await downloaded(page, 'Parquet'),
  });
  await status(page, /^5 rows in/);
  assert.deepEqual((await shownRows(page))[1], ['Larch']);

  await drop(page, PLAN);
  await status(page, /^5 rows in/);
  const estimated = await (await view(page, 'Graph', 'svg')).textContent();
  assert.match(estimated, /deliveries/);
  await page.getByLabel('Run again to count rows').check();
  await page.locator('#view svg', { hasText: '147' }).waitFor();
  assert.match(await (await view(page, 'Pipelines', 'pre')).textContent(), /scan deliveries/);
  assert.match(await (await view(page, 'Timings', 'table')).textContent(), /deliveries.*\d ms/);
  assert.ok(JSON.parse(await downloaded(page, 'Download Chrome trace')).traceEvents.length > 0);
  assert.match(await (await view(page, 'Code', 'pre')).textContent(), /\(func /);
});

it('runs the example and fits the screen', async (test) => {
  for (const [screen, viewport] of Object.entries(SCREENS)) {
    const page = await openPage(test, { viewport });
    await press(page, 'Load the example');
    await status(page, /^5 rows in/);
    for (const [tab, selector] of Object.entries({
      Result: 'table',
      Graph: 'svg',
      Timings: 'table',
      Pipelines: 'pre',
    })) {
      await view(page, tab, selector);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
      await screenshot(page, `${screen}-${tab.toLowerCase()}`);
    }
  }
});

it('shows an error at its place, and draws a plan that has no data', async (test) => {
  const page = await openPage(test);
  await drop(page, PLAN);
  await status(page, 'Failed');
  assert.match(await page.getByRole('alert').textContent(), /deliveries/);
  await view(page, 'Graph', 'svg');

  const text = String(PLAN.bytes).replace(/"field": \d+/, '"field": 99');
  await page.getByLabel('Plan', { exact: true }).fill(text);
  await press(page, 'Run');
  await page.getByRole('alert').filter({ hasText: '99' }).waitFor();
  await page.getByRole('button', { name: /^Show line/ }).click();
  const selected = await page
    .locator('#plan')
    .evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd));
  assert.match(selected, /"field": 99/);
  assert.ok(selected.length < 300, selected);
  await screenshot(page, 'error');

  await drop(page, { name: 'cut.json', bytes: '{\n"relations": [\n}' });
  await page.getByRole('button', { name: 'Show line 3 in the plan' }).waitFor();
});

it('keeps names and values as text', async (test) => {
  const markup = '<img src=x onerror="document.title=1">';
  const page = await openPage(test);
  const table = { name: `${markup}.arrow`, bytes: tableToIPC(tableFromArrays({ [markup]: [markup] })) };
  await drop(page, planOf(readOf(markup, [markup], ['string']), [markup]), table);
  await status(page, /^1 row in/);
  assert.deepEqual(await shownRows(page), [[markup]]);
  for (const [tab, selector] of Object.entries({ Result: 'table', Graph: 'svg', Checked: 'pre', Timings: 'table' })) {
    assert.match(await (await view(page, tab, selector)).textContent(), /<img/);
    assert.equal(await page.locator('main img').count(), 0);
  }
});

it('stops a query that would not end', async (test) => {
  const page = await openPage(test);
  const read = readOf('deliveries', ['mill_id'], ['i32']);
  const product = [1, 2, 3, 4, 5].reduce((left) => ({ cross: { left, right: read } }), read);
  const selection = { directReference: { structField: { field: 5 } }, rootReference: {} };
  const groupings = [{ expressionReferences: [0] }];
  await drop(
    page,
    planOf({ aggregate: { input: product, groupingExpressions: [{ selection }], groupings } }, ['id']),
    DATA[1],
  );
  await status(page, 'Running');
  await press(page, 'Stop');
  await status(page, 'Stopped');
});

it('works as static files on one thread, under a path of a plain server', async (test) => {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-playground-'));
  execFileSync(process.execPath, [COMMAND, 'playground', '--output', folder]);
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
  const plain = createServer(({ url }, response) => {
    const name = url.replace('/site/', '') || 'index.html';
    response.writeHead(200, { 'Content-Type': types[extname(name)] ?? '' }).end(readFileSync(join(folder, name)));
  });
  await once(plain.listen(0, '127.0.0.1'), 'listening');
  const page = await openPage(test, { url: `http://127.0.0.1:${plain.address().port}/site/` });
  test.after(() => (plain.close(), rmSync(folder, { recursive: true })));
  await press(page, 'Load the example');
  await status(page, /^5 rows in/);
  assert.equal(await page.locator('#threads').textContent(), ', on 1 thread');
});

it('serves nothing but its own files', async () => {
  const statusOf = async (path, method) => (await globalThis.fetch(address + path, { method })).status;
  assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  assert.deepEqual(
    [await statusOf('..%2Findex.js'), await statusOf('', 'POST'), await statusOf('?a')],
    [404, 405, 200],
  );
});

const skip = !existsSync(CORPUS) && !process.env.CI && 'the shared corpus is absent';

it("draws another system's binary plans for TPC-H", { skip }, async (test) => {
  const cases = JSON.parse(readFileSync(join(CORPUS, 'cases.json'), 'utf8'));
  for (const query of ['q05', 'q21']) {
    const { plan, tables } = cases.find(({ id }) => id === `tpch/${query}-isthmus-binary`);
    for (const [screen, viewport] of Object.entries(SCREENS)) {
      const page = await openPage(test, { viewport });
      await page.locator('#files').setInputFiles([plan, ...Object.values(tables)].map((file) => join(CORPUS, file)));
      await status(page, /rows? in/);
      assert.match(await (await view(page, 'Graph', 'svg')).textContent(), /lineitem/i);
      await screenshot(page, `${screen}-${query}`);
    }
  }
});
