import { type RecordName, spellRecord, type WriteState } from '../dataset/commit-names.js';
import { join } from '../dataset/paths.js';
import type { WritableFileSystem } from '../file-system.js';
import { createEmpty } from './destination.js';

/** A record that does not change for this long in a commit is taken over. */
export const LEASE_MS = 15_000;
const BEAT_MS = 2_000;

/** Tells this copy of the module from those in the process's other threads. */
const INSTANCE = randomName();
/**
 * The records that this thread holds. They are locks on folders that any engine may write to, so all engines share
 * them: the process alone would not tell one engine's running write from the remains of another's failed one.
 */
const activeHolders = new Set<string>();
let holderCount = 0;

/** Whether someone still works on the write, or undefined where that cannot be told. */
export async function isHeld({ process, holder }: RecordName, files: WritableFileSystem): Promise<boolean | undefined> {
  return holder.startsWith(`${INSTANCE}-`) ? activeHolders.has(holder) : files.processes?.isRunning(process);
}

/**
 * A write's record, in the hands of the write itself or of the one that recovers it. Each change is a rename, so a
 * holder from whom the record was taken fails at its next change.
 */
export class CommitRecord {
  readonly #holder = `${INSTANCE}-${holderCount++}`;
  #name: RecordName;
  #changedAt = Date.now();
  #beating: Promise<void> | undefined;

  /** With `found`, it stands for another's record, for `takeOver`. */
  constructor(
    private readonly files: WritableFileSystem,
    readonly base: string,
    found: RecordName | Pick<RecordName, 'depth'>,
  ) {
    this.#name = { id: randomName(), process: '', holder: this.#holder, beat: 0, state: 'writing', ...found };
  }

  get name(): RecordName {
    return this.#name;
  }

  get #path(): string {
    return join(this.base, spellRecord(this.#name));
  }

  async create(): Promise<void> {
    activeHolders.add(this.#holder);
    this.#name = { ...this.#name, process: await this.#process() };
    await createEmpty(this.files, this.#path);
    await this.files.sync?.(this.#path);
    await this.sync();
  }

  async takeOver(): Promise<void> {
    activeHolders.add(this.#holder);
    await this.#change({ process: await this.#process(), holder: this.#holder, beat: 0 });
  }

  become(state: WriteState): Promise<void> {
    return this.#change({ state });
  }

  /** Comes before each step of a commit. It shows others that the holder is alive, and stops one that was too slow. */
  async renew(): Promise<void> {
    if (this.#name.state === 'writing' || Math.abs(Date.now() - this.#changedAt) < BEAT_MS) return;
    await (this.#beating ??= this.#change({ beat: this.#name.beat + 1 }).finally(() => (this.#beating = undefined)));
  }

  async sync(): Promise<void> {
    await this.files.sync?.(this.base);
  }

  async exists(): Promise<boolean> {
    return (await this.files.kindOf(this.#path)) !== undefined;
  }

  remove(): Promise<void> {
    return this.files.remove(this.#path);
  }

  /** Leaves what remains to the next write. */
  release(): void {
    activeHolders.delete(this.#holder);
  }

  async #process(): Promise<string> {
    return this.files.processes?.current() ?? 'page';
  }

  async #change(change: Partial<RecordName>): Promise<void> {
    const name = { ...this.#name, ...change };
    await this.files.rename(this.#path, join(this.base, spellRecord(name)));
    this.#name = name;
    this.#changedAt = Date.now();
  }
}

function randomName(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}
