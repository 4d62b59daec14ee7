import type { Resolved } from '../../compiler/parameters/bind-placeholders.js';
import type { BoundPlan } from '../../compiler/substrait/bind-plan.js';
import { MillraceError } from '../../ir/errors.js';
import type { Note } from '../../ir/note.js';
import type { Query } from '../../ir/relations.js';
import { type DataType, formatType } from '../../ir/types.js';
import type { Tracer } from '../execution/tracing.js';

export interface CheckResult {
  /** The output columns, with their types in Substrait's notation. */
  readonly fields: readonly { readonly name: string; readonly type: string }[];
  /** The dynamic parameters, in order of reference. */
  readonly parameters: readonly { readonly reference: number; readonly type: string }[];
  /** One sentence for each departure from the specification that the plan needed. */
  readonly adaptations: readonly string[];
  /** What was decided or left out while the plan's files were opened. */
  readonly notes: readonly Note[];
}

export function describePlan(
  { bound: { query, adaptations }, resolutions }: Resolved<BoundPlan>,
  notes: readonly Note[],
): CheckResult {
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
    notes,
  };
}

/** A plan or a declaration, as `explain` needs it. */
export interface Subject {
  /** Binds it without data. */
  inspect(): Promise<BoundPlan>;
  /** Binds it to its tables, and calls `use` in place of running its query. It refuses one that has effects. */
  run(recorder: Tracer, use: (query: Query, signal: AbortSignal) => Promise<void>): Promise<void>;
}

export function refuseEffect(effect: string, place?: string): never {
  throw new MillraceError('unsupported', `analyze runs the plan, and so refuses one that ${effect}`, { place });
}
