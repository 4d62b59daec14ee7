import type { BreakerPlan, PipelinePlan, StreamPlan } from '../compiler/codegen/program.js';
import { type Chunk, sliceChunk } from '../ir/chunk.js';
import { cancelled } from '../ir/errors.js';
import type { Table } from '../ir/table.js';
import { BreakerState } from './breakers/breaker-state.js';
import { finishAggregate } from './breakers/finish-aggregate.js';
import { finishJoin } from './breakers/finish-join.js';
import { finishSort } from './breakers/finish-sort.js';
import type { Dispatcher } from './dispatcher.js';
import type { Consume, PipelineWork } from './lane/work.js';
import { lengthOf } from './memory/arenas.js';
import type { ProgressCounter } from './progress.js';
import { addTo } from './recorder.js';
import { nursery } from './scheduler/nursery.js';
import type { Scheduler } from './scheduler/scheduler.js';
import { taskGroup } from './scheduler/task-group.js';
import { throttle } from './scheduler/throttle.js';
import { type Submit, TaskCutter } from './task-cutter.js';

/** Where a pipeline's rows go: into a breaker's lane states, or out in order. */
type Destination = { readonly states: number; ordinal: number } | { readonly emit: Consume };

/** A task that outputs rows stays near one chunk of them, because only the oldest task can hand chunks on. */
const MOST_TASK_ROWS = { breaker: 2 ** 20, stream: 2 ** 16 };

/** Evaluating a window's row costs about as much as scanning this many. */
const WINDOW_WEIGHT = 4;

/** One execution of a program: each breaker is built once, when first needed, and freed after its last reader. */
export class QueryRun {
  private readonly built = new Map<BreakerPlan, Promise<BreakerState>>();
  private readonly readersLeft = new Map<BreakerPlan, number>();
  private readonly aborted: Promise<never>;

  constructor(
    private readonly tasks: Scheduler,
    private readonly dispatcher: Dispatcher,
    private readonly sortRunRows: number,
    private readonly progress: ProgressCounter,
    private readonly standIns?: ReadonlyMap<Table, Table>,
  ) {
    const { signal } = tasks;
    this.aborted = new Promise((_, reject) => signal.addEventListener('abort', () => reject(cancelled(signal))));
    this.aborted.catch(() => undefined);
    signal.addEventListener('abort', () => dispatcher.abandon());
  }

  run(root: StreamPlan, emit: Consume): Promise<void> {
    this.countReaders(pipelinesOf(root));
    return this.stream(root, emit, this.tasks.signal);
  }

  private countReaders(pipelines: readonly PipelinePlan[]): void {
    for (const pipeline of pipelines) {
      const { source, reads } = pipeline;
      this.progress.expect(pipeline);
      if (source.kind === 'stream') this.countReaders(pipelinesOf(source.stream));
      for (const breaker of reads) {
        if (!this.readersLeft.has(breaker)) this.countReaders(breaker.pipelines);
        this.readersLeft.set(breaker, (this.readersLeft.get(breaker) ?? 0) + 1);
      }
    }
  }

  private async stream(plan: StreamPlan, emit: Consume, signal: AbortSignal): Promise<void> {
    if (plan.kind === 'fetch') return this.fetch(plan, emit, signal);
    for (const pipeline of plan.pipelines) await this.pipeline(pipeline, { emit }, signal);
  }

  private async fetch(
    { input, layouts, offset, count, counted }: StreamPlan & { kind: 'fetch' },
    emit: Consume,
    signal: AbortSignal,
  ): Promise<void> {
    if (count === 0) return;
    // Thrown through the input, it stops every task there and closes its sources.
    const satisfied = new Error('the limit is reached');
    let seen = 0;
    const window = async (chunk: Chunk, scope: AbortSignal): Promise<void> => {
      const [start, end] = [Math.max(0, offset - seen), Math.min(chunk.rowCount, offset + count - seen)];
      seen += chunk.rowCount;
      if (counted && start < end) addTo(this.dispatcher.recording!.program!.rows, counted, end - start);
      if (start < end) await emit(sliceChunk(chunk, layouts, start, end), scope);
      if (seen >= offset + count) throw satisfied;
    };
    try {
      await this.stream(input, window, signal);
    } catch (error) {
      if (error !== satisfied) throw error;
    }
  }

  /** It belongs to the whole query and not to the pipeline that asks first, since others may read it too. */
  private breaker(plan: BreakerPlan): Promise<BreakerState> {
    if (!this.built.has(plan)) {
      const finished = new Promise<BreakerState>((resolve) => {
        const state = new BreakerState(this.dispatcher.on(plan.pipelines.at(-1)?.id));
        const group = taskGroup(this.tasks, (signal) => this.finish(state, plan, signal).then(() => resolve(state)));
        group.spawn((signal) => this.fill(state, plan, signal), { name: plan.state.kind });
        group.close();
      });
      this.built.set(plan, Promise.race([finished, this.aborted]));
    }
    return this.built.get(plan)!;
  }

  private async fill(state: BreakerState, { pipelines }: BreakerPlan, signal: AbortSignal): Promise<void> {
    const destination = { states: state.address, ordinal: 0 };
    for (const pipeline of pipelines) await this.pipeline(pipeline, destination, signal);
  }

  private async finish(state: BreakerState, breaker: BreakerPlan, signal: AbortSignal): Promise<void> {
    const plan = breaker.state;
    state.output = { spans: state.rows(), stride: plan.rowBytes };
    if (plan.kind === 'hash_join') await finishJoin(state, plan, signal);
    if (plan.kind === 'aggregate') await finishAggregate(state, plan, signal);
    if (plan.kind === 'sort') await finishSort(state, plan, this.sortRunRows, signal);
    if (plan.kind === 'window') {
      await finishSort(state, plan.sort, this.sortRunRows, signal);
      const { finishWindow, indexWindow } = await import('./breakers/finish-window.js');
      await indexWindow(state, plan, this.sortRunRows, signal);
      const evaluation = {
        id: breaker.pipelines.at(-1)!.id,
        source: { kind: 'breaker', breaker },
        reads: [],
        weight: WINDOW_WEIGHT,
        code: plan.evaluate,
      } as const;
      await this.runTasks(evaluation, state, { states: state.address, ordinal: 0 }, signal);
      finishWindow(state, plan);
    }
  }

  private async pipeline(plan: PipelinePlan, destination: Destination, signal: AbortSignal): Promise<void> {
    const states = await Promise.all(plan.reads.map((breaker) => this.breaker(breaker)));
    await this.runTasks(plan, states[0], destination, signal);
    this.progress.finish(plan);
    for (const [i, breaker] of plan.reads.entries()) {
      this.readersLeft.set(breaker, this.readersLeft.get(breaker)! - 1);
      if (this.readersLeft.get(breaker) === 0) states[i].release();
    }
  }

  private runTasks(
    plan: PipelinePlan,
    scanned: BreakerState | undefined,
    destination: Destination,
    signal: AbortSignal,
  ): Promise<void> {
    const mostRows = MOST_TASK_ROWS['emit' in destination ? 'stream' : 'breaker'];
    // A few groups can stand for many rows, which are folded only when the groups are scanned.
    const listedRows = plan.source.kind === 'breaker' ? scanned!.listedRows : 0;
    const isSmall = this.dispatcher.isSmall(sourceRows(plan, scanned) * plan.weight + listedRows);
    const body = (tasks: Scheduler): Promise<void> => {
      const slots = throttle(tasks, this.dispatcher.slots);
      let previous: Promise<unknown> = Promise.resolve();
      const submit: Submit = (input, rows) => {
        const turn = previous;
        const task = (): Promise<void> =>
          (previous = this.task(
            plan,
            input,
            isSmall && input.kind !== 'deferred' ? 0 : rows + listedRows,
            destination,
            turn,
            tasks.signal,
          ));
        slots.spawn(task, { name: plan.code.name, onSuccess: () => this.progress.advance(plan, rows) });
        return slots.vacancy();
      };
      return this.feed(plan, scanned, new TaskCutter(plan, this.dispatcher, mostRows, submit), tasks.signal);
    };
    return nursery(body, { signal });
  }

  /** Output waits for its `turn` inside the task, so chunks held for ordering count toward backpressure. */
  private async task(
    { id, code, weight }: PipelinePlan,
    input: PipelineWork['input'],
    rows: number,
    destination: Destination,
    turn: Promise<unknown>,
    signal: AbortSignal,
  ): Promise<void> {
    const dispatcher = this.dispatcher.on(id);
    if ('states' in destination) {
      const work: PipelineWork = {
        kind: 'pipeline',
        code,
        input,
        states: destination.states,
        ordinal: destination.ordinal++,
      };
      await dispatcher.run(work, rows * weight, () => undefined, signal);
      return;
    }
    const emit = (chunk: Chunk): Promise<void> => turn.then(() => destination.emit(chunk, signal));
    // A failure waits its turn too: rows before it are delivered, and a limit that they satisfy never meets it.
    const last = await dispatcher
      .run({ kind: 'pipeline', code, input, states: 0, ordinal: 0 }, rows * weight, emit, signal)
      .finally(() => turn);
    if (last) await emit(last);
  }

  private async feed(
    { source }: PipelinePlan,
    scanned: BreakerState | undefined,
    cutter: TaskCutter,
    signal: AbortSignal,
  ): Promise<void> {
    if (source.kind === 'breaker') return cutter.cutRows(scanned!);
    if (source.kind === 'stream')
      return this.stream(source.stream, (chunk) => cutter.cutSplit({ kind: 'chunk', chunk }), signal);
    const table = this.standIns?.get(source.table.base ?? source.table) ?? source.table;
    for await (const split of table.scan(source.fields, signal, source.conditions)) await cutter.cutSplit(split);
  }
}

function sourceRows({ source }: PipelinePlan, scanned: BreakerState | undefined): number {
  if (source.kind === 'breaker') return lengthOf(scanned!.output.spans) / scanned!.output.stride;
  return (source.kind === 'table' ? source.table.rowCount : undefined) ?? Infinity;
}

function pipelinesOf(stream: StreamPlan): readonly PipelinePlan[] {
  return stream.kind === 'fetch' ? pipelinesOf(stream.input) : stream.pipelines;
}
