import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { withFile } from '../../src/io/file-system.js';
import { localFiles } from '../../src/node/local-files.js';

const folder = mkdtempSync(join(tmpdir(), 'millrace-files-'));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, 'digits'), Uint8Array.of(0, 1, 2, 3, 4));
mkdirSync(join(folder, 'inner'));
symlinkSync(join(folder, 'inner'), join(folder, 'link'));

it('lists a folder, following links', async () => {
  const entries = (await localFiles.list(folder)).map(({ name, kind }) => `${name} ${kind}`);
  expect(entries.sort()).toEqual(['digits file', 'inner folder', 'link folder']);
  expect(await localFiles.kindOf(join(folder, 'digits', 'below'))).toBeUndefined();
});

it('reads exactly the range, or fails', () =>
  withFile(localFiles, join(folder, 'digits'), async (file) => {
    expect([file.byteLength, await file.slice(1, 3)]).toEqual([5, Uint8Array.of(1, 2)]);
    await expect(file.slice(3, 6)).rejects.toThrow(/digits: it ends before byte 6/);
  }));

it('opens only files', async () => {
  await expect(localFiles.open(join(folder, 'inner'))).rejects.toThrow(/inner: not a regular file/);
  await expect(localFiles.open(join(folder, 'absent'))).rejects.toMatchObject({ code: 'io' });
});

it('syncs files and folders, and names one that is missing', async () => {
  for (const path of [folder, join(folder, 'digits')]) await expect(localFiles.sync!(path)).resolves.toBeUndefined();
  await expect(localFiles.sync!(join(folder, 'absent'))).rejects.toThrow(/absent: no such file or folder/);
});
