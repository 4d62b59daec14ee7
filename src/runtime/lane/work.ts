import type { HostSite, PipelineCode } from '../../compiler/codegen/program.js';
import type { Chunk } from '../../ir/chunk.js';
import type { DeferredSplit } from '../../ir/table.js';
import type { Span } from '../memory/arenas.js';
import type { MemoryBudget } from '../memory/memory-budget.js';

/** What a thread needs before it can work on a query. */
export interface LaneSetup {
  readonly module: WebAssembly.Module;
  readonly sites: readonly HostSite[];
  readonly budget: MemoryBudget;
  readonly morselRows: number;
  /** How many further rows of join chains one call of a pipeline may visit. */
  readonly fuel: number;
}

/** A task that any thread can take. It is plain data. */
export type Work = PipelineWork | CallWork;

export interface PipelineWork {
  readonly kind: 'pipeline';
  readonly code: PipelineCode;
  /** The address of the lane states of the breaker that it feeds. */
  readonly states: number;
  /** Its place among the tasks that feed that breaker. */
  readonly ordinal: number;
  readonly input: TaskInput;
}

export type TaskInput = (
  | { readonly kind: 'chunk'; readonly chunk: Chunk }
  | DeferredSplit
  | { readonly kind: 'spans'; readonly spans: readonly Span[]; readonly stride: number }
) & {
  /** The bits of the conditions that hold for all its rows. */
  readonly proven?: number;
};

/** Calls one export once for each list of arguments. */
export interface CallWork {
  readonly kind: 'calls';
  readonly name: string;
  readonly calls: readonly (readonly number[])[];
}

/** Takes output. The producer waits for it, which is all that backpressure needs. */
export type Emit = (chunk: Chunk) => void | Promise<void>;

/** Takes a stream's chunks in order. It must stop making the stream wait once `signal` aborts. */
export type Consume = (chunk: Chunk, signal: AbortSignal) => void | Promise<void>;

export interface TaskControl {
  /** A task that sees this ends early, and its query's state is then incomplete. */
  readonly aborted: boolean;
}
