/** Where tables' files come from. Each failure is a MillraceError with the code `io` that names the path. */
export interface FileSystem {
  /** What is at the path, or undefined if nothing is. */
  kindOf(path: string): Promise<EntryKind | undefined>;
  /** The entries of a folder, in any order. */
  list(folder: string): Promise<readonly FolderEntry[]>;
  open(path: string): Promise<ReadableFile>;
}

export type EntryKind = 'file' | 'folder';

export interface FolderEntry {
  readonly name: string;
  readonly kind: EntryKind;
}

export interface ReadableFile {
  readonly byteLength: number;
  /** Changes when the file does, as far as the file system can tell. */
  readonly version?: string;
  /** Exactly the bytes from `start` up to `end`. Nobody writes to them afterwards. */
  slice(start: number, end: number): Promise<Uint8Array>;
  close(): Promise<void>;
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
