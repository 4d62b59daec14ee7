import type { RunValues } from '../../compiler/parameters/run-values.js';
import { findMessages } from '../../compiler/substrait/find-messages.js';
import { isChange } from '../../compiler/substrait/result-tree.js';
import { ReadRel_ExtensionTableSchema, RelSchema } from '../../gen/substrait/algebra_pb.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { type Traced, traced } from '../execution/tracing.js';
import type { CallOptions, PlanOptions, RunOptions } from '../host/options.js';
import { SubstraitBinder } from './binder.js';
import { describePlan } from './inspect.js';
import type { PreparedPlan } from './prepared-plan.js';
import { type Atomic, queryResult, type Runnable } from './query-result.js';
import type { Session } from './session.js';
import type { Transactions } from './transactions.js';

/** Binds a plan for one run. That fixes the tables that a query sees; a change sees them as they are at its turn. */
export async function bindRun(
  binder: SubstraitBinder,
  transactions: Transactions,
  options: Traced<RunOptions>,
): Promise<Runnable | Atomic> {
  const { session } = binder;
  const { bound } = await binder.bind('run');
  const { output } = bound.query;
  if (!bound.changes?.length) return { output, produce: session.producer(bound.query, options) };
  return {
    output,
    commit: (outside) => session.supervisor.run((signal) => transactions.run(binder, bound, signal), outside),
  };
}

/** Whether the plan has changes or extensions, which run as queries apart from its own. */
export function hasSeveralQueries(plan: Plan): boolean {
  return (
    findMessages(plan, RelSchema).some((rel) => isChange(rel) || rel.relType.case?.startsWith('extension')) ||
    findMessages(plan, ReadRel_ExtensionTableSchema).length > 0
  );
}

/** Such a plan is checked now, and compiled at each run. */
export async function prepareEachRun(
  session: Session,
  transactions: Transactions,
  plan: Plan,
  given: PlanOptions,
): Promise<PreparedPlan> {
  const options = { ...given };
  const binderFor = (values: RunValues, { signal, onNote = options.onNote }: CallOptions): SubstraitBinder =>
    new SubstraitBinder(session, plan, values, { ...options, signal, onNote });
  const { notes, onNote } = session.keepingNotes(options);
  return {
    ...describePlan(await binderFor(session.values(options), { ...options, onNote }).bind('prepare'), notes),
    execute(run = {}) {
      const settings = traced(run);
      const binding = async (signal: AbortSignal): Promise<Runnable | Atomic> =>
        bindRun(binderFor(session.values(settings, options), { ...settings, signal }), transactions, settings);
      return queryResult(binding, settings);
    },
  };
}
