/**
 * Work that can be run with pauses or without. A bare `yield` is a place where it may pause, and `wait` is one where it
 * must.
 */
export type Steps<T> = Generator<Promise<unknown> | void, T, unknown>;

/** What `await` is to an async function. */
export function* wait<T>(value: T | Promise<T>): Steps<T> {
  return value instanceof Promise ? ((yield value) as T) : value;
}

/** Takes the steps without a pause. They must have nothing to wait for. */
export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (step.value) throw new TypeError('steps that wait cannot be taken at once');
  }
}
