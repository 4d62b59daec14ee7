import type { Program } from '../../compiler/codegen/program.js';
import type { Resolved } from '../../compiler/parameters/bind-placeholders.js';
import type { RunValues } from '../../compiler/parameters/run-values.js';
import type { BoundPlan, Catalog } from '../../compiler/substrait/bind-plan.js';
import { tableNames } from '../../compiler/substrait/table-names.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import type { DatasetTable } from '../../io/dataset/dataset-table.js';
import { abortable } from '../../io/interruptible-files.js';
import { SharedSignal } from '../../io/shared-signal.js';
import { literal } from '../../ir/expressions.js';
import type { Table } from '../../ir/table.js';
import type { Value } from '../../ir/values.js';
import { expressionKey } from '../../ir/walk-expression.js';
import { fillParameters } from '../../runtime/fill-parameters.js';
import type { Recorder } from '../../runtime/recorder.js';
import type { RunnableProgram } from '../../runtime/runtime.js';
import { sameTable } from '../catalog/same-table.js';
import { type Traced, traced } from '../execution/tracing.js';
import type { PlanOptions, RunOptions } from '../host/options.js';
import { type CheckResult, describePlan } from './inspect.js';
import { queryResult, type QueryResult, type Runnable } from './query-result.js';
import type { Session } from './session.js';

/** A plan that is compiled once, and runs any number of times, also at once. */
export interface PreparedPlan extends CheckResult {
  /** Reads the tables as they are now. What `options` leave open comes from those given to `prepare`, but for the signal. */
  execute(options?: RunOptions): QueryResult;
}

/** The plan as bound to some tables, and to the values that it needs as constants. */
interface Variant extends Resolved<BoundPlan> {
  readonly tables: Catalog;
  readonly revision: number;
  program?: Program;
  compiling?: { readonly runs: SharedSignal; readonly program: Promise<Program> };
}

const MOST_VARIANTS = 16;

export async function preparePlan(session: Session, plan: Plan, options: PlanOptions): Promise<PreparedPlan> {
  const values = session.values(options);
  const { notes, onNote } = session.keepingNotes(options);
  const tables = await session.tablesOf(plan, { ...options, onNote });
  const first = {
    ...(await session.bind(plan, tables, 'prepare', values, options)),
    tables,
    revision: session.revision,
  };
  const variants = new Variants(session, plan, { ...options }, first);
  // Code for a made-up constant would most likely never run.
  const isComplete = first.resolutions.every(
    (each) => each.expression.kind !== 'literal' || values.has(each.placeholder),
  );
  if (isComplete) await variants.programOf(first, options.signal);
  return {
    ...describePlan(first, notes),
    execute(run = {}) {
      const settings = traced(run);
      return queryResult((signal) => variants.runnable({ ...settings, signal }), settings);
    },
  };
}

class Variants {
  private readonly names: readonly (readonly string[])[];
  /** The most recently used first. */
  private known: Variant[];

  constructor(
    private readonly session: Session,
    private readonly plan: Plan,
    private readonly options: PlanOptions,
    first: Variant,
  ) {
    this.names = tableNames(plan);
    this.known = [first];
  }

  async runnable(settings: Traced<RunOptions>): Promise<Runnable> {
    const { session } = this;
    session.supervisor.refuseIfClosed();
    const values = session.values(settings, this.options);
    const { signal, onNote = this.options.onNote } = settings;
    const tables = await session.tablesOf(this.plan, { signal, onNote });
    const variant = await this.variantFor(tables, values);
    // A run scans the files as it has opened them, so that their notes go to its own listener.
    const standIns = new Map(
      this.pairs(variant.tables, tables).filter(([known, own]) => known !== own) as [DatasetTable, DatasetTable][],
    );
    for (const [known, own] of standIns) own.standInFor(known);
    values.refuseUnused(variant.resolutions.map(({ placeholder }) => placeholder));
    const slots = new Map<number, Value>();
    for (const { placeholder, expression } of variant.resolutions) {
      if (expression.kind === 'parameter') slots.set(expression.id, values.valueOf(placeholder));
    }
    const { query } = variant.bound;
    const produce = session.producer(
      query,
      settings,
      (scope) => this.programOf(variant, scope, settings.recorder),
      (program): RunnableProgram => ({ ...fillParameters(program, slots), standIns }),
    );
    return { output: query.output, produce };
  }

  /** Runs share one compilation, which stops when they all have. One that fails is tried again by the next run. */
  async programOf(variant: Variant, signal: AbortSignal | undefined, recorder?: Recorder): Promise<Program> {
    if (variant.program) return variant.program;
    const { session } = this;
    if (!variant.compiling || variant.compiling.runs.signal.aborted) {
      const runs = new SharedSignal();
      const compile = (scope: AbortSignal): Promise<Program> => session.compile(variant.bound.query, scope, recorder);
      variant.compiling = { runs, program: session.supervisor.run(compile, runs.signal) };
      variant.compiling.program.catch(() => undefined);
    }
    const { runs, program } = variant.compiling;
    return (variant.program = await runs.during(signal, () => abortable(() => program, signal)));
  }

  /** Each table of the plan, as two openings have it. */
  private pairs(known: Catalog, own: Catalog): (Table | undefined)[][] {
    return [
      ...this.names.map((name) => [known.table(name), own.table(name)]),
      ...[...(own.files ?? [])].map(([message, table]) => [known.files?.get(message), table]),
    ];
  }

  private async variantFor(tables: Catalog, values: RunValues): Promise<Variant> {
    const { session } = this;
    const { revision } = session;
    const isCurrent = (known: Variant): boolean =>
      known.revision === revision && this.pairs(known.tables, tables).every(([a, b]) => sameTable(a, b));
    this.known = this.known.filter(isCurrent);
    const variant = this.known.find((known) => hasConstants(known, values)) ?? {
      ...(await session.bind(this.plan, tables, 'reuse', values, this.options)),
      tables,
      revision,
    };
    this.known = [variant, ...this.known.filter((other) => other !== variant)].slice(0, MOST_VARIANTS);
    return variant;
  }
}

function hasConstants({ resolutions }: Variant, values: RunValues): boolean {
  return resolutions.every(
    ({ placeholder, expression }) =>
      expression.kind !== 'literal' ||
      expressionKey(expression) === expressionKey(literal(values.valueOf(placeholder), placeholder.type)),
  );
}
