import { namesNode } from '../compiler/declare/node-names.js';
import type { PlanSource } from '../compiler/substrait/decode.js';
import type {
  AggregateFunctionDefinition,
  ScalarFunctionDefinition,
  VectorFunctionDefinition,
} from '../kernels/function-definitions.js';
import { ASYNC_DISPOSE } from '../runtime/scheduler/nursery.js';
import type { AnyPlan, Connection, Engine, EvaluateInput, TableListing } from './connection.js';
import { Executor } from './execution/executor.js';
import { type Declaration, declare, type NodeBuilder } from './flow/declaration.js';
import { Flow } from './flow/flow.js';
import type { ScanOptions } from './flow/scan.js';
import { type Source, sourceOptionsOf } from './flow/source.js';
import { parseDeclaration } from './front-ends/declarations.js';
import { parseExpressions } from './front-ends/expressions.js';
import { type Action, storing } from './front-ends/storing.js';
import { parseSubstrait, type Reading } from './front-ends/substrait.js';
import { keepingNotes, withoutRepeats } from './host/notes.js';
import type {
  CallOptions,
  ConnectionOptions,
  CreateOptions,
  EngineOptions,
  ExecuteOptions,
  ExplainOptions,
  ExportOptions,
  PlanOptions,
} from './host/options.js';
import type { Platform } from './host/platform.js';
import { checkFactory, type NodeFactory } from './nodes/custom-node.js';
import { checkHandler, type ExtensionHandler, typeNameOf } from './nodes/extension-handlers.js';
import { Call } from './statement/call.js';
import type { CheckResult, PreparedPlan, QueryResult, StreamPlan } from './statement/results.js';
import { Run } from './statement/run.js';
import { Session } from './statement/session.js';
import type { ParsedStatement } from './statement/statement.js';
import { entryOf, loaded, type TableInput } from './tables/table-entries.js';
import { describeStatement } from './tools/describe.js';

const CONNECTION_OPTIONS = ['limits', 'allow', 'timeZone', 'strict', 'dialect', 'onNote'];

export function createEngineOn(platform: Platform, options: EngineOptions): Engine {
  const executor = new Executor(platform, { ...options });
  return new SessionConnection(new Session(executor, options), () => executor.runtime.close());
}

/** For the package's own tools, which need more than the public methods. */
export function callOf(connection: Connection, plan: AnyPlan, options: ExecuteOptions = {}): Call {
  return SessionConnection.callOf(connection as SessionConnection, plan, options);
}

class SessionConnection implements Engine {
  readonly #session: Session;
  readonly #afterClose: (() => Promise<void>) | undefined;
  #closing: Promise<void> | undefined;

  constructor(session: Session, afterClose?: () => Promise<void>) {
    this.#session = session;
    this.#afterClose = afterClose;
  }

  static callOf(connection: SessionConnection, plan: AnyPlan, options: ExecuteOptions): Call {
    return connection.#call(plan, options);
  }

  async register(name: string, input: TableInput): Promise<void> {
    const { catalog, files, executor } = this.#open;
    catalog.put(name, entryOf(name, input, files, executor.platform.sendsBlobs));
  }

  async load(name: string, input: TableInput, options: CallOptions = {}): Promise<void> {
    const { supervisor, catalog, files, settings, executor } = this.#open;
    const call = { onNote: withoutRepeats(options.onNote ?? settings.onNote) };
    const entry = entryOf(name, input, files, executor.platform.sendsBlobs);
    catalog.put(
      name,
      await supervisor.run((signal) => loaded(entry, executor.platform.readers, call, signal), options.signal),
    );
  }

  async unregister(name: string): Promise<boolean> {
    const { catalog } = this.#open;
    const isKnown = catalog.get(name) !== undefined;
    catalog.put(name, undefined);
    return isKnown;
  }

  tables(): TableListing[] {
    return this.#session.catalog.list().map(({ name, kind }) => ({ name, kind }));
  }

  registerExtension(typeUrl: string, handler: ExtensionHandler): void {
    checkHandler(typeUrl, handler);
    this.#open.registry.extensions.set(typeNameOf(typeUrl), handler);
  }

  registerNode<Options>(node: NodeBuilder<Options> | string, given?: NodeFactory<Options>): void {
    const [name, factory] = typeof node === 'string' ? [node, given!] : [node?.node, node?.factory];
    checkFactory(name, factory);
    this.#open.registry.nodes.set(name, factory);
  }

  registerFunction<const Args extends readonly string[], const Result extends string>(
    definition: ScalarFunctionDefinition<Args, Result> | VectorFunctionDefinition<Args, Result>,
  ): void {
    this.#open.registry.functions.addScalar(definition);
  }

  registerAggregate<const Args extends readonly string[], const Result extends string, State>(
    definition: AggregateFunctionDefinition<Args, Result, State>,
  ): void {
    this.#open.registry.functions.addAggregate(definition);
  }

  from(source: Source): Flow {
    return new Flow(declare('source', sourceOptionsOf(source)), (...request) => this.plan(...request));
  }

  scan(path: ScanOptions['path'], options?: Omit<ScanOptions, 'path'>): Flow {
    return new Flow(declare('scan', { ...options, path }), (...request) => this.plan(...request));
  }

  plan(plan: AnyPlan, options: ExecuteOptions = {}): StreamPlan {
    return new Run(this.#call(plan, options)).watched();
  }

  execute(plan: AnyPlan, options: ExecuteOptions = {}): QueryResult {
    return new Run(this.#call(plan, options)).result;
  }

  evaluate(message: PlanSource, input: EvaluateInput, options: ExecuteOptions = {}): QueryResult {
    const parsed = parseExpressions(message, input, this.#session.limits, this.#reading(options));
    return new Run(new Call(this.#session, parsed, options)).result;
  }

  async prepare(plan: AnyPlan, options: PlanOptions = {}): Promise<PreparedPlan> {
    const { notes, onNote } = keepingNotes(options.onNote ?? this.#session.settings.onNote);
    const [call, defaults] = [this.#call(plan, { ...options, onNote }), { ...options }];
    const [statement, { prepare }] = await Promise.all([call.bind('prepare'), import('./statement/prepared.js')]);
    for (const note of statement.ambiguities ?? []) onNote(note);
    return prepare(call, statement, describeStatement(statement, notes), defaults);
  }

  async check(plan: AnyPlan, options: PlanOptions = {}): Promise<CheckResult> {
    const { notes, onNote } = keepingNotes(options.onNote ?? this.#session.settings.onNote);
    const statement = await this.#call(plan, { ...options, onNote }).bind('inspect');
    for (const note of statement.ambiguities ?? []) onNote(note);
    return describeStatement(statement, notes);
  }

  async explain(plan: AnyPlan, options: ExplainOptions = {}): Promise<string> {
    const call = new Call(this.#open, this.#parse(plan, options), options, {}, options.analyze === true);
    return (await import('./tools/explain.js')).explain(call, options);
  }

  toSubstrait(plan: AnyPlan, options: ExportOptions & { format: 'json' }): Promise<string>;
  toSubstrait(plan: AnyPlan, options?: ExportOptions & { format?: 'binary' }): Promise<Uint8Array>;
  async toSubstrait(plan: AnyPlan, options: ExportOptions = {}): Promise<Uint8Array | string> {
    const call = this.#call(plan, options);
    return (await import('./tools/export-plan.js')).exportStatement(call, options);
  }

  createTable(name: string, plan: AnyPlan, options?: CreateOptions): Promise<void> {
    return this.#store('createTable', name, plan, options);
  }

  insert(name: string, plan: AnyPlan, options?: ExecuteOptions): Promise<void> {
    return this.#store('insert', name, plan, options);
  }

  createView(name: string, plan: AnyPlan, options?: CreateOptions): Promise<void> {
    return this.#store('createView', name, plan, options);
  }

  async connect(options: ConnectionOptions = {}): Promise<Connection> {
    const [unknown] =
      Object.entries(options).find(([name, value]) => value !== undefined && !CONNECTION_OPTIONS.includes(name)) ?? [];
    if (unknown) throw new RangeError(`a connection has no option ${unknown}, only ${CONNECTION_OPTIONS.join(', ')}`);
    return new SessionConnection(new Session(this.#session.executor, options, this.#open));
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#session.supervisor.close().then(this.#afterClose));
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  get #open(): Session {
    this.#session.supervisor.refuseIfClosed();
    return this.#session;
  }

  /** The one place that tells the front ends apart. */
  #parse(given: AnyPlan, options: PlanOptions): ParsedStatement {
    const plan = given instanceof Flow ? given.declaration : given;
    if (namesNode(plan)) return parseDeclaration(plan as Declaration);
    return parseSubstrait(plan, this.#session.limits, this.#reading(options));
  }

  #reading({ strict, dialect, root }: PlanOptions): Reading {
    const { settings } = this.#session;
    return { strict: strict ?? settings.strict, dialect: dialect ?? settings.dialect, root };
  }

  #call(plan: AnyPlan, options: ExecuteOptions): Call {
    return new Call(this.#session, this.#parse(plan, options), options);
  }

  async #store(action: Action, name: string, plan: AnyPlan, options: CreateOptions = {}): Promise<void> {
    const parsed = storing(this.#parse(plan, options), action, name, options.replace);
    return new Run(new Call(this.#session, parsed, options)).start().finished;
  }
}
