// For callers that cannot wait for code to load: importing this file brings all that binding may need.
import type { Plan } from '../../gen/substrait/plan_pb.js';
import { atOnce } from '../../ir/steps.js';
import { addRareAggregates } from '../../kernels/aggregate-registry.js';
import { RARE_AGGREGATES } from '../../kernels/aggregate/rare.js';
import { bindingSteps, type BindOptions, type BoundPlan, type Catalog } from './binding-steps.js';
import { RARE_BINDERS } from './load-binders.js';
import * as rareBinders from './rare-binders.js';

export * from './binding-steps.js';

RARE_BINDERS.provide(rareBinders);
addRareAggregates(RARE_AGGREGATES);

/** Like `bindingSteps`, without pauses. So it cannot wait for views, extensions or a profile that is not loaded. */
export function bindPlan(plan: Plan, catalog: Catalog, options?: BindOptions): BoundPlan {
  return atOnce(bindingSteps(plan, catalog, options));
}
