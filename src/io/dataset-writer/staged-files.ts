import { messageOf, MillraceError } from '../../ir/errors.js';
import { parseRecord, spellEntry } from '../dataset/commit-names.js';
import { folderAbove, join } from '../dataset/paths.js';
import type { WritableFile } from '../file-system.js';
import { CommitRecord } from './commit-record.js';
import { attemptEach, cannotWrite, type Destination, forEach, isRealFolder, throwIfCancelled } from './destination.js';
import { FolderJournal } from './folder-journal.js';
import { CommitPlan } from './plan-commit.js';
import { awaitTurn, clearStrayDrafts, concludeWrite, removeIfEmpty, settleWrites } from './recover.js';

/** The current folder, or the root of a disk, a drive or a scheme. */
const ROOT = /^(\.|\/+|.*:\/*)$/s;

/**
 * The new files of one dataset. They have hidden names until `commit`, and until that has succeeded `discard`, or else
 * the next write, brings back what was there before. Each call must be awaited before the next.
 */
export class StagedFiles {
  readonly #record: CommitRecord;
  readonly #plan: CommitPlan;
  #stage: 'unrecorded' | 'recording' | 'recorded' = 'unrecorded';
  #draftCount = 0;
  readonly #knownFolders = new Set<string>();
  /** The base and its parents as far as they are new, and the new folders below it. Outermost first. */
  readonly #newBases: string[] = [];
  readonly #newFolders: string[] = [];
  /** The folders that hold partitions' folders. */
  readonly #parents = new Set<string>();
  readonly #handles = new Set<WritableFile>();
  /** By folder and final name, the hidden path. */
  readonly #drafts = new Map<string, Map<string, string>>();

  /** Every file lies `depth` folders below the base. */
  constructor(
    private readonly destination: Destination,
    private readonly depth: number,
  ) {
    this.#record = new CommitRecord(destination.files, destination.base, { depth });
    this.#plan = new CommitPlan(destination, this.#record);
  }

  async begin(): Promise<void> {
    const { destination } = this;
    const { files, base, behavior } = destination;
    // If the folder is out of reach, making it tells why in terms of writing.
    const kind = await files.kindOf(base).catch(() => undefined);
    if (kind === 'file') throw cannotWrite(base, 'it is a file, not a folder');
    if (kind === undefined) await this.#makeWithParents(base);
    const recovered = await settleWrites(destination, base, this.#record);
    if (behavior === 'error' && !(await clearStrayDrafts(destination))) {
      throw await this.#notEmpty(recovered.some(({ state }) => state === 'committed'));
    }
    this.#stage = 'recording';
    await this.#record.create();
    this.#stage = 'recorded';
  }

  /** Opens a file below the base, and tells the path that it will have. */
  async create(folders: readonly string[], name: string): Promise<{ file: WritableFile; path: string }> {
    let folder = this.destination.base;
    for (const step of folders) folder = await this.#enter(folder, step);
    const { id } = this.#record.name;
    const hidden = join(folder, spellEntry({ id, level: this.depth, subject: `${this.#draftCount++}`, role: 'tmp' }));
    const handle = await this.destination.files.create(hidden);
    if (!this.#drafts.has(folder)) this.#drafts.set(folder, new Map());
    this.#drafts.get(folder)!.set(name, hidden);
    this.#handles.add(handle);
    const close = async (): Promise<void> => {
      await handle.close();
      this.#handles.delete(handle);
    };
    return { file: { write: (bytes) => handle.write(bytes), close }, path: join(folder, name) };
  }

  /** Gives every file its name, for good. Old files are only set aside, for `clearUp`. */
  async commit(): Promise<void> {
    const { destination } = this;
    const { files } = destination;
    const record = this.#record;
    const proceed = (): void => throwIfCancelled(destination);
    const drafts = [...this.#drafts.values()].flatMap((drafts) => [...drafts.values()]);
    await forEach(destination, [...drafts, ...this.#parents], async (path) => (proceed(), files.sync?.(path)));
    await awaitTurn(destination, record);
    await record.sync();
    for (const [folder, drafts] of this.#drafts) await this.#plan.add(folder, this.depth, drafts);
    const swap = this.#soleReplacement();
    proceed();
    if (swap) return files.rename(swap.from, swap.to);
    await forEach(destination, this.#plan.changes, (change) =>
      new FolderJournal(files, record, change.folder).apply(change, proceed),
    );
    proceed();
    await record.become('committed');
    await record.sync();
  }

  /** Removes the old files and the record. */
  async clearUp(): Promise<void> {
    try {
      await concludeWrite(this.destination, this.#record, {
        folders: this.#touched,
        disposable: this.#plan.oldFolders,
      });
    } catch (cause) {
      const reason = 'the dataset is written, but old data remains under hidden names until the next write';
      throw new MillraceError('io', `${reason}: ${messageOf(cause)}`, { cause });
    } finally {
      this.#record.release();
    }
  }

  /** Undoes everything, and gives the error to throw: `cause`, unless there is more to say. */
  async discard(cause: unknown): Promise<unknown> {
    const { destination } = this;
    await attemptEach(destination, this.#handles, (handle) => handle.close()).catch(() => undefined);
    try {
      if (this.#stage === 'recorded' && !(await this.#record.exists())) return await this.#giveWay(cause);
      if (this.#stage !== 'unrecorded') await this.#undo();
      for (const folder of this.#newBases.toReversed()) await removeIfEmpty(destination, folder);
      return cause;
    } catch (error) {
      const { id, state } = this.#record.name;
      const movedOld = state === 'committing' && this.#plan.changes.some(({ displaced }) => displaced.length > 0);
      const left = movedOld ? `old files remain as .millrace-${id}.*.old` : 'new files remain';
      const reason = `${messageOf(cause)}; undoing the write failed too, and ${left} in ${destination.base}`;
      return new MillraceError('io', `${reason} until the next write: ${messageOf(error)}`, { cause });
    } finally {
      this.#record.release();
    }
  }

  get #touched(): string[] {
    return [...new Set([...this.#drafts.keys(), ...this.#plan.changes.map(({ folder }) => folder)])];
  }

  /** One file over one of the same name needs no journal, and no other program sees a moment without it. */
  #soleReplacement(): { from: string; to: string } | undefined {
    if (this.#plan.changes.length !== 1) return undefined;
    const [{ folder, drafts, displaced }] = this.#plan.changes;
    const from = drafts.size === 1 && displaced.length === 1 ? drafts.get(displaced[0]) : undefined;
    return from === undefined ? undefined : { from, to: join(folder, displaced[0]) };
  }

  async #undo(): Promise<void> {
    const record = this.#record;
    if (record.name.state === 'committed') {
      await record.become('committing');
      await record.sync();
    }
    // A record that could not be created may be one that cannot be removed either.
    if (this.#stage === 'recording' && !(await record.exists().catch(() => false))) return;
    await concludeWrite(this.destination, record, {
      folders: this.#touched,
      disposable: this.#newFolders.toReversed(),
    });
  }

  /** Another write has taken the record and undone what it found. What was drafted since is ours to remove. */
  async #giveWay(cause: unknown): Promise<MillraceError> {
    const { destination } = this;
    for (const folder of this.#drafts.keys()) {
      // The folder may be gone.
      await new FolderJournal(destination.files, this.#record, folder).removeDrafts().catch(() => undefined);
    }
    for (const folder of this.#newFolders.toReversed()) await removeIfEmpty(destination, folder);
    const reason = `cannot write ${destination.base}: the record of this write is gone, as when another write has undone it`;
    return new MillraceError('io', reason, { expected: 'writes to one folder from one machine at a time', cause });
  }

  async #notEmpty(wasCommitted: boolean): Promise<MillraceError> {
    const { files, base } = this.destination;
    const isBusy = (await files.list(base)).some(({ name }) => parseRecord(name));
    const found = isBusy ? 'a write that is running' : wasCommitted ? 'all files of an interrupted write' : undefined;
    const expected = 'a new or empty folder, or existingDataBehavior overwrite_or_ignore or delete_matching';
    return new MillraceError('io', `the folder ${base} is not empty`, { found, expected });
  }

  async #makeWithParents(folder: string): Promise<void> {
    const { files } = this.destination;
    const parent = folderAbove(folder, 1) || '.';
    // A parent that may not be looked at may not be made either.
    const isMissing = !ROOT.test(parent) && !(await files.kindOf(parent).catch(() => 'folder'));
    if (isMissing) await this.#makeWithParents(parent);
    if (await files.makeFolder(folder)) this.#newBases.push(folder);
    await files.sync?.(parent);
  }

  async #enter(parent: string, name: string): Promise<string> {
    const folder = join(parent, name);
    this.#parents.add(parent);
    if (this.#knownFolders.has(folder)) return folder;
    if (await this.destination.files.makeFolder(folder)) this.#newFolders.push(folder);
    else await this.#checkOldFolder(parent, name);
    this.#knownFolders.add(folder);
    return folder;
  }

  async #checkOldFolder(parent: string, name: string): Promise<void> {
    const folder = join(parent, name);
    const entries = await this.destination.files.list(parent);
    const entry = entries.find((entry) => entry.name === name);
    if (!entry) throw cannotWrite(folder, 'the file system takes it for a folder whose name differs in letter case');
    if (entry.isLink && this.destination.behavior === 'delete_matching') {
      throw cannotWrite(folder, 'it is a symbolic link, and data behind a link is never deleted');
    }
    // One listing serves for all the partitions that exist.
    for (const other of entries) if (isRealFolder(other)) this.#knownFolders.add(join(parent, other.name));
  }
}
