import { readdir, stat } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { MillraceError } from '../ir/errors.js';
import { systemError } from './system-error.js';

/** Of files with one base name, the first kind here wins. A folder ranks with Parquet. */
const KINDS = [/\.(parquet|pq)$/i, /\.(arrows?|feather|ipc)$/i, /\.(csv|tsv|tab)(\.gz)?$/i];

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
    const kind = KINDS.findIndex((extension) => extension.test(entry));
    const isFolder = kind < 0 && (await stat(path).catch(() => undefined))?.isDirectory();
    const name = isFolder ? entry : parse(entry.replace(/\.gz$/i, '')).name;
    const rank = isFolder ? 0 : kind < 0 ? KINDS.length : kind;
    if (named.has(name)) continue;
    candidates.set(name, [...(candidates.get(name) ?? []), { path, rank }]);
  }
  return Array.from(candidates, ([name, paths]) => {
    const [best, rival] = paths.sort((a, b) => a.rank - b.rank);
    if (rival?.rank === best.rank && best.rank < KINDS.length) {
      throw new MillraceError('io', `${best.path} and ${rival.path} are both "${name}": choose one with --table`);
    }
    return [name, best.path];
  });
}
