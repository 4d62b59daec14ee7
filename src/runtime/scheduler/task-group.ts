import { MillraceError } from '../../ir/errors.js';
import type { Hold, Scheduler, Task, TaskOptions } from './scheduler.js';

export interface TaskGroup extends Scheduler {
  /** Lets the group finish. Until it does, tasks may still be added. */
  close(): void;
}

/**
 * Spawns `onFinish` on `scheduler` once the group is closed and all its tasks have succeeded.
 * A group left open is closed when the nursery runs out of tasks.
 */
export function taskGroup(scheduler: Scheduler, onFinish: Task): TaskGroup {
  return new CountingGroup(scheduler, onFinish);
}

class CountingGroup implements TaskGroup {
  readonly signal: AbortSignal;
  readonly #parent: Scheduler;
  readonly #onFinish: Task;
  readonly #release: () => void;
  /** Unfinished tasks and holds, and one more while the group is open. */
  #pending = 1;
  #open = true;

  constructor(parent: Scheduler, onFinish: Task) {
    this.signal = parent.signal;
    this.#parent = parent;
    this.#onFinish = onFinish;
    this.#release = parent.hold({
      close: () => {
        const wasOpen = this.#open;
        this.close();
        return wasOpen;
      },
    });
  }

  spawn(task: Task, options?: TaskOptions): void {
    const onSuccess = (): void => {
      options?.onSuccess?.();
      this.#leave();
    };
    this.#enter(() => this.#parent.spawn(task, { name: options?.name, cost: options?.cost, onSuccess }));
  }

  hold(hold: Hold): () => void {
    const release = this.#enter(() => this.#parent.hold(hold));
    let held = true;
    return () => {
      if (!held) return;
      held = false;
      this.#leave();
      release();
    };
  }

  close(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#leave();
  }

  #enter<T>(add: () => T): T {
    if (this.#pending === 0) throw new MillraceError('execution', 'cannot add a task: the group has finished');
    this.#pending++;
    try {
      return add();
    } catch (error) {
      this.#leave();
      throw error;
    }
  }

  #leave(): void {
    if (--this.#pending > 0 || this.signal.aborted) return;
    this.#parent.spawn(this.#onFinish);
    this.#release();
  }
}
