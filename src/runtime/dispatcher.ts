import type { Chunk } from '../ir/chunk.js';
import { cancelled } from '../ir/errors.js';
import type { Lane } from './lane/lane.js';
import type { Emit, Work } from './lane/work.js';
import type { Activity, Recorder } from './recorder.js';
import { type Nursery, nursery } from './scheduler/nursery.js';
import { throttle } from './scheduler/throttle.js';
import type { QueryContext } from './workers/remote-worker.js';
import type { WorkerPool } from './workers/worker-pool.js';

/** A call of an export, and the number of rows that it goes over. */
export interface SizedCall {
  readonly args: readonly number[];
  readonly rows: number;
}

/** A worker has its next task at hand when it ends one, unless it is frugal: each task holds its input and output. */
const TASKS_PER_WORKER = 2;
const SMALL_PIPELINE_TASKS = 25;
/** In units of `inlineRows`. Passing a task's messages costs about as much as scanning a task of this size. */
const LEAST_SHARE = 6;

/** Decides which thread runs each of a query's tasks. */
export class Dispatcher {
  readonly threads: number;
  /** How many of one pipeline's tasks may be under way. */
  readonly slots: number;

  constructor(
    readonly local: Lane,
    private readonly pool: WorkerPool | undefined,
    private readonly query: QueryContext,
    /** Work of up to this many rows takes less time than handing it to a worker. */
    private readonly inlineRows: number,
    readonly recording?: Activity & { readonly recorder: Recorder },
  ) {
    this.threads = pool?.size ?? 1;
    this.slots = pool ? pool.size * (pool.isFrugal ? 1 : TASKS_PER_WORKER) : 1;
  }

  /** One whose tasks are recorded as that pipeline's. */
  on(pipeline: number | undefined): Dispatcher {
    const { local, pool, query, inlineRows, recording } = this;
    return recording ? new Dispatcher(local, pool, query, inlineRows, { ...recording, pipeline }) : this;
  }

  get laneCount(): number {
    return 1 + (this.pool?.size ?? 0);
  }

  /** Whether a whole pipeline or pass of this many rows ends sooner here than it would once workers had woken. */
  isSmall(rows: number): boolean {
    return rows <= SMALL_PIPELINE_TASKS * this.inlineRows;
  }

  /** How many rows to take from `remaining`: many at first, fewer as the end nears, so threads finish together. */
  taskRows(remaining: number, weight: number, most: number): number {
    const share = this.pool
      ? Math.max(remaining / (3 * this.threads), (LEAST_SHARE * this.inlineRows) / weight)
      : remaining;
    return Math.ceil(Math.max(1, Math.min(share, most)));
  }

  /** Emits full chunks of output on the way, and gives the last. */
  async run(work: Work, rows: number, emit: Emit, signal: AbortSignal): Promise<Chunk | undefined> {
    const isPinned = work.kind === 'pipeline' && work.code.callsUserCode;
    const worker = rows > this.inlineRows && !isPinned ? this.pool?.pick() : undefined;
    const start = (output: Emit): Promise<Chunk | undefined> =>
      worker ? worker.run(this.query, work, output, signal) : this.local.run(work, output, signal);
    const { recorder, program, pipeline } = this.recording ?? {};
    const last = await (recorder?.task({ program, pipeline, name: finisherOf(work) }, worker, emit, start) ??
      start(emit));
    if (signal.aborted) throw cancelled(signal);
    this.local.heap.sync();
    return last;
  }

  /** Says that nothing more of the query is wanted. */
  abandon(): void {
    this.pool?.abandon(this.query);
  }

  /** Makes the calls one after another, on this thread. */
  async callInOrder(name: string, calls: readonly (readonly number[])[], signal: AbortSignal): Promise<void> {
    await this.run({ kind: 'calls', name, calls }, 0, () => undefined, signal);
  }

  /** Makes all the calls, which must be independent of each other. */
  callAll(name: string, calls: readonly SizedCall[], signal: AbortSignal): Promise<void> {
    const total = calls.reduce((sum, { rows }) => sum + rows, 0);
    const body = (tasks: Nursery): void => {
      const slots = throttle(tasks, this.slots);
      for (let next = 0, remaining = total; next < calls.length;) {
        const wanted = this.taskRows(remaining, 1, Infinity);
        const batch: (readonly number[])[] = [];
        let rows = 0;
        for (; next < calls.length && rows < wanted; rows += calls[next++].rows) batch.push(calls[next].args);
        remaining -= rows;
        // One task alone would only make this thread wait for another.
        const size = this.isSmall(2 * total) ? 0 : batch.length === calls.length ? rows / 4 : rows;
        slots.spawn((signal) => this.run({ kind: 'calls', name, calls: batch }, size, () => undefined, signal), {
          name,
        });
      }
    };
    return nursery(body, { signal });
  }
}

function finisherOf(work: Work): string | undefined {
  return work.kind === 'calls' ? work.name : undefined;
}
