import type { Steps } from './steps.js';

/** So many small items take well under a millisecond. */
const ITEMS_PER_STEP = 256;

/** Whether a loop over small items should yield after the one at this index. */
export function endsStep(index: number): boolean {
  return index % ITEMS_PER_STEP === ITEMS_PER_STEP - 1;
}

/** `items.map`, with pauses in a long list. */
export function* mapSteps<T, U>(items: readonly T[], map: (item: T, index: number) => U): Steps<U[]> {
  const results: U[] = [];
  for (let i = 0; i < items.length; i++) {
    results.push(map(items[i], i));
    if (endsStep(i)) yield;
  }
  return results;
}

/** `items.forEach`, with pauses in a long list. */
export function* forEachSteps<T>(items: readonly T[], visit: (item: T, index: number) => unknown): Steps<void> {
  for (let i = 0; i < items.length; i++) {
    visit(items[i], i);
    if (endsStep(i)) yield;
  }
}
