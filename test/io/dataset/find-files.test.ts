import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, it, onTestFinished } from 'vitest';
import { type FileQuery, findFiles } from '../../../src/io/dataset/find-files.js';
import { memoryFiles } from '../../../src/io/memory-files.js';
import { localFiles } from '../../../src/node/local-files.js';

const names = ['p-10.pq', 'p-2.pq', 'sub/c.pq', '_k=1/d.pq', '_SUCCESS', '_tmp/e.pq', '.f.pq', 'notes.txt'];
const paths = [...names.map((name) => `set/${name}`), 'mixed/a.csv.gz', 'mixed/b.arrow', 'bare/0'];
const files = memoryFiles(Object.fromEntries(paths.map((path) => [path, ''])));

it.each<[FileQuery, string[]]>([
  [{ path: 'set' }, ['set/_k=1/d.pq', 'set/p-2.pq', 'set/p-10.pq', 'set/sub/c.pq']],
  [{ path: 'set/*.pq' }, ['set/p-2.pq', 'set/p-10.pq']],
  [{ path: 'set/**/{c,p-2}.pq' }, ['set/p-2.pq', 'set/sub/c.pq']],
  [{ path: 's?t/p-2.pq' }, ['set/p-2.pq']],
  [{ path: 'mixed', format: 'csv' }, ['mixed/a.csv.gz']],
  [{ path: 'bare', format: 'parquet' }, ['bare/0']],
  [{ path: 'set/*.csv', kind: 'glob' }, []],
])('finds %o', async (query, expected) => {
  expect((await findFiles(query, files)).paths).toEqual(expected);
});

it.each<[FileQuery, string]>([
  [{ path: 'gone' }, 'no such file'],
  [{ path: 'set/*.csv' }, 'no file matches'],
  [{ path: 'set/*.pq', kind: 'path' }, 'no such file'],
  [{ path: 'set', kind: 'file' }, 'found a folder'],
  [{ path: 'mixed' }, 'arrow and csv'],
])('refuses %o', async (query, message) => {
  await expect(findFiles(query, files)).rejects.toThrow(message);
});

it('follows symbolic links, but not round a loop', async () => {
  const top = mkdtempSync(`${tmpdir()}/millrace-`);
  onTestFinished(() => rmSync(top, { recursive: true }));
  for (const folder of ['set/a', 'other']) mkdirSync(`${top}/${folder}`, { recursive: true });
  for (const file of ['set/a/1.csv', 'other/2.csv']) writeFileSync(`${top}/${file}`, '');
  const links = { 'set/a/self': 'set/a', 'set/a/up': '', 'set/b': 'other', 'other/back': 'set' };
  for (const [link, target] of Object.entries(links)) symlinkSync(`${top}/${target}`, `${top}/${link}`);
  for (const path of [`${top}/set`, `${top}/set/**/*.csv`]) {
    expect((await findFiles({ path }, localFiles)).paths).toEqual([`${top}/set/a/1.csv`, `${top}/set/b/2.csv`]);
  }
});
