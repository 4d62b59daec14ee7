import { MillraceError } from '../../ir/errors.js';

/** The index of the lock's word in a query's memory. */
const LOCK = 16;
const [FREE, HELD, ABANDONED] = [0, 1, 2];

/**
 * A few seconds of trying. A thread that spins cannot hear that the holder has died, so it must give up by itself.
 * Tries are counted in place of time, which also passes while the process is suspended.
 */
const MOST_TRIES = 2 ** 28;

/** Says whether it took the lock. It spins: the lock is held briefly, and a browser's main thread may not wait. */
export function lockHeap(words: Uint32Array, mostTries = MOST_TRIES): boolean {
  for (let tries = 0; tries < mostTries; tries++) {
    const found = Atomics.compareExchange(words, LOCK, FREE, HELD);
    if (found !== HELD) return found === FREE;
  }
  Atomics.store(words, LOCK, ABANDONED);
  return false;
}

export function unlockHeap(words: Uint32Array): void {
  Atomics.compareExchange(words, LOCK, HELD, FREE);
}

/** Gives up a query's allocator, which a thread may have left half changed. No one gets the lock until a reset. */
export function abandonHeap({ buffer }: WebAssembly.Memory): void {
  Atomics.store(new Uint32Array(buffer, 0, LOCK + 1), LOCK, ABANDONED);
}

export function heapAbandoned(): MillraceError {
  return new MillraceError('execution', 'a worker thread died while it worked on this query');
}
