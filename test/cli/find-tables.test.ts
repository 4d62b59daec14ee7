import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findTables } from '../../src/cli/find-tables.js';
import { scratchFolder } from './scratch-folder.js';

function folderWith(...entries: string[]) {
  const folder = scratchFolder();
  for (const entry of entries) {
    if (entry.endsWith('/')) mkdirSync(join(folder, entry));
    else writeFileSync(join(folder, entry), '');
  }
  return folder;
}

it('names files and subfolders by their base names', async () => {
  const folder = folderWith(
    'a.csv',
    'a.parquet',
    'b.v2/',
    'c.parquet/',
    'd.pq',
    'e.csv.gz',
    'f.csv',
    'f.arrow',
    '_SUCCESS',
    '.hidden',
  );
  expect(Object.fromEntries(await findTables([folder], new Map()))).toEqual({
    a: join(folder, 'a.parquet'),
    'b.v2': join(folder, 'b.v2'),
    c: join(folder, 'c.parquet'),
    d: join(folder, 'd.pq'),
    e: join(folder, 'e.csv.gz'),
    f: join(folder, 'f.arrow'),
  });
});

it('refuses two tables of one name unless --table chooses', async () => {
  const folder = folderWith('a/', 'a.parquet');
  await expect(findTables([folder], new Map())).rejects.toThrow('are both "a"');
  const chosen = new Map([['a', 'other']]);
  expect(await findTables([folder], chosen)).toEqual(chosen);
});
