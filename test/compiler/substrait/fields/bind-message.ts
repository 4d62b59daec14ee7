import type { Message } from '@bufbuild/protobuf';
import { bindPlan } from '../../../../src/compiler/substrait/bind-plan.js';
import { planOfExpressions } from '../../../../src/compiler/substrait/extended-expression.js';
import { attachDetached } from '../../../../src/compiler/substrait/wire/attach-detached.js';
import type { ExtendedExpression } from '../../../../src/gen/substrait/extended_expression_pb.js';
import { type Plan, PlanSchema } from '../../../../src/gen/substrait/plan_pb.js';
import { atOnce } from '../../../../src/ir/steps.js';
import { catalog } from '../harness.js';

const openExtension = () => catalog.table(['l']);

/** Binds a Plan or an ExtendedExpression as it comes off the wire, with a handler for every extension relation. */
export function bindMessage(message: Message) {
  const isPlan = message.$typeName === PlanSchema.typeName;
  for (const holder of isPlan ? (message as Plan).relations : [message as ExtendedExpression])
    atOnce(attachDetached(holder, ''));
  const plan = isPlan ? (message as Plan) : planOfExpressions(message as ExtendedExpression, false);
  return bindPlan(plan, catalog, { openExtension, assumeTables: true });
}
