import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { MillraceError } from '../ir/errors.js';
import { systemError } from './system-error.js';

/** Table names and paths for `--tables` and `--table`. A later folder wins over an earlier, and `named` over all. */
export async function findTables(
  folders: readonly string[],
  named: ReadonlyMap<string, string>,
): Promise<Map<string, string>> {
  const found = await Promise.all(folders.map((folder) => tablesIn(folder, named)));
  return new Map([...found.flat(), ...named]);
}

async function tablesIn(folder: string, named: ReadonlyMap<string, string>): Promise<[string, string][]> {
  const entries = await readdir(folder).catch((error: unknown) => {
    throw systemError(`read the folder ${folder}`, error);
  });
  const candidates = new Map<string, { path: string; rank: number }[]>();
  // Writers of datasets mark their own files, such as _SUCCESS, with these characters.
  for (const entry of entries.filter((entry) => !/^[._]/.test(entry)).sort()) {
    const path = join(folder, entry);
    const isParquet = /\.parquet$/i.test(entry);
    const isFolder = !isParquet && (await stat(path).catch(() => undefined))?.isDirectory();
    const name = isFolder ? entry : parse(entry).name;
    if (named.has(name)) continue;
    candidates.set(name, [...(candidates.get(name) ?? []), { path, rank: isParquet || isFolder ? 0 : 1 }]);
  }
  return Array.from(candidates, ([name, paths]) => {
    const [best, rival] = paths.sort((a, b) => a.rank - b.rank);
    if (rival?.rank === 0) {
      throw new MillraceError('io', `${best.path} and ${rival.path} are both "${name}": choose one with --table`);
    }
    return [name, best.path];
  });
}
