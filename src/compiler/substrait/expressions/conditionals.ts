import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { conditional, type Expression } from '../../../ir/expressions.js';
import { mapSteps } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import { isFloat } from '../../../ir/types.js';
import { collectSteps } from '../../bind/pace.js';
import { repeatable } from '../../lower/repeatable.js';
import { bindCondition, bindValue, type Context, type Scope } from '../context.js';
import { caseOperand } from '../dialect/case-operand.js';
import { UNTYPED_NULL } from '../dialect/untyped-null.js';
import { invalid } from '../plan-errors.js';
import { meetingType, unify } from '../unify.js';
import { compare, equality } from './compare.js';
import { bindLiteral } from './literal.js';

export function* bindIfThen(message: proto.Expression_IfThen, place: string, scope: Scope): Steps<Expression> {
  const operand = caseOperand(message, scope.context.dialect);
  if (operand) return yield* bindCase(operand, message, place, scope);
  const conditions = yield* collectSteps(message.ifs, (clause, i) =>
    bindCondition(clause.if, `${place}.ifs[${i}].if`, scope),
  );
  return yield* bindBranches(conditions, message, place, scope);
}

function* bindCase(
  operand: proto.Expression,
  message: proto.Expression_IfThen,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const match = yield* repeatable(() => bindValue(operand, `${place}.ifs[0].if`, scope));
  const conditions = yield* collectSteps(message.ifs.slice(1), (clause, i) => {
    const at = `${place}.ifs[${i + 1}].if`;
    return matches(match(), bindValue(clause.if, at, scope), at, scope.context);
  });
  return yield* bindBranches(conditions, message, place, scope);
}

function* matches(
  operand: Steps<Expression>,
  label: Steps<Expression>,
  place: string,
  context: Context,
): Steps<Expression> {
  const [input, wanted] = [yield* operand, yield* label];
  const floatMatch = context.dialect.profile?.floatMatch;
  const type = floatMatch && meetingType([input.type, wanted.type], 'comparison', context.dialect);
  if (!type || !isFloat(type)) return compare('equal', input, wanted, place, context);
  const [left, right] = yield* unify([input, wanted], 'the operands of a CASE', place, context, 'comparison');
  return floatMatch(left, right);
}

export function* bindSwitch(
  message: proto.Expression_SwitchExpression,
  place: string,
  scope: Scope,
): Steps<Expression> {
  const match = yield* repeatable(() => bindValue(message.match, `${place}.match`, scope));
  const conditions = yield* collectSteps(message.ifs, (clause, i) => {
    const at = `${place}.ifs[${i}].if`;
    return equality(match(), bindLiteral(clause.if, at, scope.context), at, scope.context);
  });
  return yield* bindBranches(conditions, message, place, scope);
}

/** The conditions are those of the last clauses. Without an `else`, the result is null when no branch is taken. */
function* bindBranches(
  conditions: readonly Expression[],
  message: proto.Expression_IfThen | proto.Expression_SwitchExpression,
  place: string,
  scope: Scope,
): Steps<Expression> {
  if (conditions.length === 0) throw invalid('a conditional has no branch', `${place}.ifs`, 'none', 'at least one');
  const first = message.ifs.length - conditions.length;
  const clauses: readonly { then?: proto.Expression }[] = message.ifs.slice(first);
  const written = yield* collectSteps(clauses, ({ then }, i) =>
    bindValue(then, `${place}.ifs[${first + i}].then`, scope),
  );
  written.push(message.else ? yield* bindValue(message.else, `${place}.else`, scope) : UNTYPED_NULL);
  const results = yield* unify(written, 'the results of a conditional', place, scope.context);
  const branches = yield* mapSteps(conditions, (when, i) => ({ when, then: results[i] }));
  return conditional(branches, results[conditions.length]);
}
