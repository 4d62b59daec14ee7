const SLICE_MILLISECONDS = 10;

let sliceStart = 0;

/** Whether this thread has computed for long enough that its event loop should get a turn. */
export function sliceIsOver(): boolean {
  return performance.now() - sliceStart > SLICE_MILLISECONDS;
}

/** Lets timers, I/O and messages run, among them any that cancel the work. */
export async function yieldToEventLoop(): Promise<void> {
  await new Promise((resolve) => (typeof setImmediate === 'function' ? setImmediate(resolve) : setTimeout(resolve)));
  sliceStart = performance.now();
}
