import { tableFromIPC } from 'apache-arrow';
import { Buffer } from 'node:buffer';
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { pythonPackage } from '../cache.js';

/** A peer in a process that lasts for the whole benchmark and times itself. serve.py is the other end. */
export async function pythonPeer(name, script, packages, { files, mode, threads }) {
  const [bin] = Object.entries(packages).map(([name, version]) => pythonPackage(name, version));
  const child = spawn(join(bin, 'python'), ['-B', fileURLToPath(new URL(script, import.meta.url))], {
    stdio: ['pipe', 'pipe', 'inherit'],
    // DataFusion's pool of threads has no other setting.
    env: { ...process.env, TOKIO_WORKER_THREADS: String(threads) },
  });
  // A process that has died is reported by its missing reply.
  child.stdin.on('error', () => {});
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (request) => {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { done, value } = await replies.next();
    if (done) throw new Error(`the process of ${name} has ended`);
    const reply = JSON.parse(value);
    if (reply.error) throw new Error(reply.error);
    return reply;
  };
  const { version, queries } = await ask({ files, loaded: mode === 'loaded', threads });
  return {
    name,
    about: `${version}, threads: ${threads}`,
    accepts: (query) => queries?.includes(query.name) ?? true,
    async run({ name, sql }) {
      const { ms, table } = await ask({ name, sql });
      return { ms, result: tableFromIPC(Buffer.from(table, 'base64')) };
    },
    close: () => child.stdin.end(),
  };
}
