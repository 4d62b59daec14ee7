import { cancelled, messageOf, MillraceError } from '../../ir/errors.js';
import type { WritableFile, WritableFileSystem } from '../file-system.js';
import type { ExistingDataBehavior } from './write-options.js';

interface Move {
  readonly from: string;
  readonly to: string;
}

/**
 * The new files of one dataset. They have hidden names until `commit`, and until that has succeeded `discard` brings
 * back what was there before. Each call must be awaited before the next.
 */
export class StagedFiles {
  readonly #prefix = `.millrace-${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}-`;
  #hiddenNames = 0;
  readonly #knownFolders = new Set<string>();
  readonly #newFolders: string[] = [];
  readonly #handles = new Set<WritableFile>();
  /** By folder and final name, the hidden path. */
  readonly #drafts = new Map<string, Map<string, string>>();
  readonly #published: string[] = [];
  readonly #setAside: Move[] = [];
  /** Old subfolders, innermost first, that are empty once the files set aside are gone. */
  readonly #oldFolders: string[] = [];

  constructor(
    private readonly files: WritableFileSystem,
    private readonly baseDir: string,
    private readonly behavior: ExistingDataBehavior,
  ) {}

  async begin(): Promise<void> {
    const { files, baseDir } = this;
    // If the folder is out of reach, making it tells why in terms of writing.
    const kind = await files.kindOf(baseDir).catch(() => undefined);
    if (kind === 'file') throw cannotWrite(baseDir, 'it is a file, not a folder');
    if (kind === undefined) await this.#makeWithParents(baseDir);
    if (this.behavior === 'error' && (await files.list(baseDir)).length > 0) {
      const expected = 'a new or empty folder, or existingDataBehavior overwrite_or_ignore or delete_matching';
      throw new MillraceError('io', `the folder ${baseDir} is not empty`, { expected });
    }
  }

  /** Opens a file below the base, and tells the path that it will have. */
  async create(folders: readonly string[], name: string): Promise<{ file: WritableFile; path: string }> {
    let folder = this.baseDir;
    for (const step of folders) folder = await this.#enter(folder, step);
    const hidden = this.#hiddenPath(folder, 'tmp');
    if (!this.#drafts.has(folder)) this.#drafts.set(folder, new Map());
    this.#drafts.get(folder)!.set(name, hidden);
    const handle = await this.files.create(hidden);
    this.#handles.add(handle);
    const close = async (): Promise<void> => {
      await handle.close();
      this.#handles.delete(handle);
    };
    return { file: { write: (bytes) => handle.write(bytes), close }, path: join(folder, name) };
  }

  /** Gives every file its name. Old files are only set aside, for `removeOldData`. */
  async commit(signal: AbortSignal): Promise<void> {
    const moves = [...this.#drafts].flatMap(([folder, drafts]) =>
      Array.from(drafts, ([name, from]) => ({ from, to: join(folder, name) })),
    );
    const displaced: Move[] = [];
    for (const [folder, drafts] of this.#drafts) await this.#findDisplaced(folder, drafts, displaced);
    // Nothing can fail after the last move, so it may replace its file in one step.
    for (const move of displaced.filter(({ from }) => from !== moves.at(-1)!.to)) {
      await this.#move(move, signal);
      this.#setAside.push(move);
    }
    for (const move of moves) {
      await this.#move(move, signal);
      this.#published.push(move.to);
    }
  }

  async removeOldData(): Promise<void> {
    const paths = [...this.#setAside.map(({ to }) => to), ...this.#oldFolders];
    const failures = await attemptAll(paths.map((path) => () => this.files.remove(path)));
    if (failures.length === 0) return;
    const reason = `the dataset is written, but old data remains under hidden names: ${messageOf(failures[0])}`;
    throw new MillraceError('io', reason, { cause: failures[0] });
  }

  /** Undoes everything, and gives the error to throw: `cause`, unless something could not be undone. */
  async discard(cause: unknown): Promise<unknown> {
    const { files } = this;
    await attemptAll(Array.from(this.#handles, (handle) => () => handle.close()));
    const drafts = [...this.#drafts.values()].flatMap((drafts) => [...drafts.values()]);
    const written = [...this.#published, ...drafts.slice(this.#published.length)];
    const unremoved = await attemptAll(written.map((path) => () => this.#removeIfThere(path)));
    const unrestored = await attemptAll(this.#setAside.map((move) => () => files.rename(move.to, move.from)));
    // Someone else may have put a file into a new folder, which then stays.
    await attemptAll(this.#newFolders.toReversed().map((path) => () => files.remove(path)));
    if (unrestored.length + unremoved.length === 0) return cause;
    const state = unrestored.length > 0 ? `old files remain as ${this.#prefix}*.old` : 'new files remain';
    const reason = `${messageOf(cause)}; undoing the write failed too, and ${state} in ${this.baseDir}`;
    return new MillraceError('io', `${reason}: ${messageOf(unrestored[0] ?? unremoved[0])}`, { cause });
  }

  /** A file that could not be created may be one that cannot be removed either. */
  async #removeIfThere(path: string): Promise<void> {
    try {
      await this.files.remove(path);
    } catch (error) {
      if (await this.files.kindOf(path).catch(() => undefined)) throw error;
    }
  }

  async #makeWithParents(folder: string): Promise<void> {
    const parent = /^(.*[^/\\:])[/\\]+[^/\\]+[/\\]*$/s.exec(folder)?.[1];
    // A parent that may not be looked at may not be made either.
    const isMissing = parent !== undefined && !(await this.files.kindOf(parent).catch(() => 'folder'));
    if (isMissing) await this.#makeWithParents(parent);
    if (await this.files.makeFolder(folder)) this.#newFolders.push(folder);
  }

  async #enter(parent: string, name: string): Promise<string> {
    const folder = join(parent, name);
    if (this.#knownFolders.has(folder)) return folder;
    if (await this.files.makeFolder(folder)) this.#newFolders.push(folder);
    else await this.#checkOldFolder(parent, name);
    this.#knownFolders.add(folder);
    return folder;
  }

  async #checkOldFolder(parent: string, name: string): Promise<void> {
    const folder = join(parent, name);
    const entries = await this.files.list(parent);
    const entry = entries.find((entry) => entry.name === name);
    if (!entry) throw cannotWrite(folder, 'the file system takes it for a folder whose name differs in letter case');
    if (entry.isLink && this.behavior === 'delete_matching') {
      throw cannotWrite(folder, 'it is a symbolic link, and data behind a link is never deleted');
    }
    // One listing serves for all the partitions that exist.
    for (const { name, kind, isLink } of entries) {
      if (kind === 'folder' && !isLink) this.#knownFolders.add(join(parent, name));
    }
  }

  async #findDisplaced(folder: string, drafts: ReadonlyMap<string, string>, displaced: Move[]): Promise<void> {
    for (const { name, kind, isLink } of await this.files.list(folder)) {
      const path = join(folder, name);
      const isFolder = kind === 'folder' && !isLink;
      if (drafts.has(name)) {
        if (isFolder) throw cannotWrite(path, 'a folder is in the way');
        if (this.behavior === 'error') throw cannotWrite(path, 'it appeared while the dataset was being written');
      } else if (this.behavior !== 'delete_matching' || name.startsWith(this.#prefix)) {
        continue;
      }
      if (isFolder) {
        await this.#findDisplaced(path, new Map(), displaced);
        this.#oldFolders.push(path);
      } else {
        displaced.push({ from: path, to: this.#hiddenPath(folder, `${name.slice(0, 64)}.old`) });
      }
    }
  }

  async #move({ from, to }: Move, signal: AbortSignal): Promise<void> {
    if (signal.aborted) throw cancelled(signal);
    await this.files.rename(from, to);
  }

  #hiddenPath(folder: string, ending: string): string {
    return join(folder, `${this.#prefix}${this.#hiddenNames++}.${ending}`);
  }
}

/** Takes every step, whatever fails, and gives the failures. */
async function attemptAll(steps: readonly (() => Promise<void>)[]): Promise<unknown[]> {
  const failures: unknown[] = [];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
  return failures;
}

function join(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

function cannotWrite(path: string, reason: string): MillraceError {
  return new MillraceError('io', `cannot write ${path}: ${reason}`);
}
