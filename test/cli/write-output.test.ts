import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { expect, it } from 'vitest';
import { writeToFile, writeToStream } from '../../src/cli/write-output.js';
import { scratchFolder } from './scratch-folder.js';

const never = new AbortController().signal;

it('takes no more output while the reader is busy, and stops waiting on abort', async () => {
  const controller = new AbortController();
  let taken = 0;
  function* pieces() {
    while (true) yield `${++taken}`;
  }
  const stuck = new Writable({ write: (piece, _, done) => (`${piece}` === '3' ? undefined : done()) });
  const writing = writeToStream(pieces(), stuck, controller.signal);
  await new Promise((resolve) => setImmediate(resolve));
  controller.abort();
  await expect(writing).rejects.toMatchObject({ code: 'cancelled' });
  expect(taken).toBe(3);
});

it('leaves the old file, and nothing else, after a failure', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'out');
  writeFileSync(path, 'old');
  function* pieces() {
    yield 'new';
    throw new Error('midway');
  }
  await expect(writeToFile(pieces(), path, never)).rejects.toThrow('midway');
  await expect(writeToFile(['new'], path, AbortSignal.abort())).rejects.toMatchObject({ code: 'cancelled' });
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out'], 'old']);
});

it('replaces the file behind a link and keeps its permissions', async () => {
  const folder = scratchFolder();
  const [file, link] = [join(folder, 'file'), join(folder, 'link')];
  writeFileSync(file, 'old', { mode: 0o600 });
  symlinkSync(file, link);
  await writeToFile(['a', Uint8Array.of(98), 'c'], link, never);
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['abc', 0o600]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

it('names the path that the user gave when it cannot write', async () => {
  const path = join(scratchFolder(), 'absent', 'out');
  await expect(writeToFile([], path, never)).rejects.toThrow(`cannot write ${path}: no such file or directory`);
});
