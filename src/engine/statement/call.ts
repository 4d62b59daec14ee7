import type { Placeholder } from '../../compiler/bind/placeholder.js';
import { PlanSize } from '../../compiler/bind/plan-size.js';
import { bindPlaceholders } from '../../compiler/parameters/bind-placeholders.js';
import { RunValues } from '../../compiler/parameters/run-values.js';
import { abortable } from '../../io/interruptible-files.js';
import type { Chunk } from '../../ir/chunk.js';
import { CompileContext } from '../../ir/compile-context.js';
import { deferringFailure } from '../../ir/errors.js';
import type { NoteListener } from '../../ir/note.js';
import type { Relation } from '../../ir/relations.js';
import { withLibraryIfNeeded } from '../../kernels/load-functions.js';
import { fillParameters } from '../../runtime/fill-parameters.js';
import type { Producer } from '../../runtime/pull.js';
import type { Execution } from '../execution/executor.js';
import { Tracer } from '../execution/tracing.js';
import { withoutRepeats } from '../host/notes.js';
import type { PlanOptions, RunOptions } from '../host/options.js';
import { NodeSet } from '../nodes/node-set.js';
import type { Catalog } from './catalog.js';
import type { Snapshot } from './registry.js';
import type { Session } from './session.js';
import { type ParsedStatement, type Statement, wantedAsLiterals } from './statement.js';
import { allSettledFirst, TableScope } from './table-scope.js';

/** What a statement is bound for. */
const PURPOSES = {
  /** One run, so every value is a literal. */
  run: { folds: () => true, assumesValues: false },
  /** Many runs, beginning with this one. */
  reuse: { folds: () => false, assumesValues: false },
  /** Many runs, whose values are yet to come. */
  prepare: { folds: () => false, assumesValues: true },
  /** No run. It shows what `run` would do with the parameters that have values. */
  explain: { folds: isGiven, assumesValues: true },
  /** No run and no code, so a context variable stays one wherever it can. */
  inspect: { folds: isGiven, assumesValues: true },
};

function isGiven(placeholder: Placeholder, values: RunValues): boolean {
  return placeholder.kind === 'dynamic' && values.has(placeholder);
}

type Purpose = keyof typeof PURPOSES;

/** One call of a connection with a statement. It sees the tables, functions and time of the moment that it was made. */
export class Call {
  readonly options: RunOptions;
  readonly recorder: Tracer | undefined;
  readonly #catalog: Catalog;
  readonly #registry: Snapshot;
  readonly #settings: () => { values: RunValues; onNote: NoteListener | undefined };
  readonly #nodes = new NodeSet();
  /** The latest binding, whose parameters the inputs of custom nodes may read. */
  #statement: Statement | undefined;

  /** What `options` leave open comes from `defaults`, but for the signal, and then from the connection. */
  constructor(
    readonly session: Session,
    readonly parsed: ParsedStatement,
    options: RunOptions,
    defaults: PlanOptions = {},
    isTraced = options.onTrace !== undefined,
  ) {
    const { settings } = session;
    this.options = { ...options, signal: options.signal };
    this.recorder = isTraced ? new Tracer(options.onTrace) : undefined;
    this.#catalog = session.catalog.copy();
    this.#registry = session.registry.snapshot();
    this.#settings = deferringFailure(() => ({
      values: new RunValues(options, { ...defaults, timeZone: defaults.timeZone ?? settings.timeZone }),
      onNote: withoutRepeats(options.onNote ?? defaults.onNote ?? settings.onNote),
    }));
  }

  get values(): RunValues {
    return this.#settings().values;
  }

  bind(purpose: Purpose, signal = this.options.signal): Promise<Statement> {
    return this.open((tables) => this.bindTo(tables, purpose), signal, purpose === 'inspect' || purpose === 'explain');
  }

  /** Gives `use` a new scope, under the connection's supervision. */
  open<T>(
    use: (tables: TableScope) => Promise<T>,
    outside?: AbortSignal,
    assumesTables = false,
    catalog = this.#catalog,
  ): Promise<T> {
    const { supervisor, limits } = this.session;
    const work = (signal: AbortSignal): Promise<T> => {
      const { values, onNote } = this.#settings();
      const run = ({ root }: Statement['query']): Producer<Chunk> => this.producer(this.#statement!, root);
      const context = new CompileContext(limits, signal);
      const reading = { context, call: { signal, onNote }, values, nodes: this.#nodes, run, names: new Map() };
      // A stream or a node's factory may never answer.
      return abortable(() => use(new TableScope(reading, catalog, this.#registry, assumesTables)), signal);
    };
    return supervisor
      .run(work, outside)
      .catch((error: unknown) => Promise.reject(this.parsed.locate?.(error) ?? error));
  }

  async bindTo(tables: TableScope, purpose: Purpose): Promise<Statement> {
    const { context, values } = tables.reading;
    const { folds, assumesValues } = PURPOSES[purpose];
    const { bound, resolutions } = await bindPlaceholders(
      context.ids,
      (placeholders) =>
        withLibraryIfNeeded(() =>
          this.parsed.bind({ context, size: new PlanSize(context.limits), placeholders }, tables),
        ),
      {
        values,
        assumesValues,
        folds: (placeholder) => folds(placeholder, values),
        wantedAsLiterals: (each) => (purpose === 'inspect' ? [] : wantedAsLiterals(each.bound, each.resolutions)),
      },
    );
    if (resolutions.length > 0 || !this.parsed.ignoresValues)
      values.refuseUnused(resolutions.map(({ placeholder }) => placeholder));
    return (this.#statement = { ...bound, parameters: resolutions, tables });
  }

  contextOf({ tables }: Statement, signal: AbortSignal): CompileContext {
    return new CompileContext(this.session.limits, signal, tables.reading.context.ids);
  }

  /** Runs the statement's query, or another over its columns and parameters. It refuses a wrong value at once. */
  producer(statement: Statement, root: Relation, execution: Execution = {}): Producer<Chunk> {
    const slots = this.values.slotsOf(statement.parameters);
    const fill: Execution['fill'] = (program) => fillParameters(execution.fill?.(program) ?? program, slots);
    const all = { recorder: this.recorder, ...execution, fill };
    return (emit, signal) => this.session.executor.run(root, this.contextOf(statement, signal), emit, all);
  }

  /** Does the call's work under supervision, as the owner of the statement's streams, and ends its trace. */
  async run<T>(work: (signal: AbortSignal) => Promise<T>, outside = this.options.signal, spent = 0): Promise<T> {
    const { streams, locate } = this.parsed;
    for (const stream of streams) stream.claim(this.#nodes);
    const release = (): Promise<unknown> => allSettledFirst(streams.map((stream) => stream.release(this.#nodes)));
    const closing = async (signal: AbortSignal): Promise<T> => {
      const working = work(signal);
      await working.catch(() => undefined);
      // A failure to close must not hide the reason for stopping.
      await release().finally(() => working);
      return working;
    };
    const running = this.session.supervisor.run(closing, outside, spent).catch(async (error: unknown) => {
      // A closed connection refuses the work.
      await release().catch(() => undefined);
      throw locate?.(error) ?? error;
    });
    return this.recorder?.follow(running) ?? running;
  }
}
