import { endsStep } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';

/** Small enough for a step of a few milliseconds. A pause passes through every open generator, so it is not free. */
const STRIDE = 256;

/** Spaces out the pauses of one walk by counting its work, in nodes or items. */
export class Pace {
  #work = 0;

  /** Counts some work, and tells whether to pause. */
  isDue(work = 1): boolean {
    this.#work += work;
    if (this.#work < STRIDE) return false;
    this.#work = 0;
    return true;
  }
}

/** `mapSteps` for work that is itself in steps. */
export function* collectSteps<T, U>(items: readonly T[], each: (item: T, index: number) => Steps<U>): Steps<U[]> {
  const results: U[] = [];
  for (let i = 0; i < items.length; i++) {
    results.push(yield* each(items[i], i));
    if (endsStep(i)) yield;
  }
  return results;
}

/** Tells a handler that works in steps from one that has its result already. */
export function isSteps<T>(result: T | Steps<T>): result is Steps<T> {
  return typeof result === 'object' && result !== null && 'next' in result;
}

/** What `then` is to a promise. It lets a callback be an arrow: V8 is slow to start a generator that is a new closure. */
export function* andThen<T, U>(steps: Steps<T>, next: (result: T) => U): Steps<U> {
  return next(yield* steps);
}
