import { messageOf, MillraceError } from '../../ir/errors.js';
import {
  COMMIT_FLAG,
  parseEntry,
  parseRecord,
  parseUnrecordedEntry,
  type RecordName,
  spellRecord,
} from '../dataset/commit-names.js';
import { folderAbove, join } from '../dataset/paths.js';
import type { FolderEntry } from '../file-system.js';
import { CommitRecord, isHeld, LEASE_MS } from './commit-record.js';
import { attemptEach, cannotWrite, type Destination, forEach, isRealFolder, throwIfCancelled } from './destination.js';
import { FolderJournal } from './folder-journal.js';

const MOST_PAUSE_MS = 50;

/** The folders that a write may have changed. */
export interface Traces {
  readonly folders: readonly string[];
  /** Those to remove if they end up empty, innermost first. */
  readonly disposable: readonly string[];
}

/**
 * Recovers the interrupted writes whose records lie in `base`, and waits for the commits of live ones. `own` is left
 * out. Gives the records that were recovered.
 */
export async function settleWrites(destination: Destination, base: string, own: CommitRecord): Promise<RecordName[]> {
  const recovered: RecordName[] = [];
  const firstSeen = new Map<string, number>();
  for (;;) {
    throwIfCancelled(destination);
    let isSettled = true;
    for (const found of await otherRecords(destination, base, own)) {
      const held = await isHeld(found, destination.files);
      if (held && found.state === 'writing') continue;
      const name = spellRecord(found);
      if (!firstSeen.has(name)) firstSeen.set(name, performance.now());
      // A write that has only drafts learns of their loss before it changes anything. A commit gets time to show life.
      const isOver = held === false || found.state === 'writing' || performance.now() - firstSeen.get(name)! > LEASE_MS;
      if (isOver && (await recover(destination, new CommitRecord(destination.files, base, found))))
        recovered.push(found);
      else isSettled = false;
    }
    if (isSettled) return recovered;
    await own.renew();
    await pause();
  }
}

/** Makes `own` the only record in its folder that is past writing. */
export async function awaitTurn(destination: Destination, own: CommitRecord): Promise<void> {
  for (;;) {
    await settleWrites(destination, own.base, own);
    await own.become('committing');
    // Each announces itself before it looks, so of two that start together at least one sees the other.
    if ((await otherRecords(destination, own.base, own)).every(({ state }) => state === 'writing')) return;
    await own.become('writing');
    await pause();
  }
}

/** Finishes a write that is committed and undoes any other. The record goes last. */
export async function concludeWrite(destination: Destination, record: CommitRecord, traces: Traces): Promise<void> {
  const { files } = destination;
  await attemptEach(destination, traces.folders, (folder) => concludeFolder(destination, record, folder));
  const parents = new Set<string>();
  for (const folder of traces.disposable) {
    await record.renew();
    // Someone else may have put a file into it, and then it stays.
    if (!(await removeIfEmpty(destination, folder))) continue;
    parents.delete(folder);
    parents.add(folderAbove(folder, 1) || '.');
  }
  await forEach(destination, parents, async (folder) => files.sync?.(folder));
  await record.remove();
}

export async function removeIfEmpty({ files }: Destination, folder: string): Promise<boolean> {
  try {
    if ((await files.list(folder)).length > 0) return false;
    await files.remove(folder);
    return true;
  } catch {
    return false;
  }
}

/** Empties the base if it holds nothing but drafts that have no record, and their folders. Tells whether it is empty. */
export async function clearStrayDrafts({ files, base }: Destination): Promise<boolean> {
  const paths: string[] = [];
  let drafts = 0;
  const holdsOnlyDrafts = async (folder: string, level: number): Promise<boolean> => {
    for (const listed of await files.list(folder)) {
      const path = join(folder, listed.name);
      const entry = parseEntry(listed.name);
      // A draft of a deeper level has its record above the base.
      if ((entry?.level === level ? entry : parseUnrecordedEntry(listed.name))?.role === 'tmp') drafts++;
      else if (!isRealFolder(listed) || !(await holdsOnlyDrafts(path, level + 1))) return false;
      paths.push(path);
    }
    return true;
  };
  if (!(await holdsOnlyDrafts(base, 0)) || (drafts === 0 && paths.length > 0)) return false;
  for (const path of paths) await files.remove(path);
  return true;
}

/** False if another write took the record first. */
async function recover(destination: Destination, record: CommitRecord): Promise<boolean> {
  try {
    try {
      await record.takeOver();
    } catch (error) {
      if (await record.exists()) throw error;
      return false;
    }
    // The state that is acted on must be the one that a power cut leaves.
    await record.sync();
    const { linked, ...traces } = await findTraces(destination, record);
    // One at a time, as two links may lead to one folder.
    for (const folder of linked) await concludeFolder(destination, record, folder);
    await concludeWrite(destination, record, traces);
    return true;
  } catch (cause) {
    throw new MillraceError('io', `cannot recover an interrupted write to ${record.base}: ${messageOf(cause)}`, {
      cause,
    });
  } finally {
    record.release();
  }
}

async function findTraces(destination: Destination, record: CommitRecord): Promise<Traces & { linked: string[] }> {
  const { id, depth } = record.name;
  const [folders, disposable, linked]: string[][] = [[], [], []];
  /** Tells whether the write has files in or below the folder. */
  const visit = async (folder: string, level: number, isLinked: boolean, isPartition: boolean): Promise<boolean> => {
    await record.renew();
    const entries = await listIfAllowed(destination, folder, isLinked);
    if (!entries) return false;
    const others = entries.filter(({ name }) => parseEntry(name)?.id !== id);
    let isTouched = others.length < entries.length;
    if (isLinked && isTouched && destination.behavior !== 'overwrite_or_ignore') {
      const reason = 'it lies behind a symbolic link, and data behind a link is never deleted';
      throw cannotWrite(folder, reason, 'existingDataBehavior overwrite_or_ignore');
    }
    if (isLinked ? isTouched : isTouched || isPartition || entries.some(({ name }) => name === COMMIT_FLAG)) {
      (isLinked ? linked : folders).push(folder);
    }
    for (const { name, kind, isLink = false } of others) {
      // Only a partition's folder is ever written to through a link.
      const mayBePartition = isPartition && level < depth && !name.startsWith('.');
      if (kind !== 'folder' || ((isLink || isLinked) && !mayBePartition)) continue;
      if (await visit(join(folder, name), level + 1, isLinked || isLink, mayBePartition)) isTouched = true;
    }
    if (level > 0 && !isLinked && (isPartition || isTouched)) disposable.push(folder);
    return isTouched;
  };
  await visit(record.base, 0, false, true);
  return { folders, disposable, linked };
}

/** A folder that may not be read, such as `lost+found`, was not written to. */
async function listIfAllowed(
  { files }: Destination,
  folder: string,
  isLinked: boolean,
): Promise<readonly FolderEntry[] | undefined> {
  try {
    return await files.list(folder);
  } catch (error) {
    const { code } = ((error as Error).cause ?? {}) as { code?: string };
    if (code === 'EACCES' || code === 'EPERM' || (isLinked && code === undefined)) return undefined;
    throw error;
  }
}

function concludeFolder({ files }: Destination, record: CommitRecord, folder: string): Promise<void> {
  const journal = new FolderJournal(files, record, folder);
  return record.name.state === 'committed' ? journal.finish() : journal.undo();
}

async function otherRecords({ files }: Destination, base: string, own: CommitRecord): Promise<RecordName[]> {
  const records = (await files.list(base)).flatMap(({ name, kind }) => (kind === 'file' && parseRecord(name)) || []);
  return records.filter(({ id }) => id !== own.name.id);
}

/** Of random length, so that writes that collided part. */
function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.random() * MOST_PAUSE_MS));
}
