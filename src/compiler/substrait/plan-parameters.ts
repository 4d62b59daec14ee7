import { ExecutionBehavior_VariableEvaluationMode as Mode, type Plan } from '../../gen/substrait/plan_pb.js';
import { literal } from '../../ir/expressions.js';
import type { DataType } from '../../ir/types.js';
import type { ResolvePlaceholder } from '../bind/placeholder.js';
import { RunValues } from '../parameters/run-values.js';
import { badChoice, invalid } from './plan-errors.js';

/** What the dynamic parameters and context variables of one plan share while it is bound. */
export interface PlanParameters {
  readonly bindings: Plan['parameterBindings'];
  /** The type that each reference was first given. */
  readonly types: Map<number, DataType>;
  readonly resolve: ResolvePlaceholder;
}

export function planParameters(plan: Plan, resolve = asLiterals(new RunValues({}))): PlanParameters {
  // The context does not change during a run, so reading it for each record gives what reading it once does.
  const mode = plan.executionBehavior?.variableEvalMode ?? Mode.UNSPECIFIED;
  if (!(mode in Mode)) throw badChoice('evaluation mode', mode, 'executionBehavior.variableEvalMode');
  const anchors = new Set<number>();
  for (const [i, { parameterAnchor }] of plan.parameterBindings.entries()) {
    if (anchors.has(parameterAnchor)) {
      throw invalid(`parameter ${parameterAnchor} is bound twice`, `parameterBindings[${i}]`);
    }
    anchors.add(parameterAnchor);
  }
  return { bindings: plan.parameterBindings, types: new Map(), resolve };
}

function asLiterals(values: RunValues): ResolvePlaceholder {
  return (placeholder) => literal(values.valueOf(placeholder), placeholder.type);
}
