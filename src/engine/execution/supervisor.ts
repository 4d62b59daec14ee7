import { MillraceError } from '../../ir/errors.js';
import { type Limits, overflowAsLimit, pastLimit } from '../../ir/limits.js';
import { whenAborted } from '../../ir/on-abort.js';

/** A timer fires at once if it is set for longer. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** The work that a connection has under way. It is held to the time limit, and closing stops it and waits for it. */
export class Supervisor {
  readonly #running = new Map<Promise<unknown>, AbortController>();
  /** This one, and those whose closing ends its work too. */
  readonly #chain: readonly Supervisor[];
  #isClosed = false;

  constructor(
    private readonly limits: Limits,
    parent?: Supervisor,
  ) {
    this.#chain = parent ? [...parent.#chain, this] : [this];
  }

  /** `spent` is the part of the time limit that earlier steps of the same query have used. */
  async run<T>(work: (signal: AbortSignal) => Promise<T>, outside?: AbortSignal, spent = 0): Promise<T> {
    this.refuseIfClosed();
    const controller = new AbortController();
    const forget = whenAborted(outside, () => controller.abort(outside!.reason));
    let late: MillraceError | undefined;
    const expire = (): void =>
      controller.abort((late = pastLimit('milliseconds', 'the query ran past its time limit', undefined, this.limits)));
    const left = this.limits.milliseconds - spent;
    const timer = left > LONGEST_TIMER ? undefined : setTimeout(expire, Math.max(left, 0));
    const running = (async () => work(controller.signal))();
    for (const each of this.#chain) each.#running.set(running, controller);
    try {
      return await running;
    } catch (error) {
      const isStopped = error instanceof MillraceError && error.code === 'cancelled';
      throw isStopped && late && controller.signal.reason === late ? late : overflowAsLimit(error);
    } finally {
      for (const each of this.#chain) each.#running.delete(running);
      clearTimeout(timer);
      forget();
    }
  }

  refuseIfClosed(): void {
    for (const each of this.#chain) if (each.#isClosed) throw each.#closedError();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const controller of this.#running.values()) controller.abort(this.#closedError());
    await Promise.allSettled(this.#running.keys());
  }

  #closedError(): MillraceError {
    return new MillraceError('cancelled', `the ${this.#chain.length > 1 ? 'connection' : 'engine'} is closed`);
  }
}
