import { memoryFiles, type MemoryFiles, type WritableFileSystem } from '../../../src/index.js';

/** By path, each file's text. A path that ends in `/` is an empty folder. */
export type Content = Record<string, string>;

type Slot = readonly [folder: number, name: string];

/** Files and folders are numbered nodes, and the root is 0. */
export type Operation =
  | {
      readonly kind: 'link';
      readonly node: number;
      readonly isFolder?: boolean;
      readonly from?: Slot;
      readonly to?: Slot;
    }
  | { readonly kind: 'write'; readonly node: number; readonly text: string }
  | { readonly kind: 'sync'; readonly node: number };

interface Node {
  text: string;
  readonly entries?: Map<string, number>;
}

/** Files in memory that go on from `history`, and log each operation. */
export function recordingDisk(history: readonly Operation[] = []): { files: WritableFileSystem; log: Operation[] } {
  const log = [...history];
  const nodes = replay(log);
  const memory = memoryOf(contentAfter(log));
  const namesIn = (path: string): string[] => path.replace('mem://', '').split('/').filter(Boolean);
  const nodeAt = (names: readonly string[]): number =>
    names.reduce((at, name) => nodes.get(at)!.entries!.get(name)!, 0);
  const slotOf = (path: string): Slot => [nodeAt(namesIn(path).slice(0, -1)), namesIn(path).at(-1)!];
  const record = (operation: Operation): void => (log.push(operation), apply(nodes, operation));
  const files: WritableFileSystem = {
    ...memory,
    async makeFolder(path) {
      const isNew = await memory.makeFolder(path);
      if (isNew) record({ kind: 'link', node: nodes.size, isFolder: true, to: slotOf(path) });
      return isNew;
    },
    async create(path) {
      const file = await memory.create(path);
      const node = nodes.size;
      record({ kind: 'link', node, to: slotOf(path) });
      const write = (bytes: Uint8Array): Promise<void> => {
        record({ kind: 'write', node, text: Buffer.from(bytes).toString() });
        return file.write(bytes);
      };
      return { ...file, write };
    },
    async rename(from, to) {
      await memory.rename(from, to);
      record({ kind: 'link', node: nodeAt(namesIn(from)), from: slotOf(from), to: slotOf(to) });
    },
    async remove(path) {
      if (!(await memory.kindOf(path))) return;
      await memory.remove(path);
      record({ kind: 'link', node: nodeAt(namesIn(path)), from: slotOf(path) });
    },
    async sync(path) {
      if (!(await memory.kindOf(path))) throw new Error(`cannot sync ${path}, which does not exist`);
      record({ kind: 'sync', node: nodeAt(namesIn(path)) });
    },
  };
  return { files, log };
}

/** A history that leads to the content, all of it synced. */
export async function historyOf(content: Content): Promise<Operation[]> {
  const { files, log } = recordingDisk();
  for (const [path, text] of Object.entries(content)) {
    for (const { index } of path.matchAll(/\//g)) await files.makeFolder(path.slice(0, index));
    if (!path.endsWith('/')) await (await files.create(path)).write(Buffer.from(text));
  }
  return [...log, ...Array.from(replay(log).keys(), (node): Operation => ({ kind: 'sync', node }))];
}

export function contentAfter(log: readonly Operation[]): Content {
  const nodes = replay(log);
  const below = (path: string, { text, entries }: Node): [string, string][] => {
    if (!entries) return [[path.slice(0, -1), text]];
    if (entries.size === 0) return path ? [[path, '']] : [];
    return [...entries].flatMap(([name, node]) => below(`${path}${name}/`, nodes.get(node)!));
  };
  return Object.fromEntries(below('', nodes.get(0)!).sort());
}

/**
 * What a power cut may leave. Of the operations that were not synced, all are lost, or one, or all but one. Only the
 * changes to the name of one file keep their order.
 */
export function afterPowerCuts(log: readonly Operation[]): Content[] {
  const syncedAt = new Map(log.flatMap(({ kind, node }, at) => (kind === 'sync' ? [[node, at] as const] : [])));
  const unsynced = [...log.keys()].filter((at) => {
    const operation = log[at];
    const changed = operation.kind === 'link' ? [operation.from?.[0], operation.to?.[0]] : [operation.node];
    return changed.some((node) => node !== undefined && (syncedAt.get(node) ?? -1) < at);
  });
  const isAlike = (a: number, b: number): boolean => log[a].kind === log[b].kind && log[a].node === log[b].node;
  const losses = unsynced.flatMap((one) => [
    unsynced.filter((at) => isAlike(at, one) && at >= one),
    unsynced.filter((at) => !(isAlike(at, one) && at <= one)),
  ]);
  return [unsynced, ...losses].map((lost) => contentAfter(log.filter((_, at) => !lost.includes(at))));
}

export function memoryOf(content: Content): MemoryFiles {
  const files = memoryFiles();
  for (const [path, text] of Object.entries(content)) {
    files.put(path.endsWith('/') ? `${path}placeholder` : path, text);
    if (path.endsWith('/')) void files.remove(`${path}placeholder`);
  }
  return files;
}

function replay(log: readonly Operation[]): Map<number, Node> {
  const nodes = new Map<number, Node>([[0, { text: '', entries: new Map() }]]);
  for (const operation of log) apply(nodes, operation);
  return nodes;
}

function apply(nodes: Map<number, Node>, operation: Operation): void {
  const { node } = operation;
  if (operation.kind === 'write' && nodes.has(node)) nodes.get(node)!.text += operation.text;
  if (operation.kind !== 'link') return;
  const { from, to, isFolder } = operation;
  if (!nodes.has(node)) nodes.set(node, { text: '', entries: isFolder ? new Map() : undefined });
  const source = from && nodes.get(from[0])?.entries;
  if (source?.get(from![1]) === node) source.delete(from![1]);
  if (to) nodes.get(to[0])?.entries?.set(to[1], node);
}
