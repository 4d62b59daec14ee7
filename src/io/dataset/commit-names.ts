// All that a write records on disk is in the names of hidden files, since an engine that may only write can list files
// but not open them. A name holds no path, so it cannot lead out of its folder.

/** `writing` drafts, `committing` by renames that may have to be undone, or `committed` and clearing up. */
export type WriteState = 'writing' | 'committing' | 'committed';

/** The one file in the base folder that says how far a write has come. */
export interface RecordName {
  readonly id: string;
  /** How many partition folders lie between the base and the files. */
  readonly depth: number;
  /** Who works on it: the process, and the holder within that. */
  readonly process: string;
  readonly holder: string;
  /** Counts up to show that the holder is alive. */
  readonly beat: number;
  readonly state: WriteState;
}

/** A draft, an old file that is set aside, or an empty file which says that its subject did not exist before. */
export type EntryRole = 'tmp' | 'old' | 'added';

/** A write's hidden file, which lies beside the file that it is about. */
export interface EntryName {
  readonly id: string;
  /** How many folders below the record it lies. */
  readonly level: number;
  /** A draft's number, or a file's name. Empty for a folder that holds the entries whose names would be too long. */
  readonly subject: string;
  readonly role: EntryRole;
}

/** Lies in each folder that a commit changes, so that a scan of one file need not list the folder. */
export const COMMIT_FLAG = '.millrace-commit';

const RECORD = /^\.millrace-(\w+)\.(\d{1,3})\.([\w-]+)\.([\w-]+)\.(\d{1,9})\.(writing|committing|committed)$/;
const ENTRY = /^\.millrace-(\w+)\.(\d{1,3})\.(?!\.\.?\.\w+$)([^/]*)\.(tmp|old|added)$/s;
const UNRECORDED_ENTRY = /^\.millrace-\w+-\d+\.(?:tmp|(.+)\.old)$/s;

export function spellRecord({ id, depth, process, holder, beat, state }: RecordName): string {
  return `.millrace-${id}.${depth}.${process}.${holder}.${beat}.${state}`;
}

export function parseRecord(name: string): RecordName | undefined {
  const [, id, depth, process, holder, beat, state] = RECORD.exec(name) ?? [];
  const record = { id, depth: Number(depth), process, holder, beat: Number(beat), state: state as WriteState };
  return spellRecord(record) === name ? record : undefined;
}

export function spellEntry({ id, level, subject, role }: EntryName): string {
  return `.millrace-${id}.${level}.${subject}.${role}`;
}

export function parseEntry(name: string): EntryName | undefined {
  const [, id, level, subject, role] = ENTRY.exec(name) ?? [];
  return id === undefined ? undefined : { id, level: Number(level), subject, role: role as EntryRole };
}

/** A hidden file of version 0.1.0, which kept no record. */
export function parseUnrecordedEntry(name: string): Pick<EntryName, 'subject' | 'role'> | undefined {
  const match = UNRECORDED_ENTRY.exec(name);
  return match ? { subject: match[1] ?? '', role: match[1] === undefined ? 'tmp' : 'old' } : undefined;
}
