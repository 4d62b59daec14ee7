import type { Resolved } from '../compiler/parameters/bind-placeholders.js';
import { checkTimeZone } from '../compiler/parameters/run-values.js';
import type { BoundPlan } from '../compiler/substrait/bind-plan.js';
import { decodePlan, type PlanSource } from '../compiler/substrait/decode.js';
import type { Plan } from '../gen/substrait/plan_pb.js';
import { underLimits } from '../ir/limits.js';
import type { AggregateFunctionDefinition, ScalarFunctionDefinition } from '../kernels/user-functions.js';
import { Runtime } from '../runtime/runtime.js';
import { TableCatalog, type TableInput, type TableListing } from './catalog/catalog.js';
import { traced, type Tracer } from './execution/tracing.js';
import { type Declaration, declare } from './flow/declaration.js';
import { Flow } from './flow/flow.js';
import type { ScanOptions } from './flow/scan.js';
import { isSink, SINKS } from './flow/sinks.js';
import { type Source, sourceOptionsOf } from './flow/source.js';
import { isDeclaration, PlanBinder } from './front-ends/declarations.js';
import { bindExpressions, type EvaluateInput } from './front-ends/expressions.js';
import { engineFiles, type FilePlatform } from './host/engine-files.js';
import type {
  CallOptions,
  EngineOptions,
  ExecuteOptions,
  ExplainOptions,
  ExportOptions,
  PlanOptions,
} from './host/options.js';
import type { Platform } from './host/platform.js';
import { checkFactory, type NodeBuilder, type NodeFactory } from './nodes/custom-node.js';
import { checkHandler, type ExtensionHandler, typeNameOf } from './nodes/extension-handlers.js';
import type { RunQuery } from './nodes/node-table.js';
import { SubstraitBinder } from './statement/binder.js';
import { type CheckResult, describePlan, refuseEffect, type Subject } from './statement/inspect.js';
import { type PreparedPlan, preparePlan } from './statement/prepared-plan.js';
import { planResult, queryResult, type QueryResult } from './statement/query-result.js';
import type { StreamPlan } from './statement/results.js';
import { bindRun, hasSeveralQueries, prepareEachRun } from './statement/run-plan.js';
import { PlanRun, type Supervise } from './statement/run.js';
import { Session } from './statement/session.js';
import { Transactions } from './statement/transactions.js';

export type { CheckResult, EngineOptions, ExecuteOptions };

type AnyPlan = PlanSource | Declaration | Flow;

export interface Engine {
  /** Names a table, replacing any of that name. Files and batch sources are read afresh by each query. */
  register(name: string, input: TableInput): Promise<void>;
  /** Like `register`, but reads the input now and keeps it in memory. */
  load(name: string, input: TableInput, options?: CallOptions): Promise<void>;
  /** Forgets a table or view, and tells whether there was one of just this name. Running queries keep it. */
  unregister(name: string): Promise<boolean>;
  /** The tables and views, including those that plans have created. */
  tables(): TableListing[];
  /** Gives the extension relations and tables whose detail has this type to a custom node, replacing any handler. */
  registerExtension(typeUrl: string, handler: ExtensionHandler): void;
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
  /** Begins a chain with files, folders or globs, which the option `allow` must cover. */
  scan(path: ScanOptions['path'], options?: Omit<ScanOptions, 'path'>): Flow;
  /** One execution of a declaration, not yet started. A root that is no sink gets a plain `sink`. */
  plan(
    declaration: Declaration,
    options?: Pick<ExecuteOptions, 'signal' | 'onNote' | 'onProgress' | 'onTrace'>,
  ): StreamPlan;
  execute(plan: AnyPlan, options?: ExecuteOptions): QueryResult;
  /** Compiles a plan for many runs. Its tables must be registered. The options are the defaults of each run. */
  prepare(plan: PlanSource, options?: PlanOptions): Promise<PreparedPlan>;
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
  /** Cancels running queries and ends the workers. An idle engine does not keep the process alive. */
  close(): Promise<void>;
}

export function createEngineOn(platform: Platform & FilePlatform, options: EngineOptions): Engine {
  const { threads = platform.cores, memoryLimit = platform.memoryBytes / 2 } = options;
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError(`threads must be a whole number from 1, not ${threads}`);
  if (!(memoryLimit > 0)) throw new RangeError(`memoryLimit must be a number of bytes above 0, not ${memoryLimit}`);
  if (options.timeZone !== undefined) checkTimeZone(options.timeZone);
  const { files, planFiles } = engineFiles(platform, options);
  const runtime = new Runtime({ ...platform, threads, memoryLimit });
  return new QueryEngine(
    new Session(new TableCatalog({ ...platform, files }), runtime, planFiles, platform.openSpillFile, { ...options }),
  );
}

/** For the package's own tools, which need more than the public methods. */
export function sessionOf(engine: Engine): Session {
  return QueryEngine.sessionOf(engine as QueryEngine);
}

function unwrapFlow(plan: AnyPlan): PlanSource | Declaration {
  return plan instanceof Flow ? plan.declaration : plan;
}

class QueryEngine implements Engine {
  readonly #session: Session;
  readonly #transactions: Transactions;
  readonly #nodes = new Map<string, NodeFactory<never>>();
  #closing: Promise<void> | undefined;

  constructor(session: Session) {
    this.#session = session;
    this.#transactions = new Transactions(session.catalog);
  }

  static sessionOf(engine: QueryEngine): Session {
    return engine.#session;
  }

  async register(name: string, input: TableInput): Promise<void> {
    this.#refuseIfClosed();
    this.#session.catalog.register(name, input);
  }

  async load(name: string, input: TableInput, options: CallOptions = {}): Promise<void> {
    const { supervisor, catalog } = this.#session;
    const { onNote } = this.#session.callOf(options);
    return supervisor.run((signal) => catalog.load(name, input, signal, onNote), options.signal);
  }

  async unregister(name: string): Promise<boolean> {
    this.#refuseIfClosed();
    return this.#session.catalog.delete(name);
  }

  tables(): TableListing[] {
    return this.#session.catalog.list();
  }

  registerExtension(typeUrl: string, handler: ExtensionHandler): void {
    this.#refuseIfClosed();
    checkHandler(typeUrl, handler);
    this.#session.extensions.set(typeNameOf(typeUrl), handler);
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
    this.#session.functions.addScalar(definition);
    this.#session.revision++;
  }

  registerAggregate<const Args extends readonly string[], const Result extends string, State>(
    definition: AggregateFunctionDefinition<Args, Result, State>,
  ): void {
    this.#refuseIfClosed();
    this.#session.functions.addAggregate(definition);
    this.#session.revision++;
  }

  from(source: Source): Flow {
    return new Flow(declare('source', sourceOptionsOf(source)), (declaration, options) =>
      this.plan(declaration, options),
    );
  }

  scan(path: ScanOptions['path'], options?: Omit<ScanOptions, 'path'>): Flow {
    return new Flow(declare('scan', { ...options, path }), (declaration, run) => this.plan(declaration, run));
  }

  plan(declaration: Declaration, given: ExecuteOptions = {}): StreamPlan {
    const options = traced(given);
    const { recorder } = options;
    const supervise: Supervise = (work, outside) => {
      const running = this.#session.supervisor.run(work, outside);
      return recorder?.follow(running) ?? running;
    };
    return new PlanRun(
      this.#binder(declaration, options, false, recorder),
      (query) => this.#session.producer(query, options),
      supervise,
      options.signal,
    );
  }

  execute(source: AnyPlan, given: ExecuteOptions = {}): QueryResult {
    const plan = unwrapFlow(source);
    if (isDeclaration(plan)) return planResult(this.plan(plan, given));
    const options = traced(given);
    return queryResult(
      async (signal) => bindRun(this.#substraitBinder(plan, { ...options, signal }), this.#transactions, options),
      options,
    );
  }

  async prepare(plan: PlanSource, options: PlanOptions = {}): Promise<PreparedPlan> {
    if (isDeclaration(unwrapFlow(plan))) throw new TypeError('prepare takes a Substrait plan, not a declaration');
    const decoded = this.#decode(plan);
    if (hasSeveralQueries(decoded)) return prepareEachRun(this.#session, this.#transactions, decoded, options);
    return preparePlan(this.#session, decoded, options);
  }

  evaluate(message: PlanSource, input: EvaluateInput, given: ExecuteOptions = {}): QueryResult {
    const [session, options] = [this.#session, traced(given)];
    return queryResult(
      (signal) => underLimits(session.limits, () => bindExpressions(session, message, input, { ...options, signal })),
      options,
    );
  }

  async check(plan: AnyPlan, options: PlanOptions = {}): Promise<CheckResult> {
    const { notes, onNote } = this.#session.keepingNotes(options);
    return describePlan(await this.#inspect(unwrapFlow(plan), { ...options, onNote }), notes);
  }

  async explain(source: AnyPlan, options: ExplainOptions = {}): Promise<string> {
    this.#refuseIfClosed();
    const plan = unwrapFlow(source);
    const subject: Subject = {
      inspect: async () => (await this.#inspect(plan, options)).bound,
      run: (recorder, use) => this.#runWithoutEffects(plan, options, recorder, use),
    };
    return (await import('./tools/explain.js')).explain(this.#session, subject, options);
  }

  toSubstrait(plan: AnyPlan, options: ExportOptions & { format: 'json' }): Promise<string>;
  toSubstrait(plan: AnyPlan, options?: ExportOptions & { format?: 'binary' }): Promise<Uint8Array>;
  async toSubstrait(source: AnyPlan, options: ExportOptions = {}): Promise<Uint8Array | string> {
    this.#refuseIfClosed();
    const plan = unwrapFlow(source);
    const { format = 'binary' } = options;
    if (format !== 'binary' && format !== 'json') throw new RangeError(`format must be binary or json, not ${format}`);
    const { exportDeclaration, exportPlan } = await import('./tools/export-plan.js');
    if (isDeclaration(plan)) return exportDeclaration(this.#session, plan, this.#binder(plan, options, true), options);
    return exportPlan(this.#session, this.#decode(plan), options);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#session.close());
  }

  async #inspect(source: PlanSource | Declaration, options: PlanOptions): Promise<Resolved<BoundPlan>> {
    this.#refuseIfClosed();
    if (isDeclaration(source)) {
      return {
        bound: { query: (await this.#binder(source, options, true).bind(options.signal)).root.query, adaptations: [] },
        resolutions: [],
      };
    }
    return this.#substraitBinder(source, options).bind('inspect');
  }

  async #runWithoutEffects(
    plan: PlanSource | Declaration,
    options: ExplainOptions,
    ...[recorder, use]: Parameters<Subject['run']>
  ): Promise<void> {
    const supervise: Supervise = (work, outside) => this.#session.supervisor.run(work, outside);
    if (isDeclaration(plan)) {
      const effect = isSink(plan.node) && SINKS[plan.node].effect;
      if (effect) refuseEffect(effect, plan.node);
      const run: RunQuery = (query) => (_, signal) => use(query, signal);
      return new PlanRun(this.#binder(plan, options, false, recorder), run, supervise, options.signal).start().finished;
    }
    const endPhase = recorder.phase('bind');
    const { query, changes } = (await this.#substraitBinder(plan, options).bind('run')).bound;
    endPhase();
    if (changes?.length) refuseEffect(`changes ${JSON.stringify(changes[0].name)}`, changes[0].place);
    return supervise((signal) => use(query, signal), options.signal);
  }

  #decode(source: PlanSource): Plan {
    return decodePlan(source, this.#session.limits);
  }

  #substraitBinder(source: PlanSource, options: PlanOptions): SubstraitBinder {
    this.#refuseIfClosed();
    const values = this.#session.values(options);
    return new SubstraitBinder(this.#session, this.#decode(source), values, { ...options });
  }

  /** It sees the tables, functions and nodes that are registered now. */
  #binder(declaration: Declaration, options: CallOptions, onlyInspects: boolean, recorder?: Tracer): PlanBinder {
    const { onNote } = this.#session.callOf(options);
    return new PlanBinder(declaration, {
      catalog: this.#session.catalog.copy(),
      functions: this.#session.functions,
      limits: this.#session.limits,
      nodes: new Map(this.#nodes),
      run: (query) => this.#session.producer(query, { recorder }),
      opening: (signal, open) => this.#session.opening({ signal, onNote }, open),
      input: { files: this.#session.planFiles, onlyInspects },
      output: { files: this.#session.planFiles },
    });
  }

  #refuseIfClosed(): void {
    this.#session.supervisor.refuseIfClosed();
  }
}
