import { onAbort } from '../ir/on-abort.js';

/** The signal of work that several callers share. It aborts once each of them has aborted or left. */
export class SharedSignal {
  readonly #holders = new Set<{ readonly signal?: AbortSignal }>();
  #controller = new AbortController();

  /** A caller that comes after an abort begins a new signal. */
  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Counts a caller in, until the returned function is called. */
  hold(signal: AbortSignal | undefined): () => void {
    if (this.signal.aborted) this.#controller = new AbortController();
    const holder = { signal };
    const review = (): void => {
      const holders = [...this.#holders];
      if (holders.every((each) => each.signal?.aborted)) this.#controller.abort((holders[0] ?? holder).signal?.reason);
    };
    this.#holders.add(holder);
    const forget = onAbort(signal, review);
    review();
    return () => {
      forget();
      this.#holders.delete(holder);
      review();
    };
  }

  async during<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const release = this.hold(signal);
    try {
      return await work();
    } finally {
      release();
    }
  }
}
