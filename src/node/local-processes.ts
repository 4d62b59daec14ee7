import { readFile, readlink } from 'node:fs/promises';
import { hostname } from 'node:os';
import type { Processes } from '../io/file-system.js';

/** The field of /proc/PID/stat with the start time, counted from the one after the command. */
const START_TIME = 19;

/** A process is named by its machine, its id and, on Linux, its start time, since ids are used again. */
export const localProcesses: Processes = {
  current: async () => `${await machine()}-${process.pid}-${(await statusOf(process.pid))?.[START_TIME] ?? 0}`,
  async isRunning(name) {
    const [, host, pid, start] = /^(\w+)-([1-9]\d{0,8})-(\d+)$/.exec(name) ?? [];
    if (host !== (await machine())) return undefined;
    const status = await statusOf(Number(pid));
    return status ? status[0] !== 'Z' && status[START_TIME] === start : exists(Number(pid));
  },
};

/** Containers may share a host name, and yet number their processes apart. */
async function machine(): Promise<string> {
  const namespace = await readlink('/proc/self/ns/pid').catch(() => '');
  const digest = await crypto.subtle.digest('SHA-256', Buffer.from(hostname() + namespace));
  return Buffer.from(digest, 0, 5).toString('hex');
}

async function statusOf(pid: number): Promise<string[] | undefined> {
  const text = await readFile(`/proc/${pid}/stat`, 'latin1').catch(() => undefined);
  return text?.slice(text.lastIndexOf(')') + 2).split(' ');
}

function exists(pid: number): boolean {
  try {
    // Signal 0 is not sent: it only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
