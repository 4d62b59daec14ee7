import { MillraceError } from '../ir/errors.js';
import type { WritableFileSystem } from './file-system.js';

/** Files in memory, with the same rules as on a disk. */
export interface MemoryFiles extends WritableFileSystem {
  /** Adds or replaces a file, and makes its folders. The bytes are not copied. */
  put(path: string, content: Uint8Array | string): void;
  /** A file's bytes, or undefined if there is none. */
  get(path: string): Uint8Array | undefined;
  /** The paths of all files, sorted, without a scheme. */
  paths(): string[];
}

interface File {
  readonly kind: 'file';
  parts: Uint8Array[];
  version: number;
}

interface Folder {
  readonly kind: 'folder';
  readonly entries: Map<string, File | Folder>;
}

const SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;

/** A scheme at the start of a path is ignored, so `mem://a/b` and `a/b` are one file. */
export function memoryFiles(initial: Readonly<Record<string, Uint8Array | string>> = {}): MemoryFiles {
  const root = newFolder();
  let changes = 0;
  const find = (names: readonly string[]): File | Folder | undefined =>
    names.reduce<File | Folder | undefined>(
      (at, name) => (at?.kind === 'folder' ? at.entries.get(name) : undefined),
      root,
    );
  const slotOf = (path: string): { entries: Folder['entries']; name: string } => {
    const names = namesIn(path);
    const parent = find(names.slice(0, -1));
    if (names.length === 0 || parent?.kind !== 'folder') throw failure('write', path, 'no such folder');
    return { entries: parent.entries, name: names.at(-1)! };
  };
  const files: MemoryFiles = {
    put(path, content) {
      namesIn(path)
        .slice(0, -1)
        .reduce((folder: File | Folder, name) => {
          if (folder.kind === 'file') return folder;
          return folder.entries.get(name) ?? folder.entries.set(name, newFolder()).get(name)!;
        }, root);
      const { entries, name } = slotOf(path);
      const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      entries.set(name, { kind: 'file', parts: [bytes], version: ++changes });
    },
    get(path) {
      const file = find(namesIn(path));
      return file?.kind === 'file' ? contentOf(file) : undefined;
    },
    paths: () => pathsBelow(root).sort(),
    resolve: async (path) => `${SCHEME.exec(path)?.[0] ?? '/'}${namesIn(path).join('/')}`,
    kindOf: async (path) => find(namesIn(path))?.kind,
    async list(path) {
      const folder = find(namesIn(path));
      if (folder?.kind !== 'folder') throw failure('read', path, 'no such folder');
      return [...folder.entries].map(([name, { kind }]) => ({ name, kind }));
    },
    async open(path) {
      const file = find(namesIn(path));
      if (file?.kind !== 'file') throw failure('read', path, file ? 'not a regular file' : 'no such file or folder');
      const bytes = contentOf(file);
      const slice = async (start: number, end: number): Promise<Uint8Array> => {
        if (end > bytes.length) throw failure('read', path, `it ends before byte ${end}`);
        // A copy starts at a multiple of 8, as a read from a disk does.
        return new Uint8Array(bytes.subarray(start, end));
      };
      return { byteLength: bytes.length, version: String(file.version), slice, close: async () => undefined };
    },
    async makeFolder(path) {
      if (find(namesIn(path))?.kind === 'folder') return false;
      const { entries, name } = slotOf(path);
      if (entries.has(name)) throw failure('write', path, 'a file is in the way');
      entries.set(name, newFolder());
      return true;
    },
    async create(path) {
      const { entries, name } = slotOf(path);
      if (entries.has(name)) throw failure('write', path, 'it exists already');
      const file: File = { kind: 'file', parts: [], version: ++changes };
      entries.set(name, file);
      const write = async (bytes: Uint8Array): Promise<void> => {
        file.parts.push(new Uint8Array(bytes));
        file.version = ++changes;
      };
      return { write, close: async () => undefined };
    },
    async rename(from, to) {
      const [source, target] = [slotOf(from), slotOf(to)];
      const moved = source.entries.get(source.name);
      if (!moved) throw failure('write', from, 'no such file or folder');
      if (target.entries.get(target.name)?.kind === 'folder') throw failure('write', to, 'a folder is in the way');
      source.entries.delete(source.name);
      target.entries.set(target.name, moved);
    },
    async remove(path) {
      const entry = find(namesIn(path));
      if (!entry) return;
      if (entry.kind === 'folder' && entry.entries.size > 0) throw failure('write', path, 'the folder is not empty');
      const { entries, name } = slotOf(path);
      entries.delete(name);
    },
  };
  for (const [path, content] of Object.entries(initial)) files.put(path, content);
  return files;
}

function newFolder(): Folder {
  return { kind: 'folder', entries: new Map() };
}

function namesIn(path: string): string[] {
  const names: string[] = [];
  for (const name of path.replace(SCHEME, '').split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names;
}

function contentOf(file: File): Uint8Array {
  if (file.parts.length !== 1) {
    const whole = new Uint8Array(file.parts.reduce((sum, { length }) => sum + length, 0));
    file.parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
    file.parts = [whole];
  }
  return file.parts[0];
}

function pathsBelow({ entries }: Folder): string[] {
  return [...entries].flatMap(([name, entry]) =>
    entry.kind === 'file' ? name : pathsBelow(entry).map((path) => `${name}/${path}`),
  );
}

function failure(action: 'read' | 'write', path: string, reason: string): MillraceError {
  return new MillraceError('io', `cannot ${action} ${path}: ${reason}`);
}
