import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it } from 'vitest';
import { localProcesses } from '../../src/node/local-processes.js';

const own = await localProcesses.current();
const [machine, pid, start] = own.split('-');

it('tells a running process from one that has ended', async () => {
  const child = spawn(process.execPath, ['--version'], { stdio: 'ignore' });
  await once(child, 'exit');
  expect(await localProcesses.isRunning(own)).toBe(true);
  expect(await localProcesses.isRunning(`${machine}-${child.pid}-${start}`)).toBe(false);
});

it.runIf(process.platform === 'linux')('is not misled by an id that is used again', async () => {
  expect(await localProcesses.isRunning(`${machine}-${pid}-${Number(start) - 1}`)).toBe(false);
});

it('cannot tell for another machine or a faulty name', async () => {
  for (const name of [`other-${pid}-${start}`, `${machine}-0-0`, 'page'])
    expect(await localProcesses.isRunning(name)).toBeUndefined();
});
