import { tableFromArrays } from 'apache-arrow';
import { createEngine } from '../dist/index.js';
import { positive, readFlags } from './flags.js';
import { LARGE_FLOWS } from './large-plan-flows.js';
import { LARGE_PLANS, planBytes, planText, TABLES } from './large-plan-shapes.js';
import { machine } from './measure.js';

const USAGE = `Usage: npm run bench:large-plans -- [options]

Compiles and runs large plans over tiny tables, on one thread, and reports in milliseconds:
  compile  From the call until the code is ready, and the event loop's longest delay in that time
  total    From the call to the finished table, and the longest delay in that time
  abort    From an abort to the rejection: the slowest of three, at 1/4, 1/2 and 3/4 of the time to compile

  --size SIZE   largest: near the default limits (the default); usual: as large as producers write them
  --scale N     Multiplies the sizes (1)
  --only TEXT   Only the lines that have this text, such as "union" or "JSON"`;

const ABORT_POINTS = [0.25, 0.5, 0.75];

const options = readFlags(USAGE, { size: 'largest', scale: '1', only: '' }, ({ size, scale, only }) => {
  if (!['largest', 'usual'].includes(size)) throw new Error('--size is largest or usual');
  return { size, scale: positive('--scale', scale), only };
});

const engine = await createEngine({ threads: 1 });
for (const [name, columns] of Object.entries(TABLES)) await engine.register(name, tableFromArrays(columns));

const cases = [
  ...LARGE_PLANS.flatMap((shape) => [
    { ...shape, form: 'binary', source: (count) => planBytes(shape.build(count).plan) },
    { ...shape, form: 'JSON', source: (count) => planText(shape.build(count).plan) },
  ]),
  ...LARGE_FLOWS.map((shape) => ({ ...shape, form: 'flow', source: (count) => shape.build(engine.from('t'), count) })),
];

console.log(machine);
printRow('', 'plan', '', ['compile', 'delay', 'total', 'delay', 'abort']);
for (const { name, form, size, largest, source } of cases) {
  if (!`${name} ${form}`.includes(options.only)) continue;
  const count = Math.round((options.size === 'usual' ? size : largest) * options.scale);
  const cells = await measure(source(count)).catch((error) => [` fails: ${error.message}`]);
  printRow(count, name, form, cells);
}
await engine.close();

async function measure(plan) {
  // What building the plan left behind would otherwise be collected in the engine's time.
  globalThis.gc?.();
  let trace;
  const turns = await turnsDuring(() => engine.execute(plan, { onTrace: (given) => (trace = given) }).toTable());
  const phases = trace.traceEvents.filter(({ cat }) => cat === 'compile');
  const compile = Math.max(...phases.map(({ ts, dur }) => ts + dur)) / 1000;
  const aborts = [];
  for (const share of ABORT_POINTS) aborts.push(await timeToReject(plan, share * compile));
  const times = [compile, longestDelay(turns, compile), turns.at(-1), longestDelay(turns, Infinity)];
  const rejected = aborts.filter((time) => time !== undefined);
  return [...times.map((time) => time.toFixed(0)), rejected.length > 0 ? Math.max(...rejected).toFixed(0) : '-'];
}

/** The times from the start at which the event loop turned, and last that of the end. */
async function turnsDuring(work) {
  const start = performance.now();
  const turns = [0];
  const note = () => turns.push(performance.now() - start);
  const timer = setInterval(note, 1);
  await work().finally(() => clearInterval(timer));
  note();
  return turns;
}

function longestDelay(turns, until) {
  return turns.slice(1).reduce((longest, turn, i) => Math.max(longest, Math.min(turn, until) - turns[i]), 0);
}

/** Counted from when the abort was due, since a busy thread holds it back too. Undefined if the query ended first. */
async function timeToReject(plan, delay) {
  globalThis.gc?.();
  const controller = new AbortController();
  const due = performance.now() + delay;
  const timer = setTimeout(() => controller.abort(), delay);
  try {
    await engine.execute(plan, { signal: controller.signal }).toTable();
    return undefined;
  } catch (error) {
    if (error.code !== 'cancelled') throw error;
    return Math.max(0, performance.now() - due);
  } finally {
    clearTimeout(timer);
  }
}

function printRow(count, name, form, cells) {
  console.log(
    `${String(count).padStart(7)} ${name.padEnd(27)}${form.padEnd(6)}${cells.map((cell) => cell.padStart(9)).join('')}`,
  );
}
