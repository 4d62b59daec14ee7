import { MillraceError } from '../../ir/errors.js';
import type { FileSystem, FolderEntry } from '../file-system.js';
import type { FormatName } from '../format/file-format.js';
import type { CommitWatch } from './commit-watch.js';
import { formatOfName } from './detect-format.js';
import { GLOB_SYNTAX, join, resolveWithSlashes } from './paths.js';

/** Writers keep markers, checksums and unfinished output under such names. Partitions are not among them. */
const HIDDEN = /^(?!__HIVE_DEFAULT_PARTITION__$)(\.|_[^=]*$)/;
/** Ends a loop of links on a file system that cannot resolve them. */
const MOST_LINKS = 40;

/** The data files in a folder and below it, in order. */
export async function filesInFolder(
  folder: string,
  format: FormatName | undefined,
  files: FileSystem,
  watch: CommitWatch,
): Promise<string[]> {
  return sorted(dataFiles(await filesBelow(folder, [], files, watch), folder, format));
}

/** The files that match a glob which starts at `root`, in order. */
export async function filesMatching(
  root: string,
  glob: string,
  files: FileSystem,
  watch: CommitWatch,
): Promise<string[]> {
  return sorted(await expandGlob(root, glob.split('/'), files, watch));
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
