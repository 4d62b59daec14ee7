import { cancelled } from '../ir/errors.js';
import { onAbort } from '../ir/on-abort.js';

/** Holds back any number of tasks while it is shut. It starts open. */
export class Gate {
  readonly #waiters = new Set<() => void>();
  #shut = false;

  get isShut(): boolean {
    return this.#shut;
  }

  shut(): void {
    this.#shut = true;
  }

  open(): void {
    this.#shut = false;
    for (const wake of this.#waiters) wake();
  }

  /** Resolves once the gate has opened, and rejects as `cancelled` if `signal` aborts. */
  async pass(signal: AbortSignal): Promise<void> {
    if (this.#shut && !signal.aborted) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          this.#waiters.delete(wake);
          forget();
          resolve();
        };
        this.#waiters.add(wake);
        const forget = onAbort(signal, wake);
      });
    }
    if (signal.aborted) throw cancelled(signal);
  }
}
