import type * as proto from '../../../gen/substrait/algebra_pb.js';
import { conditional, type Expression } from '../../../ir/expressions.js';
import { repeatable } from '../../lower/repeatable.js';
import { bindCondition, bindValue, type Scope } from '../context.js';
import { caseOperand } from '../dialect/case-operand.js';
import { UNTYPED_NULL } from '../dialect/untyped-null.js';
import { invalid } from '../plan-errors.js';
import { unify } from '../unify.js';
import { compare } from './compare.js';
import { bindLiteral } from './literal.js';

export function bindIfThen(message: proto.Expression_IfThen, place: string, scope: Scope): Expression {
  const operand = caseOperand(message, scope.context.dialect);
  if (operand) return bindCase(operand, message, place, scope);
  const conditions = message.ifs.map((clause, i) => bindCondition(clause.if, `${place}.ifs[${i}].if`, scope));
  return bindBranches(conditions, message, place, scope);
}

function bindCase(
  operand: proto.Expression,
  message: proto.Expression_IfThen,
  place: string,
  scope: Scope,
): Expression {
  const match = repeatable(() => bindValue(operand, `${place}.ifs[0].if`, scope));
  const conditions = message.ifs.slice(1).map((clause, i) => {
    const at = `${place}.ifs[${i + 1}].if`;
    return compare('equal', match(), bindValue(clause.if, at, scope), at);
  });
  return bindBranches(conditions, message, place, scope);
}

export function bindSwitch(message: proto.Expression_SwitchExpression, place: string, scope: Scope): Expression {
  const match = repeatable(() => bindValue(message.match, `${place}.match`, scope));
  const conditions = message.ifs.map((clause, i) => {
    const at = `${place}.ifs[${i}].if`;
    return compare('equal', match(), bindLiteral(clause.if, at, scope.context), at);
  });
  return bindBranches(conditions, message, place, scope);
}

/** The conditions are those of the last clauses. Without an `else`, the result is null when no branch is taken. */
function bindBranches(
  conditions: readonly Expression[],
  message: proto.Expression_IfThen | proto.Expression_SwitchExpression,
  place: string,
  scope: Scope,
): Expression {
  if (conditions.length === 0) throw invalid('a conditional has no branch', `${place}.ifs`, 'none', 'at least one');
  const first = message.ifs.length - conditions.length;
  const written = message.ifs
    .slice(first)
    .map(({ then }, i) => bindValue(then, `${place}.ifs[${first + i}].then`, scope));
  written.push(message.else ? bindValue(message.else, `${place}.else`, scope) : UNTYPED_NULL);
  const results = unify(written, 'the results of a conditional', place, scope.context.dialect);
  const branches = conditions.map((when, i) => ({ when, then: results[i] }));
  return conditional(branches, results[conditions.length]);
}
