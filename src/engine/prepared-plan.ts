import type { Program } from '../compiler/codegen/program.js';
import type { BoundPlan, Catalog } from '../compiler/substrait/bind-plan.js';
import type { Resolved } from '../compiler/substrait/parameters/bind-placeholders.js';
import type { RunValues } from '../compiler/substrait/parameters/run-values.js';
import { tableNames } from '../compiler/substrait/table-names.js';
import type { Plan } from '../gen/substrait/plan_pb.js';
import { literal } from '../ir/expressions.js';
import type { Value } from '../ir/values.js';
import { expressionKey } from '../ir/walk-expression.js';
import { queryResult, type QueryResult, type Runnable } from '../query-result.js';
import { fillParameters } from '../runtime/fill-parameters.js';
import type { Recorder } from '../runtime/recorder.js';
import { type CheckResult, describePlan } from './inspect.js';
import type { PlanOptions, RunOptions } from './options.js';
import { sameTable } from './same-table.js';
import type { Session } from './session.js';
import { type Traced, traced } from './tracing.js';

/** A plan that is compiled once, and runs any number of times, also at once. */
export interface PreparedPlan extends CheckResult {
  /** Reads the tables as they are now. What `options` leave open comes from those given to `prepare`. */
  execute(options?: RunOptions): QueryResult;
}

/** The plan as bound to some tables, and to the values that it needs as constants. */
interface Variant extends Resolved<BoundPlan> {
  readonly tables: Catalog;
  readonly revision: number;
  program?: Promise<Program>;
}

const MOST_VARIANTS = 16;

export async function preparePlan(session: Session, plan: Plan, options: PlanOptions): Promise<PreparedPlan> {
  const values = session.values(options);
  const tables = await session.tablesOf(plan);
  const first = { ...session.bind(plan, tables, 'prepare', values, options), tables, revision: session.revision };
  const variants = new Variants(session, plan, { ...options }, first);
  // Code for a made-up constant would most likely never run.
  const isComplete = first.resolutions.every(
    (each) => each.expression.kind !== 'literal' || values.has(each.placeholder),
  );
  if (isComplete) await variants.programOf(first);
  return {
    ...describePlan(first),
    execute(run = {}) {
      const settings = traced(run);
      return queryResult(() => variants.runnable(settings), settings);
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
    const variant = this.variantFor(await session.tablesOf(this.plan), values);
    values.refuseUnused(variant.resolutions.map(({ placeholder }) => placeholder));
    const slots = new Map<number, Value>();
    for (const { placeholder, expression } of variant.resolutions) {
      if (expression.kind === 'parameter') slots.set(expression.id, values.valueOf(placeholder));
    }
    const { query } = variant.bound;
    const produce = session.producer(
      query,
      settings,
      () => this.programOf(variant, settings.recorder),
      (program) => fillParameters(program, slots),
    );
    return { output: query.output, produce };
  }

  /** Runs share one compilation, so no run's signal stops it. One that fails is tried again by the next run. */
  programOf(variant: Variant, recorder?: Recorder): Promise<Program> {
    const { session } = this;
    return (variant.program ??= session.supervisor
      .run((signal) => session.compile(variant.bound.query, signal, recorder))
      .catch((error: unknown) => {
        variant.program = undefined;
        throw error;
      }));
  }

  private variantFor(tables: Catalog, values: RunValues): Variant {
    const { session } = this;
    const { revision } = session;
    const isCurrent = (known: Variant): boolean =>
      known.revision === revision &&
      this.names.every((name) => sameTable(known.tables.table(name), tables.table(name))) &&
      [...(tables.files ?? [])].every(([message, table]) => sameTable(known.tables.files?.get(message), table));
    this.known = this.known.filter(isCurrent);
    const variant = this.known.find((known) => hasConstants(known, values)) ?? {
      ...session.bind(this.plan, tables, 'reuse', values, this.options),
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
