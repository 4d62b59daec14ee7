import { type RecordBatch, type Schema, Table } from 'apache-arrow';
import { schemaToArrow } from '../../io/arrow/arrow-types.js';
import { untilAborted } from '../../io/arrow/stream-table.js';
import { batchFromChunk } from '../../io/arrow/to-arrow.js';
import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import { onAbort } from '../../ir/on-abort.js';
import { Channel } from '../../runtime/channel.js';
import { leavable } from '../../runtime/leavable.js';
import { nursery } from '../../runtime/scheduler/nursery.js';
import { printPlan } from '../flow/print-plan.js';
import type { BoundStream, PlanBinder } from '../front-ends/declarations.js';
import type { RunQuery } from '../nodes/node-table.js';
import type { StreamPlan } from './results.js';

/** Runs work that the engine must stop and wait for when it closes. */
export type Supervise = <T>(work: (signal: AbortSignal) => Promise<T>, outside?: AbortSignal) => Promise<T>;

interface Prepared extends BoundStream {
  readonly schema: Schema;
  /** Absent where the sink keeps the batches. */
  readonly channel: Channel<Chunk> | undefined;
}

export class PlanRun implements StreamPlan {
  readonly finished: Promise<void>;
  readonly #binder: PlanBinder;
  readonly #runQuery: RunQuery;
  readonly #supervise: Supervise;
  readonly #outside: AbortSignal | undefined;
  readonly #controller = new AbortController();
  readonly #stopReason = new MillraceError('cancelled', 'the plan was stopped');
  #settle!: (outcome: Promise<void>) => void;
  #preparing: Promise<Prepared> | undefined;
  #table: Promise<Table> | undefined;
  #started = false;
  #read = false;
  /** Whether `stop` cut the rows short. */
  #cut = false;

  constructor(binder: PlanBinder, run: RunQuery, supervise: Supervise, outside: AbortSignal | undefined) {
    this.#binder = binder;
    this.#runQuery = run;
    this.#supervise = supervise;
    this.#outside = outside;
    this.finished = new Promise((resolve) => (this.#settle = resolve));
    const abort = (): void => this.#abort(outside!.reason);
    const forget = onAbort(outside, abort);
    this.finished.then(forget, forget);
    if (outside?.aborted) abort();
  }

  async validate(): Promise<Schema> {
    return (await this.#checked()).schema;
  }

  async print(): Promise<string> {
    return printPlan((await this.#checked()).root);
  }

  start(): this {
    if (this.#started) return this;
    this.#started = true;
    this.#binder.claimStreams();
    this.#settle(this.#run());
    return this;
  }

  async stop(): Promise<void> {
    this.#abort(this.#stopReason);
    await this.finished.catch(() => undefined);
  }

  [Symbol.asyncIterator](): AsyncGenerator<RecordBatch, void, undefined> {
    return leavable(this.#batches(), () => this.#abort(this.#stopReason));
  }

  async *#batches(): AsyncGenerator<RecordBatch, void, undefined> {
    if (this.#read) throw new MillraceError('execution', 'a plan can be read only once; make the plan again');
    this.#read = true;
    const { signal } = this.#controller;
    const prepared = await untilAborted(this.#checked(), signal, 0);
    if (prepared && !prepared.channel) {
      throw new MillraceError('execution', `a plan that ends in ${prepared.root.node} has no batches to read`, {
        expected: 'start(), and then finished',
      });
    }
    this.start();
    try {
      for await (const chunk of prepared?.channel?.values() ?? []) {
        if (this.#outside?.aborted) throw cancelled(this.#outside);
        if (this.#cut) break;
        yield batchFromChunk(chunk, prepared!.root.query.output, prepared!.schema);
      }
      await this.finished;
    } finally {
      await this.stop();
    }
  }

  toTable(): Promise<Table> {
    return (this.#table ??= this.#collect());
  }

  async #collect(): Promise<Table> {
    const batches: RecordBatch[] = [];
    for await (const batch of this) batches.push(batch);
    if (this.#cut) throw this.#stopReason;
    return new Table(await this.validate(), batches);
  }

  /** A plan that never ran still has streams to close, so it too goes through `start`. */
  #abort(reason: unknown): void {
    this.#controller.abort(reason);
    this.start();
  }

  async #checked(): Promise<Prepared> {
    try {
      return await this.#prepare();
    } catch (error) {
      await this.start().finished.catch(() => undefined);
      throw error;
    }
  }

  #prepare(): Promise<Prepared> {
    return (this.#preparing ??= this.#binder.bind(this.#controller.signal).then((bound) => {
      const channel = 'buffering' in bound.sink ? new Channel(bound.sink.buffering) : undefined;
      void this.finished.catch(() => undefined).then(() => channel?.end());
      return { ...bound, schema: schemaToArrow(bound.root.query.output), channel };
    }));
  }

  async #run(): Promise<void> {
    const work = async (signal: AbortSignal): Promise<void> => {
      const running = nursery((tasks) => this.#execute(tasks.signal), { signal });
      await running.catch(() => undefined);
      // A failure to close must not hide the reason for stopping.
      await this.#binder.releaseStreams().finally(() => running);
    };
    try {
      await this.#supervise(work, this.#controller.signal);
    } catch (error) {
      // A closed engine refuses the work.
      await this.#binder.releaseStreams().catch(() => undefined);
      if (error !== this.#stopReason) throw error;
      this.#cut = true;
    }
  }

  async #execute(signal: AbortSignal): Promise<void> {
    // Binding may be waiting for a stream's schema.
    const prepared = await untilAborted(this.#prepare(), signal, 0);
    if (!prepared) return;
    const { root, sink, schema, channel } = prepared;
    const produce = this.#runQuery(root.query);
    if ('run' in sink) await sink.run(produce, { fields: root.query.output, schema }, signal);
    else await produce(channel!.send, signal);
  }
}
