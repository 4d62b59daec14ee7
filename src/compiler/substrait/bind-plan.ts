import type { Plan } from '../../gen/substrait/plan_pb.js';
import type { Query } from '../../ir/relations.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import { type Catalog, type Context, bindInput, refuseEnhancement } from './context.js';
import { readingsOf } from './dialect/readings.js';
import { bindExpression } from './expressions/bind-expression.js';
import { Extensions } from './extensions.js';
import { nameFields } from './name-fields.js';
import type { ResolvePlaceholder } from './parameters/placeholder.js';
import { planParameters } from './parameters/plan-parameters.js';
import { invalid, unsupported, WidthError, withinStack } from './plan-errors.js';
import { bindRelation } from './relations/bind-relation.js';

export type { Catalog };

export interface BindOptions {
  /** Takes a table that the catalog lacks from the plan's base schema. It cannot be scanned. Default: false. */
  readonly assumeTables?: boolean;
  readonly functions?: UserFunctions;
  /** Default: literals, from the plan's own bindings and the clock. */
  readonly placeholders?: ResolvePlaceholder;
  /** Refuses a plan that needs any adaptation. Default: false. */
  readonly strict?: boolean;
}

export interface BoundPlan {
  readonly query: Query;
  /** One sentence for each departure from the specification that the plan needed. */
  readonly adaptations: readonly string[];
}

/** Checks a plan against the catalog and turns it into typed IR. It reads no data. */
export function bindPlan(
  plan: Plan,
  catalog: Catalog,
  { assumeTables = false, placeholders, functions, strict = false }: BindOptions = {},
): BoundPlan {
  refuseEnhancement(plan.advancedExtensions, 'advancedExtensions');
  let firstError: unknown;
  for (const dialect of readingsOf(plan)) {
    const extensions = new Extensions(plan, dialect, functions);
    const context = {
      catalog,
      assumeTables,
      extensions,
      dialect,
      anchored: new Map(), namedLambdas: plan.namedLambdas,
      parameters: planParameters(plan, placeholders),
      bindRelation,
      bindExpression,
    };
    try {
      const query = withinStack(() => bindResult(plan, context));
      if (strict) dialect.refuseAdaptations();
      return { query, adaptations: dialect.adaptations };
    } catch (error) {
      // Only a width speaks against a reading. After any other fault, the next one might bind the wrong columns.
      if (!(error instanceof WidthError)) throw error;
      firstError ??= error;
    }
  }
  throw firstError;
}

/** The result is the one root or, in a plan with none, the one bare relation. Other trees run only by reference. */
function bindResult({ relations }: Plan, context: Context): Query {
  const roots = relations.flatMap(({ relType }, i) => (relType.case === 'root' ? [i] : []));
  if (roots.length > 1) throw unsupported('a plan with more than one root', `relations[${roots[1]}].root`);
  if (roots.length === 0 && relations.length !== 1) throw invalid('the plan has no root', 'relations');
  const index = roots[0] ?? 0;
  const { relType } = relations[index];
  const place = `relations[${index}]`;
  if (relType.case !== 'root') {
    const root = bindInput(relType.value, 'rel', { context, place });
    return { root, output: root.columns.map(({ name, type }) => ({ name, type })) };
  }
  const root = bindInput(relType.value.input, 'input', { context, place: `${place}.root` });
  const types = root.columns.map(({ type }) => type);
  return { root, output: nameFields(types, relType.value.names, `${place}.root.names`, context.dialect) };
}
