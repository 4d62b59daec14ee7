// File systems of a user's own, with the methods that the release asks for and no other.
import { type FileSystem, MillraceError, type WritableFileSystem } from 'millrace';

/** By whole path, with its scheme. Null is a folder. */
export type Entries = Map<string, Uint8Array | null>;

function parentOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/'));
}

/** The folder of a glob is given with its last slash. */
function bare(path: string): string {
  return path.replace(/\/$/, '');
}

function ensure(holds: unknown, path: string): void {
  if (!holds) throw new MillraceError('io', `cannot use ${path}`);
}

export function readOnlyFiles(entries: Entries): FileSystem {
  const kind = (path: string): 'file' | 'folder' => (entries.get(path) ? 'file' : 'folder');
  return {
    kindOf: async (path) => (entries.has(bare(path)) ? kind(bare(path)) : undefined),
    async list(path) {
      const folder = bare(path);
      ensure(entries.get(folder) === null, folder);
      const inside = [...entries.keys()].filter((path) => parentOf(path) === folder);
      return inside.map((path) => ({ name: path.slice(folder.length + 1), kind: kind(path) }));
    },
    async open(path) {
      const bytes = entries.get(path)!;
      ensure(bytes, path);
      return { byteLength: bytes.length, slice: async (start, end) => bytes.slice(start, end), close: async () => {} };
    },
  };
}

export function writableFiles(entries: Entries): WritableFileSystem {
  return {
    ...readOnlyFiles(entries),
    async makeFolder(path) {
      if (entries.get(path) === null) return false;
      ensure(!entries.has(path) && entries.get(parentOf(path)) === null, path);
      entries.set(path, null);
      return true;
    },
    async create(path) {
      ensure(!entries.has(path) && entries.get(parentOf(path)) === null, path);
      entries.set(path, new Uint8Array());
      return {
        write: async (bytes) => void entries.set(path, new Uint8Array(Buffer.concat([entries.get(path)!, bytes]))),
        close: async () => {},
      };
    },
    async rename(from, to) {
      ensure(entries.get(from) && entries.get(to) !== null && entries.get(parentOf(to)) === null, from);
      entries.set(to, entries.get(from)!).delete(from);
    },
    async remove(path) {
      ensure(![...entries.keys()].some((other) => parentOf(other) === path), path);
      entries.delete(path);
    },
  };
}
