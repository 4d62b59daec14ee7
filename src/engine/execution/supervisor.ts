import { MillraceError } from '../../ir/errors.js';
import { onAbort } from '../../ir/on-abort.js';

/** The work that an engine has under way, which closing it must stop and wait for. */
export class Supervisor {
  readonly #running = new Map<Promise<unknown>, AbortController>();
  #closed = false;

  async run<T>(work: (signal: AbortSignal) => Promise<T>, outside?: AbortSignal): Promise<T> {
    this.refuseIfClosed();
    const controller = new AbortController();
    const abort = (): void => controller.abort(outside?.reason);
    if (outside?.aborted) abort();
    const forget = onAbort(outside, abort);
    const running = work(controller.signal);
    this.#running.set(running, controller);
    try {
      return await running;
    } finally {
      this.#running.delete(running);
      forget();
    }
  }

  refuseIfClosed(): void {
    if (this.#closed) throw closedError();
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const controller of this.#running.values()) controller.abort(closedError());
    await Promise.allSettled(this.#running.keys());
  }
}

function closedError(): MillraceError {
  return new MillraceError('cancelled', 'the engine is closed');
}
