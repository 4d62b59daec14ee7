// npm run fuzz -- [--count N] [--seed S] [--from I]
// A child process runs the inputs, so that a hang or a fatal error is reported with its input, and the run goes on.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { openTarget, type Outcome } from './attempt.js';
import { inputMaker, KINDS } from './inputs.js';

const HANG_MS = 10_000;

const option = (value: string) => ({ type: 'string', default: value }) as const;
const { values } = parseArgs({ options: { count: option('100000'), seed: option('1'), from: option('0') } });
const [count, seed, from] = [values.count, values.seed, values.from].map(Number);
if (![count, seed, from].every((n) => Number.isSafeInteger(n) && n >= 0)) throw new Error('options take whole numbers');
const end = from + count;
const inputAt = await inputMaker(seed);

async function work() {
  const target = await openTarget();
  for (let index = from; index < end; index++) {
    const outcome = await target.attempt(inputAt(index));
    await new Promise((sent) => process.send!(outcome, sent));
  }
  await target.close();
  process.disconnect();
}

async function supervise() {
  const tally = Object.fromEntries(KINDS.map((kind) => [kind, { result: 0, refusal: 0, crash: 0 }]));
  const seen = new Set<string>();
  let next = from;
  const record = (outcome: Outcome) => {
    const index = next++;
    tally[KINDS[index % KINDS.length]][outcome.ended]++;
    if (outcome.ended !== 'crash') return;
    process.exitCode = 1;
    const { kind, bytes } = inputAt(index);
    const signature = `${kind} ${outcome.report.split('\n', 3).join().replace(/\d+/g, '')}`;
    if (seen.has(signature)) return;
    seen.add(signature);
    const path = fileURLToPath(new URL(`${seed}-${index}.${kind}`, import.meta.url));
    writeFileSync(path, bytes);
    console.log(`--seed ${seed} --from ${index} --count 1 (${path})\n${outcome.report}\n`);
  };
  while (next < end) {
    const args = [`--seed=${seed}`, `--from=${next}`, `--count=${end - next}`];
    const child = fork(fileURLToPath(import.meta.url), args, { execArgv: ['--max-old-space-size=1024'] });
    const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG_MS);
    child.on('message', (outcome: Outcome) => (watchdog.refresh(), record(outcome)));
    const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
    clearTimeout(watchdog);
    const report = child.killed ? `a hang: no answer in ${HANG_MS} ms` : `the process ended with ${signal ?? code}`;
    if (next < end) record({ ended: 'crash', report });
  }
  console.table(tally);
}

await (process.send ? work() : supervise());
