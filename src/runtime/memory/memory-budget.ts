import { MillraceError } from '../../ir/errors.js';

const REASON = 'the query needs more working memory than it may have';
const UNIT_BYTES = 1024;

/** Every query may have this much, whatever the others hold, so that one that only streams always runs. */
export const GUARANTEED_BYTES = 2 ** 23;

/** What is left of an engine's memory limit, in kilobytes, in one word that all its threads and queries share. */
export type MemoryBudget = Int32Array;

export function newBudget(bytes: number, isShared: boolean): MemoryBudget {
  return new Int32Array(isShared ? new SharedArrayBuffer(4) : new ArrayBuffer(4)).fill(
    Math.min(bytes / UNIT_BYTES, 2 ** 31 - 1),
  );
}

/** Accounts for a query's memory going from `before` to `after` bytes, unless the budget lacks that much. */
export function resize(budget: MemoryBudget, before: number, after: number): boolean {
  const units = Math.ceil(after / UNIT_BYTES) - Math.ceil(before / UNIT_BYTES);
  if (Atomics.sub(budget, 0, units) >= units || units <= 0 || after <= GUARANTEED_BYTES) return true;
  Atomics.add(budget, 0, units);
  return false;
}

export function outOfMemory(): MillraceError {
  return new MillraceError('limit', REASON, { expected: 'a higher memoryLimit, or a plan that can spill' });
}

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof MillraceError && error.reason === REASON;
}
