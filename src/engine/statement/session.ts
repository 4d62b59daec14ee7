import type { Placeholder } from '../../compiler/bind/placeholder.js';
import type { Program } from '../../compiler/codegen/program.js';
import { compile, generate } from '../../compiler/compile.js';
import { checkHooks, type OptimizerHooks } from '../../compiler/optimize/hooks.js';
import { RULE_NAMES } from '../../compiler/optimize/optimize.js';
import { bindPlaceholders, type Resolved } from '../../compiler/parameters/bind-placeholders.js';
import { type RunSettings, RunValues } from '../../compiler/parameters/run-values.js';
import { bindingSteps, type BoundPlan, type Catalog } from '../../compiler/substrait/bind-plan.js';
import type { OpenExtension } from '../../compiler/substrait/relations/extension.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import type { CallContext } from '../../io/dataset/dataset-host.js';
import type { WritableFileSystem } from '../../io/file-system.js';
import type { Chunk } from '../../ir/chunk.js';
import { looseIds } from '../../ir/column-ids.js';
import { CompileContext } from '../../ir/compile-context.js';
import { type Limits, resolveLimits } from '../../ir/limits.js';
import type { Query } from '../../ir/relations.js';
import { UserFunctions } from '../../kernels/user-functions.js';
import type { Consume } from '../../runtime/lane/work.js';
import { isOutOfMemory } from '../../runtime/memory/memory-budget.js';
import type { Producer } from '../../runtime/pull.js';
import type { Recorder } from '../../runtime/recorder.js';
import type { Runtime } from '../../runtime/runtime.js';
import type { TableCatalog } from '../catalog/catalog.js';
import { LimitedSupervisor } from '../execution/limited-supervisor.js';
import type { Supervisor } from '../execution/supervisor.js';
import { openPlanTables } from '../front-ends/substrait.js';
import { checkNoteListener, keepingNotes, withoutRepeats } from '../host/notes.js';
import type { CallOptions, EngineOptions, PlanOptions, RunOptions } from '../host/options.js';
import type { Platform, SpillFile } from '../host/platform.js';
import type { ExtensionHandler } from '../nodes/extension-handlers.js';
import { buildsLate, hasGrowingState, isRepeatable } from '../spill/plan-traits.js';
import type { CountedPlan } from '../spill/run-in-stages.js';

/** What a plan is bound for. */
export type Purpose = keyof typeof PURPOSES;

const PURPOSES = {
  /** One run, so every value is a literal. */
  run: { folds: () => true, assumesValues: false, assumeTables: false },
  /** Many runs, beginning with this one. */
  reuse: { folds: () => false, assumesValues: false, assumeTables: false },
  /** Many runs, whose values are yet to come. */
  prepare: { folds: () => false, assumesValues: true, assumeTables: false },
  /** No run. It shows what `run` would do with the parameters that have values. */
  inspect: {
    folds: (placeholder: Placeholder, values: RunValues) => placeholder.kind === 'dynamic' && values.has(placeholder),
    assumesValues: true,
    assumeTables: true,
  },
};

interface Observers extends Pick<RunOptions, 'onProgress'> {
  readonly recorder?: Recorder;
}

interface Compiled extends Observers {
  readonly counting?: CountedPlan;
  program(signal: AbortSignal): Promise<Program>;
  /** Gives a program of the query, or of a part of it, its parameters. */
  fill(program: Program): Program;
}

/** An engine's state, and the steps that take a plan from its message to its rows. */
export class Session {
  readonly limits: Limits;
  readonly hooks: OptimizerHooks;
  readonly supervisor: Supervisor;
  readonly functions = new UserFunctions();
  /** By the name of the detail's message type. */
  readonly extensions = new Map<string, ExtensionHandler>();
  /** Counts the registrations, other than of tables, that can change what a plan means. */
  revision = 0;

  constructor(
    readonly catalog: TableCatalog,
    readonly runtime: Runtime,
    /** For paths inside plans and declarations. */
    readonly planFiles: WritableFileSystem,
    private readonly openSpillFile: Platform['openSpillFile'],
    private readonly defaults: EngineOptions,
  ) {
    checkNoteListener(defaults.onNote);
    this.limits = resolveLimits(defaults.limits);
    this.hooks = checkHooks(defaults.optimizer ?? {}, RULE_NAMES);
    this.supervisor = new LimitedSupervisor(this.limits);
  }

  /** It reads the clock. */
  values(settings: RunSettings, defaults: RunSettings = {}): RunValues {
    return new RunValues(settings, { ...defaults, timeZone: defaults.timeZone ?? this.defaults.timeZone });
  }

  /** To be made once for each call. */
  callOf({ signal, onNote = this.defaults.onNote }: CallOptions): CallContext {
    return { signal, onNote: withoutRepeats(onNote) };
  }

  /** For a call that gives its notes back too. */
  keepingNotes({ onNote = this.defaults.onNote }: CallOptions): ReturnType<typeof keepingNotes> {
    return keepingNotes(onNote);
  }

  /** Opens tables in a way that the time limit and `close` stop too. */
  opening<T>({ signal: outside, onNote }: CallContext, open: (call: CallContext) => Promise<T>): Promise<T> {
    return this.supervisor.run((signal) => open({ signal, onNote }), outside);
  }

  /** The tables that the plan names, as they are registered now. */
  tablesOf(plan: Plan, options: CallOptions): Promise<Catalog> {
    return this.opening(this.callOf(options), (call) => openPlanTables(plan, this.catalog, this.planFiles, call));
  }

  context(signal?: AbortSignal): CompileContext {
    return new CompileContext(this.limits, signal, looseIds);
  }

  async bind(
    plan: Plan,
    tables: Catalog,
    purpose: Purpose,
    values: RunValues,
    options: PlanOptions,
    openExtension?: OpenExtension,
  ): Promise<Resolved<BoundPlan>> {
    const { folds, assumesValues, assumeTables } = PURPOSES[purpose];
    const { functions } = this;
    const strict = options.strict ?? this.defaults.strict;
    const resolved = await bindPlaceholders(
      looseIds,
      (placeholders) =>
        this.context().drive(
          bindingSteps(plan, tables, {
            context: this.context(),
            assumeTables,
            functions,
            strict,
            placeholders,
            openExtension,
            root: options.root,
          }),
        ),
      { values, assumesValues, folds: (placeholder) => folds(placeholder, values) },
    );
    values.refuseUnused(resolved.resolutions.map(({ placeholder }) => placeholder));
    return resolved;
  }

  compile({ root }: Query, signal: AbortSignal, recorder?: Recorder): Promise<Program> {
    const { hooks } = this;
    return compile(root, {
      optimize: true,
      sharedMemory: this.runtime.sharesMemory,
      context: this.context(signal),
      hooks,
      recorder,
    });
  }

  /** Runs a query, which by default is compiled for that run. */
  producer(
    query: Query,
    { onProgress, recorder }: Observers = {},
    program = (signal: AbortSignal) => this.compile(query, signal, recorder),
    fill = (compiled: Program) => compiled,
  ): Producer<Chunk> {
    return (emit, outside) =>
      this.supervisor.run(
        (signal) => this.runWithinMemory(query, { program, fill, onProgress, recorder }, emit, signal),
        outside,
      );
  }

  /** Runs a query that has been optimized, with a counter at each node, and drops its rows. */
  runCounted(query: Query, counting: CountedPlan, recorder: Recorder, signal: AbortSignal): Promise<void> {
    const { runtime } = this;
    const program = async (): Promise<Program> =>
      generate(counting.plan, {
        sharedMemory: runtime.sharesMemory,
        context: this.context(signal),
        recorder,
        counted: (node) => node,
      });
    return this.runWithinMemory(query, { program, fill: (same) => same, recorder, counting }, () => undefined, signal);
  }

  async close(): Promise<void> {
    await this.supervisor.close();
    await this.runtime.close();
  }

  /** A plan runs whole if it can, and otherwise begins again in stages. One that could not begin again starts that way. */
  private async runWithinMemory(
    { root }: Query,
    { program, fill, onProgress, recorder, counting }: Compiled,
    emit: Consume,
    signal: AbortSignal,
  ): Promise<void> {
    const { spill = true, spillFolder, memoryLimit } = this.defaults;
    const startsInStages =
      spill && memoryLimit !== undefined && hasGrowingState(root) && (!isRepeatable(root) || buildsLate(root));
    let hasEmitted = false;
    try {
      const whole = startsInStages ? undefined : await program(signal);
      // A hopeless attempt would only leave the process with memory that it cannot give back.
      const isHopeless = spill && whole && whole.largestState > this.runtime.queryLimit && isRepeatable(root);
      const consume: Consume = (chunk, scope) => ((hasEmitted = true), emit(chunk, scope));
      if (whole && !isHopeless) return await this.runtime.run(fill(whole), consume, signal, { onProgress, recorder });
    } catch (error) {
      if (!spill || hasEmitted || !isOutOfMemory(error) || !isRepeatable(root)) throw error;
    }
    const { runInStages } = await import('../spill/run-in-stages.js');
    const openFile = (): Promise<SpillFile> => this.openSpillFile(spillFolder);
    const { runtime, limits, hooks: optimizer } = this;
    return runInStages(
      root,
      { runtime, openFile, fill, limits, ids: looseIds, optimizer, hooks: { recorder }, counting },
      emit,
      signal,
    );
  }
}
