import { Field, Float64, Int32, makeVector, Schema } from 'apache-arrow';
import { createEngine, field } from 'millrace';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const USAGE = `Usage: npm run bench:streaming -- [options]

Measures the peak resident memory of plans over a stream, each run in a process of its own.

  --rows N      The smaller input (10000000). The larger has ten times as many
  --k N         The larger k of select_k (1000000). The smaller is 10
  --threads N   Threads for the engine (2)
  --runs N      Runs of each case, of which the median counts (3)`;

const BATCH_ROWS = 65_536;
const SMALL_K = 10;
const schema = new Schema([new Field('id', new Int32()), new Field('price', new Float64())]);

const { child, ...options } = readOptions();
if (child) console.log(await runCase(JSON.parse(child)));
else report(options);

function readOptions() {
  const defaults = { rows: 10_000_000, k: 1_000_000, threads: 2, runs: 3 };
  const texts = Object.fromEntries([...Object.keys(defaults), 'child'].map((name) => [name, { type: 'string' }]));
  try {
    const { help, child, ...given } = parseArgs({ options: { ...texts, help: { type: 'boolean' } } }).values;
    if (help) {
      console.log(USAGE);
      process.exit(0);
    }
    for (const [name, text] of Object.entries(given)) {
      if (!Number.isInteger(Number(text)) || Number(text) < 1) throw new Error(`--${name} cannot be "${text}"`);
      defaults[name] = Number(text);
    }
    return { ...defaults, child };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function report({ rows, k, threads, runs }) {
  const measure = (one) => {
    const args = [fileURLToPath(import.meta.url), '--child', JSON.stringify({ ...one, threads })];
    const peaks = Array.from({ length: runs }, () => Number(execFileSync(process.execPath, args)));
    return peaks.sort((a, b) => a - b)[runs >> 1];
  };
  const compare = (title, k) => {
    const [small, large] = [rows, 10 * rows].map((rows) => measure({ rows, k }));
    printRow(title, small.toFixed(0), large.toFixed(0), (large / small).toFixed(2));
    return [small, large];
  };
  console.log(`Peak resident memory in MiB, median of ${runs}, on ${threads} threads\n`);
  printRow('', ...[rows, 10 * rows].map((count) => `${count.toLocaleString('en')} rows`), 'ratio');
  compare('filter and project');
  const [few, many] = [SMALL_K, k].map((k) => compare(`select_k, k = ${k.toLocaleString('en')}`, k));
  printRow('ratio of the two k', ...many.map((peak, i) => (peak / few[i]).toFixed(2)));
}

function printRow(title, ...cells) {
  console.log(title.padEnd(26) + cells.map((cell) => cell.padStart(18)).join(''));
}

/** Runs one plan, checks how many rows it gave, and returns the process's peak in MiB. */
async function runCase({ rows, k, threads }) {
  const engine = await createEngine({ threads });
  const source = engine.from({ schema, batches: () => generate(rows) });
  const flow = k
    ? source.selectK(k, field('price').desc())
    : source.filter(field('id').mod(2).eq(0)).select('id', { gross: field('price').mul(1.2) });
  let found = 0;
  for await (const batch of flow) found += batch.numRows;
  await engine.close();
  const expected = k ? Math.min(k, rows) : Math.ceil(rows / 2);
  if (found !== expected) throw new Error(`the plan gave ${found} rows, not ${expected}`);
  return process.resourceUsage().maxRSS / 1024;
}

/** Each batch has buffers of its own, so any that the engine kept would show. */
async function* generate(rows) {
  for (let start = 0; start < rows; start += BATCH_ROWS) {
    const length = Math.min(BATCH_ROWS, rows - start);
    const [id, price] = [new Int32Array(length), new Float64Array(length)];
    for (let i = 0; i < length; i++) {
      id[i] = start + i;
      price[i] = (Math.imul(start + i, 0x9e3779b1) >>> 0) / 100;
    }
    yield { length, columns: { id: makeVector(id), price: makeVector(price) } };
  }
}
