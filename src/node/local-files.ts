import { constants, type FileHandle, open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { EntryKind, FileSystem, FolderEntry, ReadableFile } from '../io/file-system.js';
import { messageOf, MillraceError } from '../ir/errors.js';

/** Node refuses to read 2 GiB or more in one call. */
const MAX_READ = 2 ** 30;

const REASONS = new Map([
  ['ENOENT', 'no such file or folder'],
  ['ENOTDIR', 'no such file or folder'],
  ['EACCES', 'permission denied'],
  ['ELOOP', 'too many symbolic links'],
]);

/** The machine's own files. Symbolic links are followed. */
export const localFiles: FileSystem = { kindOf, list, open: openFile };

async function kindOf(path: string): Promise<EntryKind | undefined> {
  try {
    return (await stat(path)).isDirectory() ? 'folder' : 'file';
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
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
      if (entry.isSymbolicLink()) return { name, kind: (await kindOf(join(folder, name))) ?? 'file' };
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

function unreadable(path: string, cause: unknown): MillraceError {
  return new MillraceError('io', `cannot read ${path}: ${REASONS.get(codeOf(cause)) ?? messageOf(cause)}`, { cause });
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}
