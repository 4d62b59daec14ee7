import { MillraceError } from '../ir/errors.js';
import { displayPath } from '../ir/url-secrets.js';

/**
 * Where tables' files come from. Each failure is a MillraceError with the code `io` that names the path.
 * A `signal` says that the answer is no longer wanted. That of `open` also holds for the file's slices.
 */
export interface FileSystem {
  /** What is at the path, or undefined if nothing is. */
  kindOf(path: string, signal?: AbortSignal): Promise<EntryKind | undefined>;
  /** The entries of a folder, in any order. */
  list(folder: string, signal?: AbortSignal): Promise<readonly FolderEntry[]>;
  open(path: string, signal?: AbortSignal): Promise<ReadableFile>;
  /** The one spelling of where the path leads, with symbolic links resolved. It need not exist. */
  resolve?(path: string): Promise<string>;
  /** Whether a worker thread can open the path by itself. Default: false. */
  isPortable?(path: string): boolean;
  /** The file's content, where that is a Blob. A worker thread is sent it, and opens no path. */
  blobAt?(path: string): SentBlob | undefined;
  /** @internal Of a file system that passes its calls on to another: where they end up for this path. */
  locate?(path: string): FileLocation;
  /** @internal The other processes that may write here. Default: none is known, as in a browser. */
  readonly processes?: Processes;
}

/** Names a file among those of all engines. A path does so only within one file system, and so does a version. */
export interface FileLocation {
  readonly files: FileSystem;
  readonly path: string;
}

/** What tells a write that another process still runs from one that was killed. */
export interface Processes {
  /** A name for this process, of letters, digits and hyphens. */
  current(): Promise<string>;
  /** Undefined where that cannot be told, as for a process on another machine. */
  isRunning(name: string): Promise<boolean | undefined>;
}

export interface SentBlob {
  readonly blob: Blob;
  /** As `open` gives it. */
  readonly version: string;
}

export interface WritableFileSystem extends FileSystem {
  /** Makes one folder, whose parent must exist, and tells whether it is new. */
  makeFolder(path: string): Promise<boolean>;
  /** Fails if something is at the path, or its folder is missing. */
  create(path: string): Promise<WritableFile>;
  /** Moves a file in one step, over any file at `to`. */
  rename(from: string, to: string): Promise<void>;
  /** Removes a file, a symbolic link or an empty folder, if it is there. */
  remove(path: string): Promise<void>;
  /** Makes a file's bytes, or a folder's entries, survive a crash of the machine. Default: they do already. */
  sync?(path: string): Promise<void>;
}

export interface WritableFile {
  /** Appends all of the bytes. Each call must be awaited before the next. */
  write(bytes: Uint8Array): Promise<void>;
  /** Releases the handle, even if it fails. It may be called again. */
  close(): Promise<void>;
}

export type EntryKind = 'file' | 'folder';

export interface FolderEntry {
  readonly name: string;
  /** For a symbolic link, that of its target. */
  readonly kind: EntryKind;
  readonly isLink?: boolean;
}

export interface ReadableFile {
  readonly byteLength: number;
  /** Changes when the file does, as far as the file system can tell. */
  readonly version?: string;
  /** Exactly the bytes from `start` up to `end`. Nobody writes to them afterwards. */
  slice(start: number, end: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** Where a path leads, behind any file systems that only pass calls on. */
export function locate(files: FileSystem, path: string): FileLocation {
  return files.locate?.(path) ?? { files, path };
}

/** Opens a file for the length of `use`. */
export async function withFile<T>(
  files: FileSystem,
  path: string,
  use: (file: ReadableFile) => Promise<T>,
): Promise<T> {
  const file = await files.open(path);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

export function changedDuringScan(path: string): MillraceError {
  const expected = 'no write to a dataset while it is scanned';
  return new MillraceError('io', `cannot read ${displayPath(path)}: it changed during the scan`, { expected });
}
