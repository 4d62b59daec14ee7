export const SLICE_MILLISECONDS = 10;

let sliceStart = 0;

/** Whether this thread has computed for long enough that its event loop should get a turn. */
export function sliceIsOver(): boolean {
  return performance.now() - sliceStart > SLICE_MILLISECONDS;
}

/** Lets timers, I/O and messages run, among them any that cancel the work. */
export async function yieldToEventLoop(): Promise<void> {
  await new Promise<void>(typeof setImmediate === 'function' ? (resolve) => setImmediate(resolve) : afterMessage);
  sliceStart = performance.now();
}

/** A browser would hold a timer back for 4 ms, and for a second or more in a hidden tab. */
function afterMessage(resolve: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (): void => {
    port1.close();
    resolve();
  };
  port2.postMessage(undefined);
}
