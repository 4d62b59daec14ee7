import { MillraceError } from '../../ir/errors.js';
import type { FileSystem } from '../file-system.js';
import type { FormatName } from '../format/file-format.js';
import { CommitWatch } from './commit-watch.js';
import { folderOf, GLOB_SYNTAX, join, withSlashes } from './paths.js';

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
    const { filesInFolder } = await import('./walk-folders.js');
    return { root: join(path, ''), paths: await filesInFolder(path, format, files, watch) };
  }
  const globAt = path.replace(DEVICE, (device) => ' '.repeat(device.length)).search(GLOB_SYNTAX);
  if (found === 'file' || (kind !== 'glob' && (kind !== undefined || globAt < 0))) {
    await watch.check(folderOf(path));
    if (found) return { root: folderOf(path), paths: [path] };
    throw new MillraceError('io', `cannot read ${path}: no such file or folder`);
  }
  const root = folderOf(globAt < 0 ? path : path.slice(0, globAt));
  const { filesMatching } = await import('./walk-folders.js');
  const paths = await filesMatching(root, path.slice(root.length), files, watch);
  if (paths.length === 0 && kind !== 'glob' && !watch.sawWrite)
    throw new MillraceError('io', `no file matches ${path}`);
  return { root, paths };
}
