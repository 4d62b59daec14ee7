import { optimizeOverTables } from '../compiler/compile.js';
import { formatPipelines } from '../compiler/explain/format-pipelines.js';
import { formatRelation } from '../compiler/explain/format-relation.js';
import { splitPlan } from '../compiler/pipelines/split.js';
import type { BoundPlan } from '../compiler/substrait/bind-plan.js';
import type { Resolved } from '../compiler/substrait/parameters/bind-placeholders.js';
import type { Query } from '../ir/relations.js';
import { type DataType, formatType } from '../ir/types.js';
import type { Session } from './session.js';

export interface CheckResult {
  /** The output columns, with their types in Substrait's notation. */
  readonly fields: readonly { readonly name: string; readonly type: string }[];
  /** The dynamic parameters, in order of reference. */
  readonly parameters: readonly { readonly reference: number; readonly type: string }[];
  /** One sentence for each departure from the specification that the plan needed. */
  readonly adaptations: readonly string[];
}

export function describePlan({ bound: { query, adaptations }, resolutions }: Resolved<BoundPlan>): CheckResult {
  const types = new Map<number, DataType>();
  for (const { placeholder } of resolutions) {
    // A parameter may be null only if every use allows it.
    if (placeholder.kind === 'dynamic' && types.get(placeholder.reference)?.nullable !== false) {
      types.set(placeholder.reference, placeholder.type);
    }
  }
  return {
    fields: query.output.map(({ name, type }) => ({ name, type: formatType(type) })),
    parameters: [...types]
      .sort(([a], [b]) => a - b)
      .map(([reference, type]) => ({ reference, type: formatType(type) })),
    adaptations,
  };
}

/** Each change with the query for its rows, and then the plan's own query. */
export async function explainPlan(
  { query, changes = [] }: BoundPlan,
  session: Session,
  signal: AbortSignal,
): Promise<string> {
  let text = '';
  for (const { name, edit } of changes) {
    text += `change to ${JSON.stringify(name)}: ${edit.kind}\n`;
    if ('rows' in edit) text += await explainQuery({ root: edit.rows, output: edit.rows.columns }, session, signal);
    text += '\n';
  }
  return text + (await explainQuery(query, session, signal));
}

async function explainQuery(query: Query, { limits, hooks }: Session, signal: AbortSignal): Promise<string> {
  const root = await optimizeOverTables(query.root, { optimize: true, signal, limits, hooks });
  return `${formatRelation(root).trimEnd()}\n\npipelines:\n${formatPipelines(splitPlan(root))}\n`;
}
