import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generate, optimizeOverTables } from '../dist/compiler/compile.js';
import { callOf } from '../dist/engine/engine.js';
import { createEngine } from '../dist/index.js';
import { count, positive, readFlags } from './flags.js';
import { inTurn, machine, median, timed } from './measure.js';
import { tpchData } from './tpch-data.js';
import { loadCorpus } from './tpch-queries.js';

const USAGE = `Usage: npm run bench:startup -- [options]

Times the command on tiny plans beside bare node, and each stage of compiling the Isthmus TPC-H plans over loaded tables.
Needs ../shared, and Python for the data.

  --scale N   TPC-H scale factor (1)
  --runs N    Timed runs after the first (21)`;

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const COMMAND = ['dist/cli/main.js', 'run'];
const ONE_ROW = JSON.stringify({
  relations: [
    {
      root: {
        names: ['one'],
        input: {
          read: {
            baseSchema: { names: ['one'], struct: { types: [{ i32: { nullability: 'NULLABILITY_REQUIRED' } }] } },
            virtualTable: { expressions: [{ fields: [{ literal: { i32: 1 } }] }] },
          },
        },
      },
    },
  ],
});

const { scale, runs } = readFlags(USAGE, { scale: '1', runs: '21' }, (flags) => ({
  scale: positive('--scale', flags.scale),
  runs: count('--runs', flags.runs),
}));
const { signal } = new globalThis.AbortController();

console.log(`${machine}. Milliseconds, the median of ${runs} runs after the first.\n`);
// First, as a process with loaded tables is slow to start others.
await reportCommand();
await reportCompiling();

async function reportCommand() {
  const node = (args, input) => async () =>
    (await timed(() => execFileSync(process.execPath, args, { cwd: ROOT, input }))).ms;
  const contenders = {
    'bare node': node(['-e', '0']),
    'a plan of one row': node([...COMMAND, '-'], ONE_ROW),
    'the example, on Parquet': node([...COMMAND, 'examples/grain-by-mill.json', '--tables', 'examples/data']),
  };
  const { times, faults } = await inTurn(contenders, runs);
  for (const fault of Object.values(faults)) throw new Error(fault);
  printRow('The command', 'time', 'over node');
  for (const [name, time] of Object.entries(times)) {
    printRow(name, time.median.toFixed(1), (time.median / times['bare node'].median).toFixed(2));
  }
}

async function reportCompiling() {
  const { queries } = await loadCorpus(Array.from({ length: 22 }, (_, i) => i + 1));
  const engine = await createEngine({ threads: 1 });
  for (const name of new Set(queries.flatMap(({ tables }) => tables))) {
    await engine.load(name, join(tpchData(scale), `${name}.parquet`));
  }
  const samples = queries.map(() => []);
  for (let run = 0; run <= runs; run++) {
    for (const [i, { plan }] of queries.entries()) samples[i].push(await compileByStage(engine, plan));
  }
  console.log();
  printRow('Compiling', 'median plan', 'slowest', 'which');
  for (const stage of Object.keys(samples[0][0])) {
    const times = samples.map(([, ...warm]) => median(warm.map((sample) => sample[stage])));
    const slowest = Math.max(...times);
    printRow(stage, median(times).toFixed(2), slowest.toFixed(2), queries[times.indexOf(slowest)].name);
  }
}

async function compileByStage(engine, bytes) {
  let context;
  const stages = {
    decode: () => callOf(engine, bytes),
    async check(call) {
      const statement = await call.bind('run');
      context = call.contextOf(statement, signal);
      return statement.query.root;
    },
    optimize: (root) => optimizeOverTables(root, { optimize: true, context }),
    generate: (root) => generate(root, { sharedMemory: true, context }),
  };
  const times = {};
  let result;
  for (const [name, stage] of Object.entries(stages)) ({ ms: times[name], result } = await timed(() => stage(result)));
  return { ...times, all: Object.values(times).reduce((sum, ms) => sum + ms) };
}

function printRow(name, ...cells) {
  console.log(name.padEnd(24) + cells.map((cell) => cell.padStart(13)).join(''));
}
