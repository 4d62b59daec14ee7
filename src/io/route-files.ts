import { MillraceError } from '../ir/errors.js';
import { displayPath } from '../ir/url-secrets.js';
import { type FileSystem, locate, type WritableFileSystem } from './file-system.js';

/** The scheme of a path such as `https://...`, in lower case. */
export function schemeOf(path: string): string | undefined {
  return /^([a-z][a-z\d+.-]+):\/\//i.exec(path)?.[1].toLowerCase();
}

/** Sends each path to the file system of its scheme, whole, and a path without one to `local`. */
export function routeFiles(local: FileSystem, schemes: ReadonlyMap<string, FileSystem>): WritableFileSystem {
  const readerOf = (path: string): FileSystem => {
    const scheme = schemeOf(path);
    const files = scheme === undefined ? local : schemes.get(scheme);
    if (files) return files;
    const expected = `a local path, or one of ${[...schemes.keys()].join(', ')}`;
    throw new MillraceError('unsupported', `no file system takes ${displayPath(path)}`, { found: scheme, expected });
  };
  const writerOf = (path: string): WritableFileSystem => {
    const files = readerOf(path);
    if ('create' in files) return files as WritableFileSystem;
    throw new MillraceError('io', `cannot write ${displayPath(path)}: its file system is read-only`);
  };
  return {
    // Workers have only the local files.
    isPortable: (path) => schemeOf(path) === undefined && (local.isPortable?.(path) ?? false),
    locate: (path) => locate(readerOf(path), path),
    // The machine's other processes may write through any scheme.
    processes: local.processes,
    resolve: async (path) => (await readerOf(path).resolve?.(path)) ?? withoutSteps(path),
    kindOf: async (path, signal) => readerOf(path).kindOf(path, signal),
    list: async (path, signal) => readerOf(path).list(path, signal),
    open: async (path, signal) => readerOf(path).open(path, signal),
    makeFolder: async (path) => writerOf(path).makeFolder(path),
    create: async (path) => writerOf(path).create(path),
    remove: async (path) => writerOf(path).remove(path),
    sync: async (path) => writerOf(path).sync?.(path),
    async rename(from, to) {
      if (writerOf(from) !== writerOf(to)) throw new MillraceError('io', `cannot move ${from} to another file system`);
      return writerOf(from).rename(from, to);
    },
  };
}

/** Where a file system cannot say what a path leads to, one that steps up could lead anywhere. */
function withoutSteps(path: string): string {
  if (/(^|[/\\])\.\.([/\\]|$)/.test(path))
    throw new MillraceError('io', `cannot use ${displayPath(path)}: it holds ".."`);
  return path;
}
