// Usage: run-plans.js NAME=PATH... Each line is `run` or `check` and a plan in base64. It gets a line of JSON.
// `run` also takes an extended expression, and after it the Arrow stream to evaluate it over.
import { tableFromIPC, tableToIPC } from 'apache-arrow';
import { Buffer } from 'node:buffer';
import { createInterface } from 'node:readline';
import { createEngine } from '../../../dist/index.js';

const engine = await createEngine({ threads: Number(process.env.THREADS ?? 1), onNote: () => undefined });
for (const table of process.argv.slice(2)) await engine.register(...table.split(/=(.*)/, 2));
for await (const line of createInterface({ input: process.stdin })) {
  try {
    const [command, ...words] = line.split(' ');
    console.log(
      JSON.stringify(await (command === 'check' ? check : run)(...words.map((word) => Buffer.from(word, 'base64')))),
    );
  } catch (error) {
    console.log(JSON.stringify({ error: `${error.code ?? error.stack}: ${error.message}` }));
  }
}
await engine.close();

async function run(message, input) {
  const result = input ? engine.evaluate(message, tableFromIPC(input)) : engine.execute(message);
  return { arrow: Buffer.from(tableToIPC(await result.toTable())).toString('base64') };
}

async function check(plan) {
  const { notes } = await engine.check(plan);
  return { ambiguities: notes.filter(({ topic }) => topic === 'ambiguous_plan').map(({ value }) => value) };
}
