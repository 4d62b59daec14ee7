import type { Program } from '../compiler/codegen/program.js';
import type { Relation } from '../ir/relations.js';
import type { Table } from '../ir/table.js';
import { aggregateById } from '../kernels/aggregate-registry.js';
import { scalarById } from '../kernels/scalar-registry.js';
import { Dispatcher } from './dispatcher.js';
import { Lane, type SplitReaders } from './lane/lane.js';
import type { Consume } from './lane/work.js';
import { MAX_HEAP_BYTES } from './memory/heap.js';
import { isOutOfMemory, type MemoryBudget, newBudget } from './memory/memory-budget.js';
import { MemoryPool } from './memory/memory-pool.js';
import { ModuleCache } from './module-cache.js';
import { type Progress, ProgressCounter } from './progress.js';
import { QueryRun } from './query-run.js';
import type { ProgramRecord, Recorder } from './recorder.js';
import { nursery } from './scheduler/nursery.js';
import type { WorkerHandle } from './workers/remote-worker.js';
import { WorkerPool } from './workers/worker-pool.js';

/** Sizes that tests shrink, to reach with a few rows what otherwise takes millions. */
export interface Tuning {
  readonly morselRows: number;
  readonly fuel: number;
  readonly inlineRows: number;
  readonly sortRunRows: number;
}

export const DEFAULT_TUNING: Tuning = { morselRows: 8192, fuel: 65_536, inlineRows: 8192, sortRunRows: 16_384 };

/** Under a limit up to this, what the workers hold besides their queries' state matters too. */
const FRUGAL_LIMIT = 2 ** 29;

export interface RunnableProgram extends Program {
  /** Tables to scan in place of those that it was compiled for. */
  readonly standIns?: ReadonlyMap<Table, Table>;
}

export interface RunHooks {
  readonly tuning?: Tuning;
  /** A lower limit than the engine's, for this run. */
  readonly memoryLimit?: number;
  readonly onProgress?: (progress: Progress) => void;
  readonly recorder?: Recorder;
  /** For the recorder: the spilled node that the program is a piece of. */
  readonly pieceOf?: Relation;
}

export interface RuntimeOptions {
  readonly threads: number;
  readonly memoryLimit: number;
  readonly readers: SplitReaders;
  /** Whether this thread may provoke a garbage collection to free a dropped memory. Default: true. */
  readonly promptCollection?: boolean;
  spawnWorker(isFrugal: boolean): WorkerHandle;
}

/** Runs programs, any number at once, and owns what outlives them: workers, memories and compiled modules. */
export class Runtime {
  private readonly workers: WorkerPool | undefined;
  private readonly memories: MemoryPool;
  private readonly budget: MemoryBudget;
  private readonly modules = new ModuleCache();

  constructor(private readonly options: RuntimeOptions) {
    this.workers =
      options.threads > 1
        ? new WorkerPool(options.threads, options.spawnWorker, options.memoryLimit <= FRUGAL_LIMIT)
        : undefined;
    this.memories = new MemoryPool(this.workers !== undefined, options.memoryLimit, options.promptCollection);
    this.budget = newBudget(options.memoryLimit, this.workers !== undefined);
  }

  /** The most that one query can have. */
  get queryLimit(): number {
    return Math.min(this.options.memoryLimit, MAX_HEAP_BYTES);
  }

  get sharesMemory(): boolean {
    return this.memories.shared;
  }

  /** Settles only when every task has ended and every source is closed. */
  async run(
    program: RunnableProgram,
    emit: Consume,
    signal: AbortSignal,
    { tuning = DEFAULT_TUNING, onProgress, memoryLimit = Infinity, recorder, pieceOf }: RunHooks = {},
  ): Promise<void> {
    if (program.parameters.length > 0) throw new TypeError('a program cannot run before its parameters are filled');
    const { morselRows, fuel, inlineRows, sortRunRows } = tuning;
    const endPhase = recorder?.phase('compile WebAssembly');
    const setup = {
      module: await this.modules.compile(program.wasm, signal),
      sites: program.sites,
      budget: this.budget,
      morselRows,
      fuel,
    };
    const memory = this.memories.take(program.hasBreakers);
    let local: Lane | undefined;
    let record: ProgramRecord | undefined;
    try {
      local = new Lane(0, memory.memory, setup, this.options.readers, { scalarById, aggregateById }, program.functions);
      local.heap.reset(program.data, memoryLimit);
      endPhase?.();
      record = recorder?.open(program, local.heap, pieceOf);
      const recording = recorder && { recorder, program: record };
      const dispatcher = new Dispatcher(local, this.workers, { memory, setup }, inlineRows, recording);
      await nursery(
        (tasks) =>
          new QueryRun(tasks, dispatcher, sortRunRows, new ProgressCounter(onProgress), program.standIns).run(
            program.root,
            emit,
          ),
        { signal },
      );
    } catch (error) {
      if (record) record.isAbandoned = isOutOfMemory(error);
      throw error;
    } finally {
      if (record) recorder!.close(record, program, local!.heap);
      local?.heap.refund();
      const kept = this.memories.offer(memory);
      this.workers?.closeQuery(memory, !kept);
    }
  }

  async close(): Promise<void> {
    this.memories.clear();
    await this.workers?.close();
  }
}
