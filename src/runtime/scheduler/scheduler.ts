/** A unit of work. It should stop soon after `signal` aborts. */
export type Task = (signal: AbortSignal) => unknown;

export interface TaskOptions {
  /** Names the task in errors. */
  readonly name?: string;
  /** Its share of a throttle's budget. Default 1. */
  readonly cost?: number;
  /** Called as the last step of the task if it succeeds and nothing has aborted, so it may spawn others. */
  readonly onSuccess?: () => void;
}

/** What nurseries, throttles and task groups have in common, so that they stack. */
export interface Scheduler {
  /** Aborts on the first failure in the nursery, or when the nursery is cancelled. */
  readonly signal: AbortSignal;
  /** Adds a task, which starts synchronously unless a throttle holds it. After an abort it never starts. */
  spawn(task: Task, options?: TaskOptions): void;
  /** For wrappers: keeps this scheduler from ending until the returned function is called, or an abort. */
  hold(hold: Hold): () => void;
}

/** Work that a wrapper is yet to spawn. The nursery consults its holds whenever no task is running. */
export interface Hold {
  /** The names of the tasks held back. */
  waiting?(): readonly string[];
  /** Whether code outside the nursery may still let the work go on. */
  awaitsOutside?(): boolean;
  /** Stops waiting for more tasks. Returns false if that changed nothing. */
  close?(): boolean;
  /** Drops the work. */
  abort?(): void;
}
