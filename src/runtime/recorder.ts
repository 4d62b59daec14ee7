import type { Program } from '../compiler/codegen/program.js';
import type { Stream } from '../compiler/pipelines/pipeline.js';
import type { Relation } from '../ir/relations.js';
import type { Emit } from './lane/work.js';
import type { Heap } from './memory/heap.js';

/** One run of one program. A plan that spills, has custom nodes or makes changes has several. */
export interface ProgramRecord {
  readonly pipelines: Stream;
  /** The spilled node that it is a piece of. */
  readonly pieceOf?: Relation;
  readonly rows: Map<Relation, number>;
  /** By the pipeline's id. */
  readonly milliseconds: Map<number, number>;
  /** It ran out of memory, so its work is done again in another way. */
  isAbandoned: boolean;
}

/** A task of a pipeline, or without `program` a phase of compiling. */
export interface Activity {
  readonly program?: ProgramRecord;
  readonly pipeline?: number;
  /** The phase, or the function that finishes the pipeline's breaker. */
  readonly name?: string;
}

/** In milliseconds from the start of the run. Those of one thread never overlap. Thread 0 is the engine's own. */
export interface TimeSpan extends Activity {
  readonly thread: number;
  readonly start: number;
  readonly end: number;
}

/** A source may be endless. */
const MOST_SPANS = 500_000;
/** Of the word in which a heap keeps the bytes that it has taken from the budget. */
const CHARGED_ADDRESS = 72;

/** Notes what one execution does, for a trace or an analysis. Other executions have none. */
export class Recorder {
  readonly programs: ProgramRecord[] = [];
  readonly spans: TimeSpan[] = [];
  droppedSpans = 0;
  peakBytes = 0;
  spilledBytes = 0;
  private readonly origin = performance.now();
  private readonly heaps = new Set<Heap>();
  private readonly workers = new Map<object, number>();
  private readonly busyUntil: number[] = [];
  private lastTurn: Promise<void> = Promise.resolve();

  get now(): number {
    return performance.now() - this.origin;
  }

  /** Begins a phase, and gives the function that ends it. */
  phase(name: string): () => void {
    const start = this.now;
    return () => this.note({ name }, 0, start);
  }

  open({ pipelines }: Program, heap: Heap, pieceOf?: Relation): ProgramRecord {
    const record = { pipelines, pieceOf, rows: new Map(), milliseconds: new Map(), isAbandoned: false };
    this.programs.push(record);
    this.heaps.add(heap);
    return record;
  }

  /** A heap only grows, so the peak is always just before one is given back. */
  close(record: ProgramRecord, { counters }: Program, heap: Heap): void {
    for (const { node, address } of counters) addTo(record.rows, node, Number(heap.view.getBigUint64(address, true)));
    const bytes = [...this.heaps].reduce((sum, each) => sum + each.get(CHARGED_ADDRESS), 0);
    this.peakBytes = Math.max(this.peakBytes, bytes);
    this.heaps.delete(heap);
  }

  /** Times a task, apart from its waits for its output to be taken. */
  async task<T>(
    activity: Activity,
    worker: object | undefined,
    emit: Emit,
    run: (emit: Emit) => Promise<T>,
  ): Promise<T> {
    if (worker && !this.workers.has(worker)) this.workers.set(worker, this.workers.size + 1);
    const begin = (endTurn?: () => void): (() => void) => {
      const start = this.now;
      return () => {
        this.note(activity, worker ? this.workers.get(worker)! : 0, start);
        endTurn?.();
      };
    };
    // A worker is sent its task at once, since the next task is placed by the workers' loads.
    let end = worker ? begin() : begin(await this.takeTurn());
    try {
      return await run(async (chunk) => {
        end();
        try {
          await emit(chunk);
        } finally {
          end = worker ? begin() : begin(await this.takeTurn());
        }
      });
    } finally {
      end();
    }
  }

  /** Tasks on the engine's thread would otherwise alternate by the morsel, and be charged for each other's time. */
  private takeTurn(): Promise<() => void> {
    const earlier = this.lastTurn;
    return new Promise((begin) => (this.lastTurn = new Promise((end) => void earlier.then(() => begin(end)))));
  }

  /** A worker is given its next task early, and is taken to start it when it ends the one before. */
  private note(activity: Activity, thread: number, given: number): void {
    const [start, end] = [Math.max(given, this.busyUntil[thread] ?? 0), this.now];
    this.busyUntil[thread] = end;
    if (activity.program) addTo(activity.program.milliseconds, activity.pipeline!, end - start);
    if (this.spans.length < MOST_SPANS) this.spans.push({ ...activity, thread, start, end });
    else this.droppedSpans++;
  }
}

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}
