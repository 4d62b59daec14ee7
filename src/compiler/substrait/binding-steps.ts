import type { Plan } from '../../gen/substrait/plan_pb.js';
import { CompileContext } from '../../ir/compile-context.js';
import { overflowAsLimit } from '../../ir/limits.js';
import type { Note } from '../../ir/note.js';
import type { Query } from '../../ir/relations.js';
import type { Steps } from '../../ir/steps.js';
import type { UserFunctions } from '../../kernels/user-functions.js';
import type { BindScope } from '../bind/bind-scope.js';
import { Pace } from '../bind/pace.js';
import { PlanSize } from '../bind/plan-size.js';
import { outputFormSteps } from '../lower/output-forms.js';
import { bindRelation } from './bind-relation.js';
import type { Change } from './changes/change.js';
import { type Catalog, type Context, refuseEnhancement } from './context.js';
import { withoutUnnamedIndex } from './dialect/index-columns.js';
import { readingsOf } from './dialect/readings.js';
import { bindExpression } from './expressions/bind-expression.js';
import { Extensions } from './extensions.js';
import { indexMessages } from './find-messages.js';
import { nameFields } from './name-fields.js';
import { WidthError } from './plan-errors.js';
import { planParameters } from './plan-parameters.js';
import { chooseProfile, type DialectName } from './profiles/choose-profile.js';
import type { OpenExtension } from './relations/extension.js';
import { isChange, resultTree } from './result-tree.js';
import { Trees } from './trees.js';

export type { Catalog };

/** By default the limits are the usual ones, and placeholders are literals from the plan's own bindings and the clock. */
export interface BindOptions extends Partial<BindScope> {
  /** Takes a table that the catalog lacks from the plan's base schema. It cannot be scanned. Default: false. */
  readonly assumeTables?: boolean;
  readonly functions?: UserFunctions;
  readonly openExtension?: OpenExtension;
  /** The position of the relation tree to run. Default: the one root. */
  readonly root?: number;
  /** Refuses a plan that needs any adaptation. Default: false. */
  readonly strict?: boolean;
  /** Default: that of the plan's producer. */
  readonly dialect?: DialectName;
}

export interface BoundPlan {
  readonly query: Query;
  /** What the plan does to the catalog. Its query can run only after these have given their modified records. */
  readonly changes?: readonly Change[];
  /** One sentence for each departure from the specification that the plan needed. */
  readonly adaptations: readonly string[];
  /** The places where the plan's producer may have left out part of the query. */
  readonly ambiguities: readonly Note[];
}

/** Checks a plan against the catalog and turns it into typed IR. It reads no data. */
export function* bindingSteps(plan: Plan, catalog: Catalog, options: BindOptions = {}): Steps<BoundPlan> {
  const { assumeTables = false, functions, strict = false, openExtension, root } = options;
  const { context: compiling = new CompileContext(), size = new PlanSize(compiling.limits) } = options;
  const { ids, limits } = compiling;
  const scope = { context: compiling, size, placeholders: planParameters(plan, options.placeholders).resolve };
  const { depth } = size;
  yield* indexMessages(plan);
  refuseEnhancement(plan.advancedExtensions, 'advancedExtensions');
  const ordinal = resultTree(plan, root);
  let firstError: unknown;
  for (const dialect of readingsOf(plan, yield* chooseProfile(plan.version, options.dialect))) {
    const extensions = new Extensions(plan, dialect, functions);
    const trees = new Trees(plan, ids);
    const changes = new Map<object, Change>();
    const context = {
      scope,
      ids,
      limits,
      size,
      pace: new Pace(),
      trees,
      changes,
      openExtension,
      catalog,
      assumeTables,
      extensions,
      dialect,
      anchored: new Map(),
      namedLambdas: plan.namedLambdas,
      parameters: planParameters(plan, scope.placeholders),
      bindRelation,
      bindExpression,
    };
    try {
      size.enter('');
      const query = yield* bindResult(trees, ordinal, context);
      if (strict) dialect.refuseAdaptations();
      size.leave();
      return {
        query,
        changes: [...changes.values()],
        adaptations: dialect.adaptations,
        ambiguities: dialect.ambiguities,
      };
    } catch (error) {
      size.abandon(depth);
      // Only a width speaks against a reading. After any other fault, the next one might bind the wrong columns.
      if (!(error instanceof WidthError)) throw overflowAsLimit(error);
      firstError ??= error;
    }
  }
  throw firstError;
}

function* bindResult(trees: Trees, ordinal: number, context: Context): Steps<Query> {
  const root = yield* trees.resolve(yield* trees.bind(ordinal, { context }));
  const { relType } = trees.plan.relations[ordinal];
  // A statement has no names to give to what it outputs.
  const unnamed = relType.case !== 'root' || (relType.value.names.length === 0 && isChange(relType.value.input));
  if (unnamed) return { root, output: yield* outputFormSteps(root) };
  const { names } = relType.value;
  const named = withoutUnnamedIndex(context.ids, root, names, context.dialect);
  const types = named.columns.map(({ type }) => type);
  const fields = yield* nameFields(types, names, `relations[${ordinal}].root.names`, context.dialect);
  return { root: named, output: yield* outputFormSteps(named, fields) };
}
