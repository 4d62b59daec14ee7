import { isValueError } from '../../../ir/errors.js';
import {
  type Call,
  conditional,
  type Conditional,
  type Expression,
  literal,
  type Literal,
  logical,
  signatureOf,
} from '../../../ir/expressions.js';
import type { Limits } from '../../../ir/limits.js';
import { isFloat } from '../../../ir/types.js';
import { compareValues } from '../../../ir/values.js';
import { canFail } from '../../../ir/walk-expression.js';
import { isLiteral } from '../plan/predicates.js';
import { rewritingExpressions } from '../plan/rewriting.js';
import type { Rule } from '../rule.js';

/**
 * Computes what does not depend on a row.
 *
 * Guard: in `case when x > 0 then 1 / 0 end` the division stays, so that it fails only if a row reaches it.
 */
export const foldConstants: Rule = {
  name: 'fold_constants',
  rewrite: (root, { limits }) => rewritingExpressions(root, (expression) => fold(expression, limits)),
};

function fold(expression: Expression, limits: Limits): Expression {
  switch (expression.kind) {
    case 'call':
      return foldCall(expression, limits);
    case 'and':
    case 'or': {
      const { kind, operands } = expression;
      const deciding = operands.findIndex((operand) => isLiteral(operand, kind === 'or'));
      if (deciding < 0) return operands.every((operand) => isLiteral(operand, null)) ? operands[0] : expression;
      if (!operands.slice(0, deciding).some(canFail)) return operands[deciding];
      return deciding === operands.length - 1 ? expression : logical(kind, operands.slice(0, deciding + 1));
    }
    case 'if':
      return foldConditional(expression);
    case 'in': {
      const { input, values, type } = expression;
      if (input.kind !== 'literal' || input.value === null || isFloat(input.type)) return expression;
      const found = values.some((value) => compareValues(value, input.value) === 0);
      return literal(found || (values.includes(null) ? null : false), type);
    }
    case 'try':
      return canFail(expression.input) ? expression : expression.input;
    default:
      return expression;
  }
}

function foldCall(call: Call, limits: Limits): Expression {
  const { fn, args, type } = call;
  if (!fn.acceptsNull && args.some((arg) => isLiteral(arg, null)) && !args.some(canFail)) return literal(null, type);
  if (!args.every((arg): arg is Literal => arg.kind === 'literal')) return call;
  try {
    return literal(fn.implement(signatureOf(call), limits)(args.map(({ value }) => value)), {
      ...type,
      nullable: false,
    });
  } catch (error) {
    if (isValueError(error)) return call;
    throw error;
  }
}

function foldConditional(expression: Conditional): Expression {
  if (!expression.branches.some(({ when }) => when.kind === 'literal')) return expression;
  const taken = expression.branches.findIndex(({ when }) => isLiteral(when, true));
  const open = taken < 0 ? expression.branches : expression.branches.slice(0, taken);
  return conditional(
    open.filter(({ when }) => when.kind !== 'literal'),
    taken < 0 ? expression.otherwise : expression.branches[taken].then,
  );
}
