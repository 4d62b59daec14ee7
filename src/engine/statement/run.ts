import { type RecordBatch, type Schema, Table } from 'apache-arrow';
import { schemaToArrow } from '../../io/arrow/arrow-types.js';
import { batchFromChunk } from '../../io/arrow/to-arrow.js';
import type { Chunk } from '../../ir/chunk.js';
import { cancelled, MillraceError } from '../../ir/errors.js';
import { whenAborted } from '../../ir/on-abort.js';
import { Channel } from '../../runtime/channel.js';
import { leavable } from '../../runtime/leavable.js';
import type { Producer } from '../../runtime/pull.js';
import { nursery } from '../../runtime/scheduler/nursery.js';
import type { Execution } from '../execution/executor.js';
import type { Call } from './call.js';
import type { QueryResult, StreamPlan } from './results.js';
import type { Statement } from './statement.js';

/** A statement that is ready for one run, and what it has of a compiled form. */
export type Runnable = Execution & { readonly statement: Statement };

interface Ready {
  readonly statement: Statement;
  readonly produce: Producer<Chunk>;
  readonly schema: Schema;
  /** Absent where the sink keeps the batches. */
  readonly channel: Channel<Chunk> | undefined;
}

/** One execution of a statement, from its binding to its last row. */
export class Run implements StreamPlan {
  readonly finished: Promise<void>;
  readonly #call: Call;
  readonly #bind: (signal: AbortSignal) => Promise<Runnable>;
  readonly #controller = new AbortController();
  readonly #stopReason = new MillraceError('cancelled', 'the plan was stopped');
  #settle!: (outcome: Promise<void>) => void;
  #preparing: Promise<Ready> | undefined;
  #table: Promise<Table> | undefined;
  #bindingTime = 0;
  #isStarted = false;
  #isRead = false;
  /** Whether `stop` cut the rows short. */
  #isCut = false;
  /** Once a change to the catalog is made, no signal can make the run fail. */
  #isCommitted = false;

  constructor(
    call: Call,
    bind = async (signal: AbortSignal): Promise<Runnable> => ({ statement: await call.bind('run', signal) }),
  ) {
    this.#call = call;
    this.#bind = bind;
    this.finished = new Promise((resolve) => (this.#settle = resolve));
    this.finished.catch(() => undefined);
  }

  /** From now on the call's signal ends it, also if it has not started. */
  watched(): this {
    const forget = this.#listen();
    this.finished.then(forget, forget);
    return this;
  }

  /** One that is never read leaves no listener on the signal, unless it has streams to close. */
  get result(): QueryResult {
    if (this.#call.parsed.streams.length > 0) this.watched();
    return {
      [Symbol.asyncIterator]: () => this[Symbol.asyncIterator](),
      schema: () => this.validate(),
      toTable: () => (this.#call.parsed.repeatsTable ? this.toTable() : this.#collect()),
    };
  }

  async validate(): Promise<Schema> {
    return (await this.#checked()).schema;
  }

  async print(): Promise<string> {
    const { print, query } = (await this.#checked()).statement;
    return print?.() ?? (await import('../../compiler/explain/format-relation.js')).formatRelation(query.root);
  }

  start(): this {
    if (this.#isStarted) return this;
    this.#isStarted = true;
    this.watched();
    this.#settle(this.#run());
    return this;
  }

  async stop(): Promise<void> {
    this.#abort(this.#stopReason);
    await this.finished.catch(() => undefined);
  }

  toTable(): Promise<Table> {
    return (this.#table ??= this.#collect());
  }

  [Symbol.asyncIterator](): AsyncGenerator<RecordBatch, void, undefined> {
    return leavable(this.#batches(), () => this.#abort(this.#stopReason));
  }

  async *#batches(): AsyncGenerator<RecordBatch, void, undefined> {
    if (this.#isRead) throw new MillraceError('execution', 'a result can be read only once; execute the plan again');
    this.#isRead = true;
    const { signal } = this.#call.options;
    // A failure to bind comes from `finished`.
    const ready = await this.#checked().catch(() => undefined);
    if (ready && 'run' in ready.statement.sink) {
      throw new MillraceError('execution', `a plan that ends in ${ready.statement.sink.name} has no batches to read`, {
        expected: 'start(), and then finished',
      });
    }
    this.start();
    try {
      for await (const chunk of ready?.channel?.values() ?? []) {
        if (signal?.aborted && !this.#isCommitted) throw cancelled(signal);
        if (this.#isCut) break;
        yield batchFromChunk(chunk, ready!.statement.query.output, ready!.schema);
      }
      await this.finished;
    } finally {
      await this.stop();
    }
  }

  async #collect(): Promise<Table> {
    const batches: RecordBatch[] = [];
    for await (const batch of this) batches.push(batch);
    if (this.#isCut) throw this.#stopReason;
    return new Table(await this.validate(), batches);
  }

  #listen(): () => void {
    const { signal } = this.#call.options;
    return whenAborted(signal, () => this.#abort(signal!.reason));
  }

  /** A plan that never ran still has streams to close, so it too goes through `start`. */
  #abort(reason: unknown): void {
    this.#controller.abort(reason);
    this.start();
  }

  async #checked(): Promise<Ready> {
    const forget = this.#listen();
    try {
      return await (this.#preparing ??= this.#prepare());
    } catch (error) {
      await this.start().finished.catch(() => undefined);
      throw error;
    } finally {
      forget();
    }
  }

  async #prepare(): Promise<Ready> {
    const [call, start] = [this.#call, performance.now()];
    const endPhase = call.recorder?.phase('bind');
    // A plan that was stopped before it was bound can still be shown.
    const { statement, ...compiled } = await this.#bind(
      this.#isCut ? new AbortController().signal : this.#controller.signal,
    ).finally(endPhase);
    this.#bindingTime = performance.now() - start;
    const { query, sink } = statement;
    const produce = call.producer(statement, query.root, { ...compiled, onProgress: call.options.onProgress });
    const channel = 'buffering' in sink ? new Channel(sink.buffering) : undefined;
    void this.finished.catch(() => undefined).then(() => channel?.end());
    return { statement, produce, schema: schemaToArrow(query.output), channel };
  }

  async #run(): Promise<void> {
    const work = (signal: AbortSignal): Promise<void> =>
      nursery((tasks) => this.#execute(tasks.signal), { signal }).catch((error: unknown) => {
        if (!this.#isCommitted) throw error;
      });
    try {
      await this.#call.run(work, this.#controller.signal, this.#bindingTime);
    } catch (error) {
      if (error !== this.#stopReason) throw error;
      this.#isCut = true;
      await this.#preparing?.catch(() => (this.#preparing = undefined));
    }
  }

  async #execute(signal: AbortSignal): Promise<void> {
    const { statement, produce, channel } = await (this.#preparing ??= this.#prepare());
    const { sink, query, changes } = statement;
    if ('run' in sink) return sink.run(produce, query.output, signal);
    if (changes.length === 0) return produce(channel!.send, signal);
    const chunks = await this.#call.session.transactions.run(this.#call, statement, signal);
    this.#isCommitted = true;
    for (const chunk of chunks) channel!.push(chunk);
  }
}
