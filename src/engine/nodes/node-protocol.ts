import type { RecordBatch } from 'apache-arrow';
import type { Task } from '../../runtime/scheduler/scheduler.js';

/**
 * One run of a custom node. This is the whole protocol.
 *
 * - **Inputs** run side by side and are numbered from 0. The calls for one input come in order and never overlap: each
 *   is awaited, so a slow call holds that input back. Calls for different inputs may overlap.
 * - **Output** goes to `context.push`. When too much of it is unread, the inputs are held and `pause` is called.
 * - **The end** comes by itself, once every input has ended or been stopped and every call and spawned task has
 *   settled. Work that outlives a call must therefore go through `context.spawn`.
 * - **An error** that a call or a task throws leaves the node and ends the plan. So does a node that has paused all
 *   its inputs and has nothing running that could resume them.
 */
export interface CustomNode<In = RecordBatch> {
  /** The node may keep the batch, but must not change it. */
  batch?(input: number, batch: In): unknown;
  /** The input is complete, and gave this many batches. Not called for one that failed or was stopped. */
  end?(input: number, totalBatches: number): unknown;
  /** The input failed and gives no more. Throw to end the plan, which is the default; return to go on without it. */
  error?(input: number, error: unknown): unknown;
  /** The output is full. A node that awaits `push` need do nothing. */
  pause?(): unknown;
  /** The output has room again. */
  resume?(): unknown;
  /** No more output is wanted, because the plan has what it needs, was stopped or failed. It is the last call. */
  stop?(): unknown;
}

/** What a running node can do. */
export interface NodeContext<Out = RecordBatch> {
  /** Aborts just before `stop`. */
  readonly signal: AbortSignal;
  readonly inputs: readonly NodeInput[];
  /** Outputs a batch at once. Resolves when there is room for more, and rejects as `cancelled` after `stop`. */
  push(batch: Out): Promise<void>;
  /** Starts a task that the node's end waits for. */
  spawn(task: Task): void;
  /** Calls and awaits `cleanUp` after the last call and task, however the node ends. Latest first. */
  defer(cleanUp: () => unknown): void;
}

export interface NodeInput {
  /** No more batches come until `resume`. Pauses are not counted. */
  pause(): void;
  resume(): void;
  /** Ends the input early and closes its sources. */
  stop(): void;
}
