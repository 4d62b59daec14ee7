import type { LocalFunctions, SortPlan } from '../../compiler/codegen/program.js';
import type { Chunk } from '../../ir/chunk.js';
import type { SplitReader } from '../../ir/table.js';
import { sliceIsOver, yieldToEventLoop } from '../../ir/time-slice.js';
import { LANE_STATE, SORT_ENTRY } from '../../kernels/emit/structs.js';
import { detachArena, lengthOf, spansOf } from '../memory/arenas.js';
import { Heap } from '../memory/heap.js';
import { Frame } from './frame.js';
import { type BuiltIns, Host } from './host.js';
import { Pace } from './pace.js';
import { ResidentDictionaries } from './resident-dictionaries.js';
import type { CallWork, Emit, LaneSetup, PipelineWork, TaskControl, Work } from './work.js';

export type SplitReaders = Readonly<Record<string, SplitReader>>;

type Export = (...args: number[]) => number;

/** One thread's instance of a query's module. Its tasks interleave only between calls into that module. */
export class Lane {
  readonly heap: Heap;
  private readonly host: Host;
  private readonly dictionaries: ResidentDictionaries;
  private readonly exports: Readonly<Record<string, Export>>;
  /** By the name of the pipeline. */
  private readonly paces = new Map<string, Pace>();

  constructor(
    private readonly index: number,
    memory: WebAssembly.Memory,
    private readonly setup: LaneSetup,
    private readonly readers: SplitReaders,
    builtIns: BuiltIns,
    functions: LocalFunctions = new Map(),
  ) {
    this.heap = new Heap(memory, setup.budget);
    this.host = new Host(this.heap, setup.sites, builtIns, functions);
    this.exports = new WebAssembly.Instance(setup.module, this.host.imports).exports as Record<string, Export>;
    this.dictionaries = new ResidentDictionaries(this.heap, this.exports.zeroMemory);
  }

  call(name: string, ...args: readonly number[]): number {
    return this.exports[name](...args) >>> 0;
  }

  /** Emits full chunks of output on the way, and gives the last. */
  run(work: Work, emit: Emit, control: TaskControl): Promise<Chunk | undefined> {
    this.heap.sync();
    return work.kind === 'calls' ? this.runCalls(work, control) : this.runPipeline(work, emit, control);
  }

  private async runCalls({ name, calls }: CallWork, control: TaskControl): Promise<undefined> {
    for (const args of calls) {
      if (sliceIsOver()) await yieldToEventLoop();
      if (control.aborted) return;
      this.call(name, ...args);
    }
  }

  private async runPipeline(
    { code, states, ordinal, input }: PipelineWork,
    emit: Emit,
    control: TaskControl,
  ): Promise<Chunk | undefined> {
    const { morselRows, fuel } = this.setup;
    const pace = this.paces.get(code.name) ?? new Pace(morselRows, fuel);
    this.paces.set(code.name, pace);
    const pipeline = this.exports[code.name];
    const state = states + this.index * LANE_STATE.bytes;
    const frame = new Frame(this.heap, this.exports.zeroMemory, this.dictionaries, code, ordinal, input.proven ?? 0);
    this.host.frames.set(frame.address, frame);
    const push = async (start: number, end: number, rows: number): Promise<void> => {
      for (let position = start; position < end && !control.aborted;) {
        // Only when more is to come: the last page goes with the task's end, which saves a worker a wait.
        if (frame.outputIsFull) await emit(frame.takeOutput()!);
        const began = performance.now();
        position = pipeline(frame.address, state, position, end, pace.fuel) >>> 0;
        pace.record(position < end ? Infinity : rows, performance.now() - began);
        frame.clearScratch();
        if (code.topK) this.keepBest(code.topK, state);
        if (sliceIsOver()) await yieldToEventLoop();
      }
    };
    try {
      if (input.kind === 'spans') {
        const { spans, stride } = input;
        for (const [first, last] of spans) {
          for (let start = first, end; start < last && !control.aborted; start = end) {
            end = Math.min(last, start + pace.rowsAfter((start - first) / stride) * stride);
            await push(start, end, (end - start) / stride);
          }
        }
      } else {
        for await (const chunk of input.kind === 'chunk'
          ? [input.chunk]
          : this.readers[input.reader](input.descriptor)) {
          for (let start = 0; start < chunk.rowCount && !control.aborted;) {
            const rowCount = frame.load(chunk, start, pace.rowsAfter(start));
            await push(0, rowCount, rowCount);
            start += rowCount;
          }
          if (control.aborted) break;
        }
      }
      this.host.closeStates(frame.address);
      return frame.takeOutput();
    } finally {
      this.host.dropStates(frame.address);
      this.host.frames.delete(frame.address);
      frame.release();
    }
  }

  /** Drops all but the best k rows once there are twice as many, which bounds a select_k's memory. */
  private keepBest({ rowBytes, limit, sortRun, keep }: SortPlan, state: number): void {
    const { heap } = this;
    const spans = spansOf(heap, state + LANE_STATE.rows);
    const count = lengthOf(spans) / rowBytes;
    if (count <= 2 * limit) return;
    const length = count * SORT_ENTRY.bytes;
    const entries = heap.allocate(length);
    spans.reduce((target, [start, end]) => {
      this.call('collectEntries', start, end, rowBytes, target);
      return target + ((end - start) / rowBytes) * SORT_ENTRY.bytes;
    }, entries);
    this.call(sortRun, entries, entries + length);
    const old = [LANE_STATE.rows, LANE_STATE.heap].flatMap((arena) => detachArena(heap, state + arena));
    this.call(keep, entries, entries + limit * SORT_ENTRY.bytes, state);
    for (const block of [...old, entries]) heap.release(block);
  }
}
