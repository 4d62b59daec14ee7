/** More than V8 lets buffers grow before it starts a collection. */
const PROMPTING_BYTES = 2 ** 27;
/** A collection that is already under way has found the memory in use, so a second one follows. */
const DELAYS = [0, 250];

/**
 * For a thread that has let go of a shared memory. The memory is freed only once every thread has collected its handle,
 * and V8 does not count its size, so a quiet thread would keep it for good. An untouched buffer is counted, and costs no
 * page.
 */
export function promptCollection(): void {
  // Only Node's timers have `unref`.
  for (const delay of DELAYS) setTimeout(weighOnCollector, delay).unref?.();
}

function weighOnCollector(): void {
  try {
    new ArrayBuffer(PROMPTING_BYTES);
  } catch {
    // V8 has collected all that it can before it refuses.
  }
}
