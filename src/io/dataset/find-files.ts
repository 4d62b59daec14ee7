import { MillraceError } from '../../ir/errors.js';
import type { FileSystem, FolderEntry } from '../file-system.js';
import type { FormatName } from '../format/file-format.js';
import { CommitWatch } from './commit-watch.js';
import { formatOfName } from './detect-format.js';
import { folderOf, join, resolveWithSlashes, withSlashes } from './paths.js';

const GLOB_SYNTAX = /[*?[{]/;
/** Writers keep markers, checksums and unfinished output under such names. Partitions are not among them. */
const HIDDEN = /^(?!__HIVE_DEFAULT_PARTITION__$)(\.|_[^=]*$)/;
/** Ends a loop of links on a file system that cannot resolve them. */
const MOST_LINKS = 40;
const MOST_SEARCHES = 8;
/** A Windows volume or device, whose name is no glob. */
const DEVICE = /^\/\/[?.]\/[^/]*/;

export interface FileQuery {
  readonly path: string;
  /** What the path must be; `path` is a file or a folder. Default: whatever is there, or else a glob. */
  readonly kind?: 'file' | 'folder' | 'path' | 'glob';
  readonly format?: FormatName;
}

export interface FoundFiles {
  /** The folder that every path begins with, up to and including its last `/`. */
  readonly root: string;
  /** By name, with numbers in numeric order. */
  readonly paths: readonly string[];
}

/**
 * The files that a path stands for, with `/` between folders on every system. Only a folder, or a glob that is declared
 * as one, may give none.
 */
export async function findFiles(query: FileQuery, files: FileSystem): Promise<FoundFiles> {
  const path = await withSlashes(query.path, files);
  let before: string | undefined;
  // Beside a write, a commit may fall between two folders' listings, so two searches must agree.
  for (let searches = 0; searches < MOST_SEARCHES; searches++) {
    const watch = new CommitWatch(files);
    const found = await search({ ...query, path }, files, watch);
    if (watch.sawWrite && found.paths.length === 0 && query.kind !== 'glob') {
      const reason = `${path} holds no file to read: a write to it was interrupted, or is still running`;
      throw new MillraceError('io', reason, { expected: 'that write to end, or another write' });
    }
    if (!watch.sawWrite || found.paths.join('\0') === before) return found;
    before = found.paths.join('\0');
  }
  throw new MillraceError('io', `cannot read ${path}: writes keep changing it`, { expected: 'a pause between them' });
}

async function search({ path, kind, format }: FileQuery, files: FileSystem, watch: CommitWatch): Promise<FoundFiles> {
  const found = await files.kindOf(path);
  if (found && (kind === 'file' || kind === 'folder') && found !== kind) {
    throw new MillraceError('io', `cannot read ${path}`, { found: `a ${found}`, expected: `a ${kind}` });
  }
  if (found === 'folder') {
    return { root: join(path, ''), paths: sorted(dataFiles(await filesBelow(path, [], files, watch), path, format)) };
  }
  const globAt = path.replace(DEVICE, (device) => ' '.repeat(device.length)).search(GLOB_SYNTAX);
  if (found === 'file' || (kind !== 'glob' && (kind !== undefined || globAt < 0))) {
    await watch.check(folderOf(path));
    if (found) return { root: folderOf(path), paths: [path] };
    throw new MillraceError('io', `cannot read ${path}: no such file or folder`);
  }
  const root = folderOf(globAt < 0 ? path : path.slice(0, globAt));
  const paths = sorted(await expandGlob(root, path.slice(root.length).split('/'), files, watch));
  if (paths.length === 0 && kind !== 'glob' && !watch.sawWrite)
    throw new MillraceError('io', `no file matches ${path}`);
  return { root, paths };
}

/** Those with the extension of the format or, if none has any known extension, all. */
function dataFiles(paths: readonly string[], folder: string, wanted: FormatName | undefined): readonly string[] {
  const formats = [...new Set(paths.flatMap((path) => formatOfName(path) ?? []))].sort();
  if (wanted === undefined && formats.length > 1) {
    const details = { found: formats.join(' and '), expected: 'one format, the option format, or a glob' };
    throw new MillraceError('invalid_data', `the folder ${folder} holds files of several formats`, details);
  }
  const format = wanted ?? formats[0];
  return formats.includes(format) ? paths.filter((path) => formatOfName(path) === format) : paths;
}

/** For each link that a walk has followed, the folder that holds it, resolved. */
type Trail = readonly string[];

/** The trail inside a folder's entry. Nothing for a link back to a folder that the walk is in. */
async function enter(folder: string, entry: FolderEntry, trail: Trail, files: FileSystem): Promise<Trail | undefined> {
  if (!entry.isLink) return trail;
  const link = join(folder, entry.name);
  if (trail.length >= MOST_LINKS) throw new MillraceError('io', `cannot read ${link}: too many symbolic links`);
  const resolve = async (path: string): Promise<string> => join(await resolveWithSlashes(path, files), '');
  const [target, longer] = [await resolve(link), [...trail, await resolve(folder || '.')]];
  return longer.some((holder) => holder.startsWith(target)) ? undefined : longer;
}

async function filesBelow(folder: string, trail: Trail, files: FileSystem, watch: CommitWatch): Promise<string[]> {
  const found: string[][] = [];
  for (const entry of await watch.list(folder)) {
    if (HIDDEN.test(entry.name)) continue;
    const path = join(folder, entry.name);
    const inner = entry.kind === 'folder' && (await enter(folder, entry, trail, files));
    if (inner) found.push(await filesBelow(path, inner, files, watch));
    else if (entry.kind === 'file') found.push([path]);
  }
  return found.flat();
}

async function expandGlob(
  root: string,
  segments: readonly string[],
  files: FileSystem,
  watch: CommitWatch,
): Promise<string[]> {
  const { default: picomatch } = await import('picomatch/posix.js');
  const expand = async (folder: string, [segment, ...rest]: readonly string[], trail: Trail): Promise<string[]> => {
    if (segment === undefined) return (await files.kindOf(folder)) === 'file' ? [folder] : [];
    if (!GLOB_SYNTAX.test(segment)) {
      if (rest.length === 0) await watch.check(folder);
      return expand(join(folder, segment), rest, trail);
    }
    if ((await files.kindOf(folder || '.')) !== 'folder') return [];
    const deep = segment === '**';
    const matches = picomatch(segment, { nonegate: true });
    const found = deep && rest.length > 0 ? [await expand(folder, rest, trail)] : [];
    for (const entry of await watch.list(folder || '.')) {
      if (!matches(entry.name) || (HIDDEN.test(entry.name) && !/^[._]/.test(segment))) continue;
      const path = join(folder, entry.name);
      const inner = entry.kind === 'folder' && (await enter(folder, entry, trail, files));
      if (inner) found.push(await expand(path, deep ? [segment, ...rest] : rest, inner));
      else if (entry.kind === 'file' && rest.length === 0) found.push([path]);
    }
    return found.flat();
  };
  return expand(root, segments, []);
}

/** `part-2` comes before `part-10`, so that rows are read in the order in which they were written. */
function sorted(paths: readonly string[]): string[] {
  const keyed = [...new Set(paths)].map((path) => ({
    path,
    key: `${path.replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${path}`,
  }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ path }) => path);
}
