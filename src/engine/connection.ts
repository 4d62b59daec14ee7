import type { RecordBatch, RecordBatchReader, Table } from 'apache-arrow';
import type { PlanSource } from '../compiler/substrait/decode.js';
import type { BatchSource } from '../io/arrow/stream-table.js';
import type {
  AggregateFunctionDefinition,
  ScalarFunctionDefinition,
  VectorFunctionDefinition,
} from '../kernels/function-definitions.js';
import type { Declaration, NodeBuilder } from './flow/declaration.js';
import type { Flow } from './flow/flow.js';
import type { ScanOptions } from './flow/scan.js';
import type { Source } from './flow/source.js';
import type {
  CallOptions,
  ConnectionOptions,
  CreateOptions,
  ExecuteOptions,
  ExplainOptions,
  ExportOptions,
  PlanOptions,
} from './host/options.js';
import type { NodeFactory } from './nodes/custom-node.js';
import type { ExtensionHandler } from './nodes/extension-handlers.js';
import type { CheckResult, PreparedPlan, QueryResult, StreamPlan } from './statement/results.js';
import type { TableInput } from './tables/table-entries.js';

export type AnyPlan = PlanSource | Declaration | Flow;

export interface TableListing {
  readonly name: string;
  /** Where its rows come from. Plans can write only to tables in memory. */
  readonly kind: 'memory' | 'files' | 'stream' | 'view';
}

/** The rows that an extended expression reads. A stream is closed when the result ends, however it ends. */
export type EvaluateInput =
  | RecordBatch
  | Table
  | BatchSource
  | RecordBatchReader
  | Iterable<RecordBatch>
  | AsyncIterable<RecordBatch>
  | ReadableStream<RecordBatch>;

/** One user's view of an engine. What it registers or creates is its own, and it also sees what the engine has. */
export interface Connection extends AsyncDisposable {
  /** Names a table, replacing any of that name. Files and batch sources are read afresh by each query. */
  register(name: string, input: TableInput): Promise<void>;
  /** Like `register`, but reads the input now and keeps it in memory. */
  load(name: string, input: TableInput, options?: CallOptions): Promise<void>;
  /** Forgets a table or view of its own, and tells whether there was one of just this name. Running queries keep it. */
  unregister(name: string): Promise<boolean>;
  /** The tables and views, including those that plans have created. */
  tables(): TableListing[];
  /** Gives the extension relations and tables whose detail has this type to a custom node, replacing any handler. */
  registerExtension(typeUrl: string, handler: ExtensionHandler): void;
  /** Lets declarations name a custom node, replacing any of that name. */
  registerNode<Options>(node: NodeBuilder<Options>): void;
  registerNode<Options>(name: string, factory: NodeFactory<Options>): void;
  /** Adds a scalar function that takes many rows at a time. */
  registerFunction<const Args extends readonly string[], const Result extends string>(
    definition: VectorFunctionDefinition<Args, Result>,
  ): void;
  /** Adds a scalar function, for declarations and Substrait plans to call. */
  registerFunction<const Args extends readonly string[], const Result extends string>(
    definition: ScalarFunctionDefinition<Args, Result>,
  ): void;
  /** Adds an aggregate function, for declarations and Substrait plans to call. */
  registerAggregate<const Args extends readonly string[], const Result extends string, State>(
    definition: AggregateFunctionDefinition<Args, Result, State>,
  ): void;
  /** Begins a chain of nodes. */
  from(source: Source): Flow;
  /** Begins a chain with files, folders or globs, which the option `allow` must cover. */
  scan(path: ScanOptions['path'], options?: Omit<ScanOptions, 'path'>): Flow;
  /** One execution, not yet started. A declaration whose root is no sink gets a plain `sink`. */
  plan(
    plan: Declaration | Flow | Uint8Array | string | { readonly relations: unknown },
    options?: ExecuteOptions,
  ): StreamPlan;
  execute(plan: AnyPlan, options?: ExecuteOptions): QueryResult;
  /** Compiles a plan for many runs. Its tables must be registered. The options are the defaults of each run. */
  prepare(plan: AnyPlan, options?: PlanOptions): Promise<PreparedPlan>;
  /** Computes a Substrait ExtendedExpression: one row for each row of the input or, for measures, one in all. */
  evaluate(message: PlanSource, input: EvaluateInput, options?: ExecuteOptions): QueryResult;
  /** Type-checks a plan. A table that is not registered is taken to have the schema that the plan declares. */
  check(plan: AnyPlan, options?: PlanOptions): Promise<CheckResult>;
  /** What becomes of a plan, as text, JSON or SVG. Like `check`, it needs no data, unless it is to `analyze`. */
  explain(plan: AnyPlan, options?: ExplainOptions): Promise<string>;
  /** The query as current, standard Substrait. Like `check`, it needs no data. */
  toSubstrait(plan: AnyPlan, options: ExportOptions & { format: 'json' }): Promise<string>;
  toSubstrait(plan: AnyPlan, options?: ExportOptions & { format?: 'binary' }): Promise<Uint8Array>;
  toSubstrait(plan: AnyPlan, options?: ExportOptions): Promise<Uint8Array | string>;
  /** Keeps a query's rows as a table in memory. Like the next two, it is a transaction: it does all or nothing. */
  createTable(name: string, plan: AnyPlan, options?: CreateOptions): Promise<void>;
  /** Appends a query's rows to a table in memory. Columns go by name. */
  insert(name: string, plan: AnyPlan, options?: ExecuteOptions): Promise<void>;
  /** Keeps a query under a name. Each plan that reads it runs it over the tables as they are then. */
  createView(name: string, plan: AnyPlan, options?: CreateOptions): Promise<void>;
  /** Opens a connection that shares this one's threads, memory, tables and functions, and is closed with it. */
  connect(options?: ConnectionOptions): Promise<Connection>;
  /** Cancels its running queries, and waits for them. */
  close(): Promise<void>;
}

/** An executor with its first connection. */
export interface Engine extends Connection {
  /** Cancels running queries and ends the workers. An idle engine does not keep the process alive. */
  close(): Promise<void>;
}
