import { createEngine, field } from 'millrace';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { count, readFlags } from './flags.js';
import { machine } from './measure.js';
import { queriesOver, tableOf } from './robustness/cases.js';

const USAGE = `Usage: npm run bench:robustness -- [options]

Measures how long cancellation takes in each operator, and whether queries leave memory flat.

  --only REGEX   The cases whose names match, such as "sort|memory" (all)
  --rows N       Rows in the table (4000000)
  --points N     Moments at which each query is cancelled (5)
  --queries N    Small queries for the memory case (10000)
  --threads N    Threads (2)`;

const options = readFlags(
  USAGE,
  { only: '', rows: '4000000', points: '5', queries: '10000', threads: '2' },
  ({ only, ...flags }) => ({
    only: new RegExp(only, 'i'),
    ...Object.fromEntries(Object.entries(flags).map(([name, text]) => [name, count(`--${name}`, text)])),
  }),
);

/** Some queries would run for days. */
const LONGEST_RUN_MS = 2000;

console.log(`${options.threads} threads; ${machine}`);
if (options.only.test('memory')) await measureMemory();
if (options.only.test('memory returned')) await measureReturn();
await measureCancellation();

async function measureCancellation() {
  const engine = await createEngine({ threads: options.threads });
  const table = tableOf(options.rows);
  await engine.register('t', table);
  for (const [name, query] of Object.entries(queriesOver(engine, table))) {
    if (!options.only.test(name)) continue;
    const { ms } = await cancelAfter(engine, query, LONGEST_RUN_MS);
    // On one thread, the longest stall bounds the delay at the moments between the points too.
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    const delays = [];
    for (let point = 0; point < options.points; point++)
      delays.push(
        (await cancelAfter(engine, query, (Math.min(ms, LONGEST_RUN_MS) * (point + 0.5)) / options.points)).delay,
      );
    await sleep(2);
    stalls.disable();
    const [worst, stall] = [Math.max(...delays), stalls.max / 1e6].map((time) => time.toFixed(0).padStart(5));
    console.log(`${name.padEnd(24)} slowest cancellation ${worst} ms, longest stall ${stall} ms`);
  }
  await engine.close();
}

/** The delay counts from when the abort was due, so it includes any time for which the event loop was blocked. */
async function cancelAfter(engine, query, due) {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), due);
  const start = performance.now();
  try {
    for await (const batch of engine.execute(query, { signal: controller.signal })) void batch;
  } catch (error) {
    if (error.code !== 'cancelled') throw error;
  }
  clearTimeout(timer);
  const ms = performance.now() - start;
  return { ms, delay: Math.max(0, ms - due) };
}

async function measureMemory() {
  const engine = await createEngine({ threads: options.threads });
  const table = tableOf(200);
  const { signal } = new AbortController();
  const shapes = [
    (flow) => flow,
    (flow) => flow.orderBy('value'),
    (flow) => flow.groupBy('few').aggregate({ function: 'sum', target: 'value', name: 'n' }),
    (flow) => flow.join(engine.from(table).select('id'), { on: 'id' }),
    (flow) => flow.select({ text: field('id').cast('string') }).limit(5),
  ];
  for (let done = 1; done <= options.queries; done++) {
    // Each has its own literal, and so its own module.
    const flow = engine.from(table).filter(field('value').gt(done * 1000.5));
    await engine.execute(shapes[done % shapes.length](flow).declaration, { signal }).toTable();
    if (done % Math.ceil(options.queries / 5) !== 0) continue;
    await sleep(20);
    globalThis.gc?.();
    const { rss, heapUsed, external } = process.memoryUsage();
    const [resident, heap, outside] = [rss, heapUsed, external].map((bytes) => (bytes / 2 ** 20).toFixed(1));
    console.log(
      `after ${String(done).padStart(6)} queries: resident ${resident} MB, heap ${heap} MB, external ${outside} MB`,
    );
  }
  await engine.close();
}

/** Each sort needs more memory than the engine keeps for later queries. Nothing here asks for a collection. */
async function measureReturn() {
  const engine = await createEngine({ threads: options.threads, memoryLimit: 2 ** 31 });
  const part = engine.from(tableOf(options.rows)).select('value', 'id');
  const sorted = part.union(part, part, part).orderBy('value');
  const resident = () => (process.memoryUsage.rss() / 2 ** 20).toFixed(0);
  for (let done = 1; done <= 3; done++) {
    for await (const batch of engine.execute(sorted.declaration)) void batch;
    const atEnd = resident();
    await sleep(1000);
    console.log(`after large sort ${done}: resident ${atEnd} MB, and a second later ${resident()} MB`);
  }
  await engine.close();
}
