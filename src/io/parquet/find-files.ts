import { MillraceError } from '../../ir/errors.js';
import type { FileSystem } from '../file-system.js';

const GLOB_SYNTAX = /[*?[{]/;
const PARQUET_EXTENSION = /\.(parquet|parq|pq)$/i;
/** Writers keep markers, checksums and unfinished output under such names. */
const HIDDEN = /^[._]/;

/**
 * The files that a path stands for, sorted. A folder stands for the Parquet files at any depth below it: those with
 * that extension or, if none has it, all files. A path that exists is never taken for a glob.
 */
export async function findFiles(path: string, files: FileSystem): Promise<string[]> {
  const kind = await files.kindOf(path);
  if (kind === 'file') return [path];
  if (kind === 'folder') {
    const all = await filesBelow(path, files);
    if (all.length === 0) throw new MillraceError('io', `the folder ${path} holds no Parquet file`);
    const named = all.filter((file) => PARQUET_EXTENSION.test(file));
    return (named.length > 0 ? named : all).sort();
  }
  if (!GLOB_SYNTAX.test(path)) throw new MillraceError('io', `cannot read ${path}: no such file or folder`);
  const found = await expandGlob(path, files);
  if (found.length === 0) throw new MillraceError('io', `no file matches ${path}`);
  return [...new Set(found)].sort();
}

async function filesBelow(folder: string, files: FileSystem): Promise<string[]> {
  const found: string[][] = [];
  for (const { name, kind } of await files.list(folder)) {
    if (HIDDEN.test(name)) continue;
    found.push(kind === 'file' ? [join(folder, name)] : await filesBelow(join(folder, name), files));
  }
  return found.flat();
}

async function expandGlob(glob: string, files: FileSystem): Promise<string[]> {
  const { default: picomatch } = await import('picomatch/posix.js');
  const expand = async (folder: string, [segment, ...rest]: readonly string[]): Promise<string[]> => {
    if (segment === undefined) return (await files.kindOf(folder)) === 'file' ? [folder] : [];
    if (!GLOB_SYNTAX.test(segment)) return expand(join(folder, segment), rest);
    if ((await files.kindOf(folder || '.')) !== 'folder') return [];
    const deep = segment === '**';
    const matches = picomatch(segment, { nonegate: true });
    const found = deep && rest.length > 0 ? [await expand(folder, rest)] : [];
    for (const { name, kind } of await files.list(folder || '.')) {
      if (!matches(name) || (HIDDEN.test(name) && !HIDDEN.test(segment))) continue;
      if (kind === 'folder') found.push(await expand(join(folder, name), deep ? [segment, ...rest] : rest));
      else if (rest.length === 0) found.push([join(folder, name)]);
    }
    return found.flat();
  };
  const base = glob.slice(0, glob.lastIndexOf('/', glob.search(GLOB_SYNTAX)) + 1);
  return expand(base, glob.slice(base.length).split('/'));
}

function join(folder: string, name: string): string {
  return folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}
