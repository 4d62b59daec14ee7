import type { Resolved } from '../../compiler/parameters/bind-placeholders.js';
import type { RunValues } from '../../compiler/parameters/run-values.js';
import type { BoundPlan, Catalog } from '../../compiler/substrait/bind-plan.js';
import type { OpenExtension } from '../../compiler/substrait/relations/extension.js';
import type { Plan } from '../../gen/substrait/plan_pb.js';
import type { CallContext } from '../../io/dataset/dataset-host.js';
import type { TableCatalog } from '../catalog/catalog.js';
import { openPlanTables } from '../front-ends/substrait.js';
import type { PlanOptions } from '../host/options.js';
import { ExtensionNodes } from '../nodes/extension-handlers.js';
import type { Purpose, Session } from './session.js';

export interface Binding extends Resolved<BoundPlan> {
  readonly tables: Catalog;
  /** It knows every extension in the plan. */
  readonly openExtension: OpenExtension;
}

/** Binds one plan, as often as needed, with the same values and the extension handlers that are registered now. */
export class SubstraitBinder {
  readonly call: CallContext;
  readonly #nodes: ExtensionNodes;

  constructor(
    readonly session: Session,
    private readonly plan: Plan,
    private readonly values: RunValues,
    private readonly options: PlanOptions,
  ) {
    this.call = session.callOf(options);
    this.#nodes = new ExtensionNodes(new Map(session.extensions), (query) => session.producer(query));
  }

  /** `within` names the views that are being opened. */
  async bind(purpose: Purpose, catalog: TableCatalog = this.session.catalog, within?: string[]): Promise<Binding> {
    const { session, plan, values, options } = this;
    const tables = await session.opening(this.call, (call) =>
      openPlanTables(plan, catalog, session.planFiles, call, { within, assumeTables: purpose === 'inspect' }),
    );
    const openExtension = this.#nodes.open;
    const resolved = await session.bind(plan, tables, purpose, values, options, openExtension);
    return { ...resolved, tables, openExtension };
  }
}
