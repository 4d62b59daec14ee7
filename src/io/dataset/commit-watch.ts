import { MillraceError } from '../../ir/errors.js';
import type { FileSystem, FolderEntry } from '../file-system.js';
import {
  COMMIT_FLAG,
  type EntryName,
  parseEntry,
  parseRecord,
  parseUnrecordedEntry,
  type RecordName,
} from './commit-names.js';
import { folderAbove, join, resolveWithSlashes } from './paths.js';

const BY_HAND =
  'each *.old file there renamed to the name that it holds, or deleted, and the other .millrace-* deleted';

/** Lists folders for one search, and refuses those that a write has left half changed. */
export class CommitWatch {
  /** Whether a write is or was at work in a folder that was listed. */
  sawWrite = false;
  readonly #committed = new Set<string>();

  constructor(private readonly files: FileSystem) {}

  async list(folder: string): Promise<readonly FolderEntry[]> {
    const entries = await this.files.list(folder);
    if (!(await this.#faultIn(folder, entries))) return entries;
    // The commit may have ended between the listing and the look for its record.
    const again = await this.files.list(folder);
    const fault = await this.#faultIn(folder, again);
    if (fault) throw fault;
    return again;
  }

  /** For a folder that is not listed. One that cannot be looked at passes. */
  async check(folder: string): Promise<void> {
    if (/^https?:/i.test(folder)) return;
    const isFlagged = await this.files
      .kindOf(join(folder, COMMIT_FLAG))
      .then((kind) => kind && this.files.kindOf(folder || '.'))
      .catch(() => undefined);
    if (isFlagged === 'folder') await this.list(folder || '.');
  }

  async #faultIn(folder: string, entries: readonly FolderEntry[]): Promise<MillraceError | undefined> {
    for (const { name } of entries) {
      if (!name.startsWith('.millrace-')) continue;
      const entry = parseEntry(name);
      if (entry || parseRecord(name)) this.sawWrite = true;
      if (parseUnrecordedEntry(name)?.role === 'old') return unrecorded(folder, name);
      if (!entry || entry.role === 'tmp' || this.#committed.has(entry.id)) continue;
      const found = await findRecord(folder, entry, this.files);
      if (found === 'none') return unrecorded(folder, name);
      if (found === 'out of reach' || found.record.state !== 'committed') return unfinishedWrite(folder, found);
      this.#committed.add(entry.id);
    }
    return undefined;
  }
}

export interface FoundRecord {
  readonly base: string;
  readonly record: RecordName;
}

/** The record of the write that an entry in `folder` belongs to. */
export async function findRecord(
  folder: string,
  { id, level }: EntryName,
  files: FileSystem,
): Promise<FoundRecord | 'none' | 'out of reach'> {
  let missing: 'none' | 'out of reach' = 'none';
  // The folder may have been reached through a link, or by a path that does not spell its parents.
  for (const spelling of [folder, await resolveWithSlashes(folder, files).catch(() => folder)]) {
    const base = folderAbove(spelling, level) || '.';
    const entries = await files.list(base).catch(() => void (missing = 'out of reach'));
    const record = entries?.map(({ name }) => parseRecord(name)).find((each) => each?.id === id);
    if (record) return { base, record };
  }
  return missing;
}

export function unfinishedWrite(folder: string, found: FoundRecord | 'out of reach', verb = 'read'): MillraceError {
  const base = found === 'out of reach' ? 'the dataset that holds it' : found.base;
  const reason = `cannot ${verb} ${folder}: a write to ${base} was interrupted in its commit, or is still committing`;
  const expected = `that write to end, or another write to ${base}, which first recovers the data`;
  return new MillraceError('io', reason, { expected });
}

function unrecorded(folder: string, name: string): MillraceError {
  const reason = `cannot read ${folder}: an interrupted write left no record of its commit, and rows may be hidden`;
  const expected = `a write that replaces the folder's files, or ${BY_HAND}`;
  return new MillraceError('io', reason, { found: JSON.stringify(name), expected });
}
