import {
  constants,
  type FileHandle,
  lstat,
  mkdir,
  open,
  readdir,
  realpath,
  rename,
  rmdir,
  stat,
  unlink,
} from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { EntryKind, FolderEntry, ReadableFile, WritableFile, WritableFileSystem } from '../io/file-system.js';
import { messageOf, MillraceError } from '../ir/errors.js';
import { localProcesses } from './local-processes.js';

/** Node refuses to read 2 GiB or more in one call. */
const MAX_READ = 2 ** 30;

const REASONS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'no such file or folder'],
  ['EACCES', 'permission denied'],
  ['EEXIST', 'it exists already'],
  ['ENOSPC', 'the disk is full'],
  ['ENOTEMPTY', 'the folder is not empty'],
  ['ELOOP', 'too many symbolic links'],
]);

/** How a file system says that it cannot sync a file or folder at all, as for a folder that may not be listed. */
const NO_SYNC = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EACCES'];

/** The machine's own files. Symbolic links are followed. */
export const localFiles: WritableFileSystem = {
  isPortable: () => true,
  processes: localProcesses,
  resolve,
  kindOf,
  list,
  open: openFile,
  makeFolder,
  create,
  rename: (from, to) => rename(from, to).catch(failToWrite(to)),
  remove,
  sync,
};

async function resolve(path: string): Promise<string> {
  try {
    return await realpath(path);
  } catch (error) {
    if (!isMissing(error) || dirname(path) === path) throw unreadable(path, error);
    return join(await resolve(dirname(path)), basename(path));
  }
}

async function kindOf(path: string): Promise<EntryKind | undefined> {
  try {
    return (await stat(path)).isDirectory() ? 'folder' : 'file';
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw unreadable(path, error);
  }
}

async function list(folder: string): Promise<FolderEntry[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw unreadable(folder, error);
  });
  return Promise.all(
    entries.map(async (entry): Promise<FolderEntry> => {
      const { name } = entry;
      // A dangling link counts as a file, so that a table that includes it fails instead of losing rows.
      if (entry.isSymbolicLink()) return { name, kind: (await kindOf(join(folder, name))) ?? 'file', isLink: true };
      return { name, kind: entry.isDirectory() ? 'folder' : 'file' };
    }),
  );
}

async function openFile(path: string): Promise<ReadableFile> {
  let handle: FileHandle | undefined;
  try {
    // Without O_NONBLOCK, opening a named pipe waits for a writer.
    const opened = (handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK));
    const status = await opened.stat();
    if (!status.isFile()) throw new Error('not a regular file');
    return {
      byteLength: status.size,
      version: `${status.size}:${status.mtimeMs}`,
      slice: (start: number, end: number): Promise<Uint8Array> => readRange(opened, path, start, end),
      close: (): Promise<void> => opened.close(),
    };
  } catch (error) {
    await handle?.close();
    throw unreadable(path, error);
  }
}

async function readRange(handle: FileHandle, path: string, start: number, end: number): Promise<Uint8Array> {
  try {
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(end - start).buffer);
    for (let filled = 0; filled < bytes.length;) {
      const { bytesRead } = await handle.read(bytes, filled, Math.min(bytes.length - filled, MAX_READ), start + filled);
      if (bytesRead === 0) throw new Error(`it ends before byte ${end}`);
      filled += bytesRead;
    }
    return bytes;
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function makeFolder(path: string): Promise<boolean> {
  try {
    await mkdir(path);
    return true;
  } catch (error) {
    return codeOf(error) === 'EEXIST' && (await kindOf(path)) === 'folder' ? false : failToWrite(path)(error);
  }
}

async function create(path: string): Promise<WritableFile> {
  const fail = failToWrite(path);
  const handle = await open(path, 'wx').catch(fail);
  return { write: (bytes) => handle.writeFile(bytes).catch(fail), close: () => handle.close().catch(fail) };
}

async function remove(path: string): Promise<void> {
  try {
    await ((await lstat(path)).isDirectory() ? rmdir(path) : unlink(path));
  } catch (error) {
    if (!isMissing(error)) failToWrite(path)(error);
  }
}

async function sync(path: string): Promise<void> {
  // Windows flushes only a file that is open for writing, and no folder.
  const isWindows = process.platform === 'win32';
  if (isWindows && (await kindOf(path)) === 'folder') return;
  try {
    const handle = await open(path, isWindows ? constants.O_RDWR : constants.O_RDONLY | constants.O_NONBLOCK);
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!NO_SYNC.includes(codeOf(error))) failToWrite(path)(error);
  }
}

function failToWrite(path: string): (cause: unknown) => never {
  return (cause) => {
    throw new MillraceError('io', `cannot write ${path}: ${REASONS.get(codeOf(cause)) ?? messageOf(cause)}`, { cause });
  };
}

function isMissing(error: unknown): boolean {
  return codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
}

function unreadable(path: string, cause: unknown): MillraceError {
  return new MillraceError('io', `cannot read ${path}: ${REASONS.get(codeOf(cause)) ?? messageOf(cause)}`, { cause });
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}
