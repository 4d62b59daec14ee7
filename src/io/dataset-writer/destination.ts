import { cancelled, MillraceError } from '../../ir/errors.js';
import type { FolderEntry, WritableFileSystem } from '../file-system.js';
import type { ExistingDataBehavior } from './write-options.js';

/** Where and how a dataset is written. */
export interface Destination {
  readonly files: WritableFileSystem;
  /** The dataset's folder. */
  readonly base: string;
  readonly behavior: ExistingDataBehavior;
  /** How many files or folders are worked on at a time. */
  readonly concurrency: number;
  readonly signal: AbortSignal;
}

/** Starts nothing after a failure, and throws that once the steps under way have ended. */
export async function forEach<T>(
  { concurrency }: Destination,
  items: Iterable<T>,
  step: (item: T) => Promise<unknown>,
): Promise<void> {
  const waiting = [...items].reverse();
  const failures: unknown[] = [];
  const work = async (): Promise<void> => {
    while (waiting.length > 0 && failures.length === 0) {
      await step(waiting.pop()!).catch((error: unknown) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: concurrency }, work));
  if (failures.length > 0) throw failures[0];
}

/** Takes every step, whatever fails, and then throws the first failure. */
export async function attemptEach<T>(
  destination: Destination,
  items: Iterable<T>,
  step: (item: T) => Promise<unknown>,
): Promise<void> {
  const failures: unknown[] = [];
  await forEach(destination, items, (item) => step(item).catch((error: unknown) => failures.push(error)));
  if (failures.length > 0) throw failures[0];
}

export function throwIfCancelled({ signal }: Destination): void {
  if (signal.aborted) throw cancelled(signal);
}

export async function createEmpty(files: WritableFileSystem, path: string): Promise<void> {
  await (await files.create(path)).close();
}

export function isRealFolder({ kind, isLink }: FolderEntry): boolean {
  return kind === 'folder' && !isLink;
}

export function cannotWrite(path: string, reason: string, expected?: string): MillraceError {
  return new MillraceError('io', `cannot write ${path}: ${reason}`, { expected });
}
