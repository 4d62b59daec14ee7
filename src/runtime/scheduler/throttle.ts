import { cancelled } from '../../ir/errors.js';
import type { Hold, Scheduler, Task, TaskOptions } from './scheduler.js';

export interface Throttle extends Scheduler {
  /** Holds back every task that has not started. */
  pause(): void;
  resume(): void;
  /** Resolves once no task is queued and some budget is free. Rejects on abort. */
  vacancy(): Promise<void>;
}

export interface ThrottleOptions {
  /**
   * Who may end a pause. With `anyone`, the default, an idle nursery waits for `resume`. With `tasks`, an idle
   * nursery can make no progress, and fails with the names of the waiting tasks.
   */
  readonly resumedBy?: 'anyone' | 'tasks';
}

/** Limits the total cost of running tasks. The rest wait in order; one that exceeds the whole budget runs alone. */
export function throttle(scheduler: Scheduler, budget: number, options: ThrottleOptions = {}): Throttle {
  if (!(budget > 0)) throw new RangeError(`a throttle's budget must be above 0, not ${budget}`);
  return new QueueingThrottle(scheduler, budget, options.resumedBy !== 'tasks');
}

interface Entry {
  readonly task: Task;
  readonly options: TaskOptions | undefined;
  readonly cost: number;
  next?: Entry;
}

class QueueingThrottle implements Throttle {
  readonly signal: AbortSignal;
  readonly #parent: Scheduler;
  readonly #budget: number;
  readonly #resumedFromOutside: boolean;
  #first?: Entry;
  #last?: Entry;
  #watchers: { resolve(): void; reject(error: unknown): void }[] = [];
  #running = 0;
  #used = 0;
  #paused = false;
  #draining = false;
  /** Set while anything is queued or watching. */
  #release?: () => void;

  constructor(parent: Scheduler, budget: number, resumedFromOutside: boolean) {
    this.signal = parent.signal;
    this.#parent = parent;
    this.#budget = budget;
    this.#resumedFromOutside = resumedFromOutside;
  }

  spawn(task: Task, options?: TaskOptions): void {
    const cost = options?.cost ?? 1;
    if (!(cost >= 0 && cost < Infinity))
      throw new RangeError(`a task's cost must be finite and 0 or more, not ${cost}`);
    if (this.signal.aborted) return this.#parent.spawn(task, options);
    const entry: Entry = { task, options, cost };
    if (!this.#first && this.#admits(cost)) return this.#start(entry);
    this.#holdParent();
    if (this.#last) this.#last.next = entry;
    else this.#first = entry;
    this.#last = entry;
  }

  hold(hold: Hold): () => void {
    return this.#parent.hold(hold);
  }

  pause(): void {
    this.#paused = true;
  }

  resume(): void {
    if (!this.#paused) return;
    this.#paused = false;
    // Renewing the hold makes an idle nursery look again, even if no task gets to run.
    const release = this.#release;
    this.#release = undefined;
    if (release) this.#holdParent();
    release?.();
    this.#drain();
  }

  vacancy(): Promise<void> {
    if (this.signal.aborted) return Promise.reject(cancelled(this.signal));
    if (this.#isVacant()) return Promise.resolve();
    this.#holdParent();
    return new Promise((resolve, reject) => this.#watchers.push({ resolve, reject }));
  }

  #admits(cost: number): boolean {
    return !this.#paused && (this.#running === 0 || this.#used + cost <= this.#budget);
  }

  #isVacant(): boolean {
    return !this.#first && this.#used < this.#budget;
  }

  #start({ task, options, cost }: Entry): void {
    this.#running++;
    this.#used += cost;
    const onSuccess = (): void => {
      this.#refund(cost);
      options?.onSuccess?.();
      this.#drain();
    };
    try {
      this.#parent.spawn(task, { name: options?.name, cost, onSuccess });
    } catch (error) {
      this.#refund(cost);
      throw error;
    }
  }

  #refund(cost: number): void {
    // Fractional costs would otherwise leave a rounding error behind.
    this.#used = --this.#running === 0 ? 0 : this.#used - cost;
  }

  #drain(): void {
    // A synchronous task ends inside this loop. Without the guard a long queue of them would overflow the stack.
    if (this.#draining) return;
    this.#draining = true;
    for (let entry; (entry = this.#first) && this.#admits(entry.cost) && !this.signal.aborted;) {
      this.#first = entry.next;
      if (!this.#first) this.#last = undefined;
      this.#start(entry);
    }
    this.#draining = false;
    if (!this.#release || this.signal.aborted) return;
    if (this.#isVacant()) for (const watcher of this.#watchers.splice(0)) watcher.resolve();
    if (this.#first || this.#watchers.length > 0) return;
    const release = this.#release;
    this.#release = undefined;
    release();
  }

  #holdParent(): void {
    this.#release ??= this.#parent.hold({
      waiting: () => this.#queuedNames(),
      awaitsOutside: () => this.#paused && this.#resumedFromOutside,
      abort: () => {
        this.#first = this.#last = this.#release = undefined;
        for (const watcher of this.#watchers.splice(0)) watcher.reject(cancelled(this.signal));
      },
    });
  }

  #queuedNames(): string[] {
    const names: string[] = [];
    for (let entry = this.#first; entry; entry = entry.next) {
      names.push(entry.options?.name ?? (entry.task.name || 'an unnamed task'));
    }
    return names;
  }
}
