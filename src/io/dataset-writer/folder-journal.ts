import { COMMIT_FLAG, type EntryRole, parseEntry, spellEntry } from '../dataset/commit-names.js';
import { join } from '../dataset/paths.js';
import type { WritableFileSystem } from '../file-system.js';
import type { CommitRecord } from './commit-record.js';
import { createEmpty, isRealFolder } from './destination.js';

/** The longest name that common file systems take, in bytes. */
const NAME_MAX = 255;

/** What a commit does in one folder. */
export interface FolderChange {
  readonly folder: string;
  readonly level: number;
  readonly hasFlag: boolean;
  /** By final name, the draft's path. */
  readonly drafts: ReadonlyMap<string, string>;
  /** The names of the old files that go. */
  readonly displaced: readonly string[];
}

interface Entry {
  readonly role: EntryRole;
  readonly path: string;
  /** The path of the file that it is about. */
  readonly subject: string;
}

/**
 * One write's hidden files in one folder. From the first change that a scan could see until the write is committed or
 * undone, an `old` or `added` entry lies in the folder, also after a power cut: each step is synced before the steps
 * that rely on it. `undo` and `finish` go by the listing alone, and may be repeated after being cut short.
 */
export class FolderJournal {
  constructor(
    private readonly files: WritableFileSystem,
    private readonly record: CommitRecord,
    private readonly folder: string,
  ) {}

  /** `proceed` comes before each step, and may throw. */
  async apply({ level, hasFlag, drafts, displaced }: FolderChange, proceed: () => void): Promise<void> {
    const { files, folder } = this;
    const holders = new Set<string>();
    const entryPath = async (subject: string, role: EntryRole): Promise<string> => {
      const entry = { id: this.record.name.id, level, subject, role };
      if (new TextEncoder().encode(spellEntry(entry)).length <= NAME_MAX) return join(folder, spellEntry(entry));
      const holder = join(folder, spellEntry({ ...entry, subject: '' }));
      if (await files.makeFolder(holder)) await files.sync?.(folder);
      holders.add(holder);
      return join(holder, subject);
    };
    const phase = async <T>(items: readonly T[], step: (item: T) => Promise<void>): Promise<void> => {
      await this.#each(items, (item) => (proceed(), step(item)));
      if (items.length > 0) await this.#sync([...holders]);
    };

    if (!hasFlag) await createEmpty(files, join(folder, COMMIT_FLAG));
    // A file that is only added is first seen after the sync of its entry, which covers the flag too.
    if (displaced.length > 0) await files.sync?.(folder);
    await phase(displaced, async (name) => files.rename(join(folder, name), await entryPath(name, 'old')));
    const replaced = new Set(displaced);
    const added = [...drafts.keys()].filter((name) => !replaced.has(name));
    await phase(added, async (name) => createEmpty(files, await entryPath(name, 'added')));
    await phase([...drafts], ([name, draft]) => files.rename(draft, join(folder, name)));
  }

  /** Brings back the old files, and removes the new. */
  async undo(): Promise<void> {
    const { files } = this;
    const { entries, rest } = await this.#read();
    const [drafts, added, old] = ['tmp', 'added', 'old'].map((role) => entries.filter((each) => each.role === role));
    await this.#each(drafts, ({ path }) => files.remove(path));
    await this.#each(added, ({ subject }) => files.remove(subject));
    if (added.length > 0) await this.#sync();
    await this.#each(added, ({ path }) => files.remove(path));
    // Where letter case is ignored, an old file may come back to the name of one that was added.
    if (added.length > 0 && old.length > 0) await this.#sync(rest.holders);
    await this.#each(old, ({ path, subject }) => files.rename(path, subject));
    await this.#close(rest, true);
  }

  /** Removes the old files of a write that is committed. */
  async finish(): Promise<void> {
    const { entries, rest } = await this.#read();
    await this.#each(entries, ({ path }) => this.files.remove(path));
    await this.#close(rest, false);
  }

  /** For a write whose record is gone, and which may therefore change nothing else. */
  async removeDrafts(): Promise<void> {
    for (const { role, path } of (await this.#read()).entries) if (role === 'tmp') await this.files.remove(path);
  }

  async #close({ holders, hasFlag }: Rest, isUndone: boolean): Promise<void> {
    // Scans of single files rely on the flag until the old files are back.
    if (isUndone && hasFlag) await this.#sync(holders);
    for (const holder of holders) await this.files.remove(holder);
    if (hasFlag) await this.files.remove(join(this.folder, COMMIT_FLAG));
    // Even with no entry: a write that was killed may have removed them without a sync.
    await this.#sync();
  }

  async #read(): Promise<{ entries: Entry[]; rest: Rest }> {
    const { files, folder } = this;
    const entries: Entry[] = [];
    const holders: string[] = [];
    let [hasFlag, isShared] = [false, false];
    for (const listed of await files.list(folder)) {
      hasFlag ||= listed.name === COMMIT_FLAG;
      const entry = parseEntry(listed.name);
      if (!entry) continue;
      const { role, subject } = entry;
      const path = join(folder, listed.name);
      if (entry.id !== this.record.name.id) {
        isShared ||= role !== 'tmp';
      } else if (subject !== '') {
        entries.push({ role, path, subject: join(folder, subject) });
      } else {
        holders.push(path);
        const held = isRealFolder(listed) ? await files.list(path) : [];
        for (const { name } of held) entries.push({ role, path: join(path, name), subject: join(folder, name) });
      }
    }
    return { entries, rest: { holders, hasFlag: hasFlag && !isShared && this.record.name.state !== 'writing' } };
  }

  async #each<T>(items: readonly T[], step: (item: T) => Promise<void>): Promise<void> {
    for (const item of items) {
      await this.record.renew();
      await step(item);
    }
  }

  async #sync(holders: readonly string[] = []): Promise<void> {
    await this.record.renew();
    for (const path of [this.folder, ...holders]) await this.files.sync?.(path);
  }
}

/** What goes once the entries are gone. */
interface Rest {
  /** The folders of entries with long names. */
  readonly holders: readonly string[];
  /** False too where the flag is another commit's. */
  readonly hasFlag: boolean;
}
