import { cancelled, MillraceError } from '../../ir/errors.js';
import { onAbort } from '../../ir/on-abort.js';
import type { Hold, Scheduler, Task, TaskOptions } from './scheduler.js';

export interface Nursery extends Scheduler {
  /** Closes `resource` once every task has ended, latest first, and returns it. */
  use<R extends AsyncDisposable | Disposable>(resource: R): R;
  /** Calls and awaits `cleanUp` once every task has ended, latest first. */
  defer(cleanUp: () => unknown): void;
}

export interface NurseryOptions {
  /** Cancels the nursery. */
  readonly signal?: AbortSignal;
}

/**
 * Runs `body` at once as the first task, and resolves with its value when no task or clean-up is left.
 * The first failure aborts the other tasks and, once they have ended, is the rejection.
 */
export function nursery<T>(body: (tasks: Nursery) => T | Promise<T>, options: NurseryOptions = {}): Promise<T> {
  return new Root().run(body, options.signal);
}

// Early Node 20 and some browsers lack the symbols; transpilers agree on these stand-ins.
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

const NAMES_SHOWN = 10;

class Root implements Nursery {
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #holds = new Set<Hold>();
  readonly #cleanUps: (() => unknown)[] = [];
  #phase: 'running' | 'closing' | 'ended' = 'running';
  #running = 0;
  #failure?: { readonly error: unknown };
  #wake?: () => void;

  async run<T>(body: (tasks: Nursery) => T | Promise<T>, outside: AbortSignal | undefined): Promise<T> {
    if (outside?.aborted) throw cancelled(outside);
    const cancel = (): void => this.#fail(cancelled(outside!));
    const forget = onAbort(outside, cancel);
    let value!: T | Promise<T>;
    this.spawn(() => (value = body(this)));
    await this.#runTasks();
    for (let cleanUp; (cleanUp = this.#cleanUps.pop());) {
      try {
        await cleanUp();
      } catch (error) {
        this.#fail(error);
      }
    }
    this.#phase = 'ended';
    forget();
    if (this.#failure) throw this.#failure.error;
    return value;
  }

  spawn(task: Task, options?: TaskOptions): void {
    this.#refuseAfterTasks();
    if (this.#failure) return;
    this.#running++;
    try {
      const result = task(this.signal);
      if (isThenable(result)) Promise.resolve(result).then(() => this.#succeeded(options), this.#failed);
      else this.#succeeded(options);
    } catch (error) {
      this.#failed(error);
    }
  }

  hold(hold: Hold): () => void {
    this.#refuseAfterTasks();
    if (!this.#failure) this.#holds.add(hold);
    return () => {
      this.#holds.delete(hold);
      this.#wakeIfIdle();
    };
  }

  use<R extends AsyncDisposable | Disposable>(resource: R): R {
    const methods: Partial<AsyncDisposable & Disposable> = resource;
    const close = methods[ASYNC_DISPOSE] ?? methods[DISPOSE];
    if (typeof close !== 'function') throw new TypeError('the resource has no Symbol.asyncDispose or Symbol.dispose');
    this.defer(() => close.call(resource));
    return resource;
  }

  defer(cleanUp: () => unknown): void {
    if (this.#phase === 'ended') throw new MillraceError('execution', 'cannot add a clean-up: the nursery has ended');
    this.#cleanUps.push(cleanUp);
  }

  async #runTasks(): Promise<void> {
    while (this.#running > 0 || this.#holds.size > 0) {
      const holds = this.#running > 0 ? undefined : [...this.#holds];
      if (holds === undefined || holds.some((hold) => hold.awaitsOutside?.())) {
        await new Promise<void>((resolve) => (this.#wake = resolve));
      } else {
        this.#unblock(holds);
      }
    }
    // In the same step as the test above, or a task could be spawned that nothing awaits.
    this.#phase = 'closing';
  }

  /** Closes one group at a time, because its finish callback may have work for the others. */
  #unblock(holds: readonly Hold[]): void {
    try {
      if (!holds.findLast((hold) => hold.close?.())) throw stalled(holds.flatMap((hold) => hold.waiting?.() ?? []));
    } catch (error) {
      this.#fail(error);
    }
  }

  #succeeded(options: TaskOptions | undefined): void {
    try {
      if (!this.#failure) options?.onSuccess?.();
    } catch (error) {
      this.#fail(error);
    }
    this.#running--;
    this.#wakeIfIdle();
  }

  readonly #failed = (error: unknown): void => {
    this.#fail(error);
    this.#running--;
    this.#wakeIfIdle();
  };

  #fail(error: unknown): void {
    if (this.#failure) return;
    this.#failure = { error };
    this.#controller.abort(error);
    for (const hold of this.#holds) hold.abort?.();
    this.#holds.clear();
    this.#wakeIfIdle();
  }

  #wakeIfIdle(): void {
    if (this.#running === 0) this.#wake?.();
  }

  #refuseAfterTasks(): void {
    if (this.#phase !== 'running') throw new MillraceError('execution', 'cannot add a task: the nursery has ended');
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | null | undefined)?.then === 'function';
}

function stalled(names: readonly string[]): MillraceError {
  const shown = names.slice(0, NAMES_SHOWN).join(', ');
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return new MillraceError('execution', `no progress is possible: no task is running, and these wait: ${shown}${more}`);
}
