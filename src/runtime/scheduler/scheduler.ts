/** A unit of work. It should stop soon after `signal` aborts. */
export type Task = (signal: AbortSignal) => unknown;

export interface TaskOptions {
  /** Names the task in errors. */
  readonly name?: string;
  /** Its share of a throttle's budget. Default 1. */
  readonly cost?: number;
}

/** What nurseries, throttles and task groups have in common, so that they stack. */
export interface Scheduler {
  /** Aborts on the first failure in the nursery, or when the nursery is cancelled. */
  readonly signal: AbortSignal;
  /** Adds a task, which starts synchronously unless a throttle holds it. After an abort it never starts. */
  spawn(task: Task, options?: TaskOptions): void;
}
