// Usage: run-plans.js NAME=PATH... Takes a plan in base64 from each line, and answers each with a line of JSON.
import { tableToIPC } from 'apache-arrow';
import { Buffer } from 'node:buffer';
import { createInterface } from 'node:readline';
import { createEngine } from '../../../dist/index.js';

const engine = await createEngine({ threads: Number(process.env.THREADS ?? 1), onNote: () => undefined });
for (const table of process.argv.slice(2)) await engine.register(...table.split(/=(.*)/, 2));
for await (const line of createInterface({ input: process.stdin })) {
  try {
    const table = await engine.execute(Buffer.from(line, 'base64')).toTable();
    console.log(JSON.stringify({ arrow: Buffer.from(tableToIPC(table)).toString('base64') }));
  } catch (error) {
    console.log(JSON.stringify({ error: `${error.code ?? error.stack}: ${error.message}` }));
  }
}
await engine.close();
