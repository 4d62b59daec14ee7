import { type RecordBatch, type Schema, Table } from 'apache-arrow';
import { schemaToArrow } from '../../io/arrow/arrow-types.js';
import { batchFromChunk } from '../../io/arrow/to-arrow.js';
import type { Chunk } from '../../ir/chunk.js';
import { MillraceError } from '../../ir/errors.js';
import { onAbort } from '../../ir/on-abort.js';
import type { Field } from '../../ir/types.js';
import { CHUNK_BUFFERING } from '../../runtime/channel.js';
import { leavable } from '../../runtime/leavable.js';
import { type Producer, pull } from '../../runtime/pull.js';
import type { Traced } from '../execution/tracing.js';
import type { StreamPlan } from './results.js';

/** The rows of one execution, which starts when they are first asked for. They can be read once. */
export interface QueryResult extends AsyncIterable<RecordBatch> {
  /** Checks the plan, and reads no data. */
  schema(): Promise<Schema>;
  toTable(): Promise<Table>;
}

/** A bound plan that is ready for one run. */
export interface Runnable {
  readonly output: readonly Field[];
  readonly produce: Producer<Chunk>;
}

/** A bound plan that changes the catalog. Once it has committed, no signal can make it fail. */
export interface Atomic {
  readonly output: readonly Field[];
  commit(signal: AbortSignal | undefined): Promise<readonly Chunk[]>;
}

/** A failure to bind reaches whoever reads the result. */
export function queryResult(
  bind: (signal: AbortSignal) => Promise<Runnable | Atomic>,
  { signal: outside, recorder }: Traced<{ signal?: AbortSignal }>,
): QueryResult {
  const endPhase = recorder?.phase('bind');
  const controller = new AbortController();
  const { signal } = controller;
  /** Only for a while, so that a result that is never read leaves no listener behind. */
  const followOutside = (): (() => void) => {
    if (outside?.aborted) controller.abort(outside.reason);
    return onAbort(outside, () => controller.abort(outside!.reason));
  };
  const stopFollowing = followOutside();
  const binding = bind(signal);
  const endBinding = (): void => (stopFollowing(), endPhase?.());
  binding.then(endBinding, endBinding);
  let checking: Promise<(Runnable | Atomic) & { schema: Schema }> | undefined;
  let [started, isLeft] = [false, false];
  const checked = (): Promise<(Runnable | Atomic) & { schema: Schema }> =>
    (checking ??= binding.then((runnable) => ({ ...runnable, schema: schemaToArrow(runnable.output) })));
  async function* batches(): AsyncGenerator<RecordBatch, void, undefined> {
    if (started) throw new MillraceError('execution', 'a result can be read only once; execute the plan again');
    started = true;
    let hasFailed = false;
    const forget = followOutside();
    try {
      const plan = await checked();
      const chunks = 'commit' in plan ? await plan.commit(signal) : pull(plan.produce, CHUNK_BUFFERING, signal);
      for await (const chunk of chunks) yield batchFromChunk(chunk, plan.output, plan.schema);
    } catch (error) {
      if (isLeft && error instanceof MillraceError && error.code === 'cancelled') return;
      hasFailed = true;
      throw error;
    } finally {
      forget();
      if (recorder) await recorder.end(hasFailed);
    }
  }
  return {
    [Symbol.asyncIterator]: () =>
      leavable(batches(), () => {
        isLeft = true;
        controller.abort();
      }),
    schema: async () => (await checked()).schema,
    async toTable() {
      const all: RecordBatch[] = [];
      for await (const batch of batches()) all.push(batch);
      return new Table((await checked()).schema, all);
    },
  };
}

export function planResult(plan: StreamPlan): QueryResult {
  return {
    [Symbol.asyncIterator]: () => plan[Symbol.asyncIterator](),
    schema: () => plan.validate(),
    toTable: () => plan.toTable(),
  };
}
