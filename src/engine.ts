import { TableCatalog, type TableInput } from './catalog.js';
import { compile, optimizeOverTables } from './compiler/compile.js';
import { formatPipelines } from './compiler/explain/format-pipelines.js';
import { formatRelation } from './compiler/explain/format-relation.js';
import { splitPlan } from './compiler/pipelines/split.js';
import { bindPlan, type BindOptions, type BoundPlan } from './compiler/substrait/bind-plan.js';
import { decodePlan, type PlanSource } from './compiler/substrait/decode.js';
import { tableNames } from './compiler/substrait/table-names.js';
import type { Chunk } from './ir/chunk.js';
import { MillraceError } from './ir/errors.js';
import type { Query } from './ir/relations.js';
import { formatType } from './ir/types.js';
import {
  UserFunctions,
  type AggregateFunctionDefinition,
  type ScalarFunctionDefinition,
} from './kernels/user-functions.js';
import type { Platform } from './platform.js';
import { planResult, queryResult, type QueryResult } from './query-result.js';
import { Executor } from './runtime/executor.js';
import type { Producer } from './runtime/pull.js';
import { checkFactory, type NodeBuilder, type NodeFactory } from './streaming/custom-node.js';
import { type Declaration, declare } from './streaming/declaration.js';
import { Flow } from './streaming/flow.js';
import { isDeclaration, PlanBinder } from './streaming/plan-binder.js';
import { PlanRun, type Supervise } from './streaming/plan-run.js';
import { type Source, sourceOptionsOf } from './streaming/source.js';
import type { StreamPlan } from './streaming/stream-plan.js';

export interface EngineOptions {
  /** Threads that execute queries. 1 runs them on the caller's thread, with no workers. Default: the cores. */
  readonly threads?: number;
  /** Bytes of working state for each query, apart from its tables. Default and ceiling: 4 GiB. */
  readonly memoryLimit?: number;
}

export interface ExecuteOptions {
  /** Stops the query, which then fails with the code `cancelled`. */
  readonly signal?: AbortSignal;
}

export interface CheckResult {
  /** The output columns, with their types in Substrait's notation. */
  readonly fields: readonly { readonly name: string; readonly type: string }[];
  /** One sentence for each departure from the specification that the plan needed. */
  readonly adaptations: readonly string[];
}

export interface Engine {
  /** Names a table, replacing any of that name. Files and batch sources are read afresh by each query. */
  register(name: string, input: TableInput): Promise<void>;
  /** Like `register`, but reads the input now and keeps it in memory. */
  load(name: string, input: TableInput): Promise<void>;
  /** Lets declarations name a custom node, replacing any of that name. */
  registerNode<Options>(node: NodeBuilder<Options>): void;
  registerNode<Options>(name: string, factory: NodeFactory<Options>): void;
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
  /** One execution of a declaration, not yet started. A root that is no sink gets a plain `sink`. */
  plan(declaration: Declaration, options?: ExecuteOptions): StreamPlan;
  execute(plan: PlanSource | Declaration, options?: ExecuteOptions): QueryResult;
  /** Type-checks a plan. A table that is not registered is taken to have the schema that the plan declares. */
  check(plan: PlanSource | Declaration): Promise<CheckResult>;
  /** The optimized plan and its pipelines, as text for people. Like `check`, it needs no data. */
  explain(plan: PlanSource | Declaration): Promise<string>;
  /** Cancels running queries and ends the workers. An idle engine does not keep the process alive. */
  close(): Promise<void>;
}

export function createEngineOn(platform: Platform, options: EngineOptions): Engine {
  const { threads = platform.cores, memoryLimit = Infinity } = options;
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError(`threads must be a whole number from 1, not ${threads}`);
  if (!(memoryLimit > 0)) throw new RangeError(`memoryLimit must be a number of bytes above 0, not ${memoryLimit}`);
  return new QueryEngine(new TableCatalog(platform), new Executor({ ...platform, threads, memoryLimit }));
}

class QueryEngine implements Engine {
  readonly #catalog: TableCatalog;
  readonly #executor: Executor;
  readonly #running = new Map<Promise<unknown>, AbortController>();
  readonly #functions = new UserFunctions();
  readonly #nodes = new Map<string, NodeFactory<never>>();
  #closing: Promise<void> | undefined;

  constructor(catalog: TableCatalog, executor: Executor) {
    this.#catalog = catalog;
    this.#executor = executor;
  }

  async register(name: string, input: TableInput): Promise<void> {
    this.#refuseIfClosed();
    this.#catalog.register(name, input);
  }

  load(name: string, input: TableInput): Promise<void> {
    return this.#supervise((signal) => this.#catalog.load(name, input, signal));
  }

  registerNode<Options>(node: NodeBuilder<Options> | string, given?: NodeFactory<Options>): void {
    this.#refuseIfClosed();
    const [name, factory] = typeof node === 'string' ? [node, given!] : [node?.node, node?.factory];
    checkFactory(name, factory);
    this.#nodes.set(name, factory);
  }

  registerFunction<const Args extends readonly string[], const Result extends string>(
    definition: ScalarFunctionDefinition<Args, Result>,
  ): void {
    this.#refuseIfClosed();
    this.#functions.addScalar(definition);
  }

  registerAggregate<const Args extends readonly string[], const Result extends string, State>(
    definition: AggregateFunctionDefinition<Args, Result, State>,
  ): void {
    this.#refuseIfClosed();
    this.#functions.addAggregate(definition);
  }

  from(source: Source): Flow {
    return new Flow(declare('source', sourceOptionsOf(source)), (declaration, options) =>
      this.plan(declaration, options),
    );
  }

  plan(declaration: Declaration, { signal }: ExecuteOptions = {}): StreamPlan {
    const supervise: Supervise = (work, outside) => this.#supervise(work, outside);
    return new PlanRun(this.#binder(declaration), (query) => this.#producer(query), supervise, signal);
  }

  execute(plan: PlanSource | Declaration, { signal }: ExecuteOptions = {}): QueryResult {
    if (isDeclaration(plan)) return planResult(this.plan(plan, { signal }));
    // Binding now fixes the tables that the query sees. Its failure reaches whoever reads the result.
    const binding = this.#bind(plan, {}).then(({ query }) => query);
    binding.catch(() => undefined);
    return queryResult(binding, (query) => this.#producer(query), signal);
  }

  async check(plan: PlanSource | Declaration): Promise<CheckResult> {
    const { query, adaptations } = await this.#bind(plan, { assumeTables: true });
    return { fields: query.output.map(({ name, type }) => ({ name, type: formatType(type) })), adaptations };
  }

  async explain(plan: PlanSource | Declaration): Promise<string> {
    const { query } = await this.#bind(plan, { assumeTables: true });
    const root = await this.#supervise((signal) => optimizeOverTables(query.root, { optimize: true, signal }));
    return `${formatRelation(root).trimEnd()}\n\npipelines:\n${formatPipelines(splitPlan(root))}\n`;
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#shutDown());
  }

  async #shutDown(): Promise<void> {
    for (const controller of this.#running.values()) controller.abort(closedError());
    await Promise.allSettled(this.#running.keys());
    await this.#executor.close();
  }

  async #bind(source: PlanSource | Declaration, options: BindOptions): Promise<BoundPlan> {
    this.#refuseIfClosed();
    if (isDeclaration(source)) return { query: (await this.#binder(source).bind()).root.query, adaptations: [] };
    const plan = decodePlan(source);
    return bindPlan(plan, await this.#catalog.snapshot(tableNames(plan)), { ...options, functions: this.#functions });
  }

  /** It sees the tables, functions and nodes that are registered now. */
  #binder(declaration: Declaration): PlanBinder {
    return new PlanBinder(declaration, {
      catalog: this.#catalog.copy(),
      functions: this.#functions,
      nodes: new Map(this.#nodes),
      run: (query) => this.#producer(query),
    });
  }

  #producer({ root }: Query): Producer<Chunk> {
    return (emit, outside) =>
      this.#supervise(async (signal) => {
        const program = await compile(root, { optimize: true, sharedMemory: this.#executor.sharesMemory, signal });
        await this.#executor.run(program, emit, signal);
      }, outside);
  }

  /** Runs work that `close` must stop and wait for. */
  async #supervise<T>(work: (signal: AbortSignal) => Promise<T>, outside?: AbortSignal): Promise<T> {
    this.#refuseIfClosed();
    const controller = new AbortController();
    const abort = (): void => controller.abort(outside?.reason);
    if (outside?.aborted) abort();
    outside?.addEventListener('abort', abort);
    const running = work(controller.signal);
    this.#running.set(running, controller);
    try {
      return await running;
    } finally {
      this.#running.delete(running);
      outside?.removeEventListener('abort', abort);
    }
  }

  #refuseIfClosed(): void {
    if (this.#closing) throw closedError();
  }
}

function closedError(): MillraceError {
  return new MillraceError('cancelled', 'the engine is closed');
}
