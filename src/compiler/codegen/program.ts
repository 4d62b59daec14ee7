import type { Layout, LayoutTree } from '../../ir/chunk.js';
import type { AggregateFunction, ScalarFunction, Signature } from '../../ir/functions.js';
import type { Limits } from '../../ir/limits.js';
import type { Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { DataType } from '../../ir/types.js';
import type { Stream } from '../pipelines/pipeline.js';
import type { ScanConditions } from '../pipelines/scan-conditions.js';

/** A compiled query: what the runtime needs, and all that it knows of the compiler. */
export interface Program {
  readonly wasm: Uint8Array<ArrayBuffer>;
  /** The initial content of memory. */
  readonly data: Uint8Array;
  /** The slots of `data` that must be filled before a run. */
  readonly parameters: readonly ParameterSlot[];
  readonly sites: readonly HostSite[];
  readonly functions: LocalFunctions;
  readonly root: StreamPlan;
  readonly hasBreakers: boolean;
  /** The estimated bytes of the rows of its largest sort, window or join table, without their strings. */
  readonly largestState: number;
  /** What it was generated from, by which a trace names its tasks. */
  readonly pipelines: Stream;
  /** By the id of a pipeline, the functions that it computes in JavaScript for ordinary rows. */
  readonly hostCalls: ReadonlyMap<number, ReadonlySet<string>>;
  /** Empty unless it was compiled to be analyzed. */
  readonly counters: readonly RowCounter[];
}

/** Where a program counts some of a node's rows, in 64 bits. */
export interface RowCounter {
  readonly node: Relation;
  readonly address: number;
}

export interface ParameterSlot {
  readonly id: number;
  readonly type: DataType;
  /** Of its SLOT. */
  readonly address: number;
}

/** The user's functions that sites call, by id. They are closures, which cannot be sent to a worker. */
export type LocalFunctions = ReadonlyMap<string, ScalarFunction | AggregateFunction>;

/** A place where generated code calls a plain definition, or fails. Plain data, so it can be sent to a worker. */
export type HostSite =
  | ScalarSite
  /** In place of slots it is given a CALL_BATCH. */
  | FunctionSite<'batch'>
  /** Its slots hold a group's list, the lane's state, the row's sequence number and then the arguments. */
  | FunctionSite<'update'>
  /** Its one slot holds the head of a list of states. */
  | FunctionSite<'merge'>
  | AggregateSite
  | FrameSite
  | { readonly kind: 'failure'; readonly reason: string; readonly place?: string };

export type ScalarSite = FunctionSite<'scalar'>;

interface FunctionSite<Kind> {
  /** Those that the function runs under, on whichever thread. */
  readonly limits?: Limits;
  readonly kind: Kind;
  readonly id: string;
  readonly signature: Signature;
  readonly place?: string;
}

/** Its one slot holds the head of a list of rows: the arguments, then the sort keys. */
export interface AggregateSite extends FunctionSite<'aggregate'> {
  readonly distinct: boolean;
  readonly sorts: readonly { readonly type: DataType; readonly descending: boolean; readonly nullsFirst: boolean }[];
}

/** Its slots hold the start and end of a window's partition, and then of the frame. */
export interface FrameSite extends FunctionSite<'frame'> {
  readonly distinct: boolean;
  /** The address of the WINDOW_TABLE. */
  readonly table: number;
  /** Where a row holds the arguments. */
  readonly slots: number;
}

export type StreamPlan =
  | { readonly kind: 'pipelines'; readonly pipelines: readonly PipelinePlan[] }
  | {
      readonly kind: 'fetch';
      readonly input: StreamPlan;
      readonly layouts: readonly LayoutTree[];
      readonly offset: number;
      readonly count: number;
      /** The node that its rows are counted for. */
      readonly counted?: Relation;
    };

export interface PipelinePlan {
  /** Its number in `listPipelines`. */
  readonly id: number;
  readonly source: SourcePlan;
  /** The breakers that it scans or probes. */
  readonly reads: readonly BreakerPlan[];
  readonly weight: number;
  readonly code: PipelineCode;
}

export type SourcePlan =
  | {
      readonly kind: 'table';
      readonly table: Table;
      readonly fields: readonly number[];
      readonly conditions?: ScanConditions;
    }
  | { readonly kind: 'stream'; readonly stream: StreamPlan }
  | { readonly kind: 'breaker'; readonly breaker: BreakerPlan };

/**
 * The export `name(frame, state, start, end, fuel)` takes positions `start` up to `end` through the pipeline: rows
 * of the morsel in the frame, or addresses of a breaker's rows. It spends fuel on each further row of a join's chain,
 * and returns the position to go on from, which is `end` once it is done.
 */
export interface PipelineCode {
  readonly name: string;
  readonly frameBytes: number;
  /** Whether it must run on the engine's own thread. */
  readonly callsUserCode: boolean;
  readonly inputs: readonly InputColumn[];
  /** Present when the pipeline feeds a stream. */
  readonly outputs?: readonly OutputColumn[];
  /** Present when it feeds a select_k. */
  readonly topK?: SortPlan;
}

export interface InputColumn {
  /** Of its INPUT_COLUMN in the frame. */
  readonly offset: number;
  readonly type: DataType;
  readonly layout: Layout;
  /** Otherwise a null is an error. */
  readonly readsValidity: boolean;
  /** Whether the pipeline asks for it only after it has selected the morsel's rows. */
  readonly isLate?: boolean;
  /** Present if it may carry a dictionary: the results that the pipeline keeps for each entry. */
  readonly perEntry?: { readonly bytes: number };
  readonly place: string;
}

export interface OutputColumn {
  /** Of its OUTPUT_COLUMN in the frame. */
  readonly offset: number;
  readonly type: DataType;
}

export interface BreakerPlan {
  readonly pipelines: readonly PipelinePlan[];
  readonly state: JoinPlan | AggregatePlan | SortPlan | WindowPlan | SharedPlan;
}

export interface JoinPlan {
  readonly kind: 'hash_join';
  readonly rowBytes: number;
  /** The address of its JOIN_TABLE. */
  readonly table: number;
  /** The number of possible values of a dense key. Absent for a hashed table. */
  readonly denseKeys?: number;
  readonly keysOnly: boolean;
  readonly flagsMatches: boolean;
}

export interface AggregatePlan {
  readonly kind: 'aggregate';
  readonly rowBytes: number;
  readonly index: 'single' | 'dense' | 'hashed';
  /** `merge(start, end, state, insert)` folds rows into the lane `state`; with `insert` it adopts the new groups. */
  readonly merge: string;
}

export interface SortPlan {
  readonly kind: 'sort';
  readonly rowBytes: number;
  readonly limit: number;
  /** Whether entries with equal prefixes may have to change their order. */
  readonly breaksTies: boolean;
  readonly sortRun: string;
  readonly mergePart: string;
  /** `keep(start, end, state)` copies the entries' rows to a lane, and makes the last of them its bound. */
  readonly keep: string;
}

export interface WindowPlan {
  readonly kind: 'window';
  readonly rowBytes: number;
  readonly sort: SortPlan;
  /** The address of its WINDOW_TABLE. */
  readonly table: number;
  /** `mark(from, to, pass)` makes one MARK_PASS over the rows between two positions. */
  readonly mark: string;
  readonly trees: readonly FrameTreePlan[];
  /** Goes over the sorted entries, and stores the results in their rows. */
  readonly evaluate: PipelineCode;
}

export interface FrameTreePlan {
  /** `build(from, to)` fills those nodes from their children. */
  readonly build: string;
  /** The address of the word that points to the nodes. */
  readonly field: number;
  readonly nodeBytes: number;
}

export interface SharedPlan {
  readonly kind: 'shared';
  readonly rowBytes: number;
}
