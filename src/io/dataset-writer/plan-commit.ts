import { COMMIT_FLAG, type EntryName, parseEntry, parseRecord, parseUnrecordedEntry } from '../dataset/commit-names.js';
import { findRecord, unfinishedWrite } from '../dataset/commit-watch.js';
import { folderAbove, join } from '../dataset/paths.js';
import type { FolderEntry } from '../file-system.js';
import type { CommitRecord } from './commit-record.js';
import { cannotWrite, type Destination, isRealFolder } from './destination.js';
import type { FolderChange } from './folder-journal.js';
import { settleWrites } from './recover.js';

type Drafts = FolderChange['drafts'];

/** Finds the old files that a commit displaces, and refuses a commit that would harm others. */
export class CommitPlan {
  readonly changes: FolderChange[] = [];
  /** Old subfolders, innermost first, that are empty once the displaced files are gone. */
  readonly oldFolders: string[] = [];
  readonly #records = new Map<string, Awaited<ReturnType<typeof findRecord>>>();

  constructor(
    private readonly destination: Destination,
    private readonly record: CommitRecord,
  ) {}

  async add(folder: string, level: number, drafts: Drafts): Promise<void> {
    const { behavior } = this.destination;
    const displaced: string[] = [];
    const entries = await this.#settledEntries(folder, level);
    const hasFlag = entries.some(({ name }) => name === COMMIT_FLAG);
    const taken = await this.#takenNames(folder, entries, drafts);
    for (const listed of entries) {
      const { name } = listed;
      const path = join(folder, name);
      if (taken.has(name)) {
        if (isRealFolder(listed)) throw cannotWrite(path, 'a folder is in the way');
        if (behavior === 'error') throw cannotWrite(path, 'it appeared while the dataset was being written');
      } else if (!(await this.#goes(folder, level, name, drafts))) {
        continue;
      }
      if (!isRealFolder(listed)) displaced.push(name);
      else if (behavior === 'delete_matching') await this.#addOldFolder(path, level + 1);
    }
    if (drafts.size + displaced.length > 0) this.changes.push({ folder, level, hasFlag, drafts, displaced });
  }

  /** The listed names that new files take, also in another letter case where the file system ignores that. */
  async #takenNames(folder: string, entries: readonly FolderEntry[], drafts: Drafts): Promise<Set<string>> {
    const listed = new Set(entries.map(({ name }) => name));
    const byLowerCase = new Map(entries.map(({ name }) => [name.toLowerCase(), name]));
    const taken = new Set<string>();
    for (const name of drafts.keys()) {
      const other = byLowerCase.get(name.toLowerCase());
      if (listed.has(name)) taken.add(name);
      else if (other !== undefined && (await this.destination.files.kindOf(join(folder, name)))) taken.add(other);
    }
    return taken;
  }

  async #addOldFolder(folder: string, level: number): Promise<void> {
    await this.add(folder, level, new Map());
    this.oldFolders.push(folder);
  }

  /** For a name that no new file takes. */
  async #goes(folder: string, level: number, name: string, drafts: Drafts): Promise<boolean> {
    const entry = parseEntry(name);
    if (name === COMMIT_FLAG || parseRecord(name)) return false;
    if (entry && !(await this.#isStray(folder, level, entry))) return false;
    if (this.destination.behavior === 'delete_matching') return true;
    // A hidden file without a record may hold the only copy of old rows, so it goes only as those rows would.
    const stray = entry ?? parseUnrecordedEntry(name);
    return stray !== undefined && (stray.role === 'tmp' || drafts.has(stray.subject));
  }

  /** Whether its write has no record. An open commit of a dataset above the base is not ours to recover. */
  async #isStray(folder: string, level: number, entry: EntryName): Promise<boolean> {
    if (entry.id === this.record.name.id) return false;
    const found = this.#records.get(entry.id) ?? (await findRecord(folder, entry, this.destination.files));
    this.#records.set(entry.id, found);
    if (found === 'none' || (found === 'out of reach' && entry.level <= level)) return true;
    if (entry.role === 'tmp' || (found !== 'out of reach' && found.record.state === 'committed')) return false;
    throw unfinishedWrite(folder, found, 'write');
  }

  /** The listing, once the writes whose base lies between ours and the folder are out of the way. */
  async #settledEntries(folder: string, level: number): Promise<readonly FolderEntry[]> {
    const { destination, record } = this;
    await record.renew();
    const entries = await destination.files.list(folder);
    const levels = entries.flatMap(({ name }) => (parseRecord(name) ? 0 : (parseEntry(name)?.level ?? [])));
    const nested = new Set(levels.filter((each) => each < level));
    for (const each of nested) await settleWrites(destination, folderAbove(folder, each), record);
    if (nested.size === 0) return entries;
    return (await destination.files.kindOf(folder)) ? destination.files.list(folder) : [];
  }
}
