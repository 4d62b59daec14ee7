import { isValueError } from '../../ir/errors.js';
import { type Expression, signatureOf } from '../../ir/expressions.js';
import { DEFAULT_LIMITS } from '../../ir/limits.js';
import type { Value } from '../../ir/values.js';

/** The value of a literal, or of calls on literals. Undefined for anything else, and where a call fails. */
export function constantValue(expression: Expression, limits = DEFAULT_LIMITS): Value | undefined {
  if (expression.kind === 'literal') return expression.value;
  if (expression.kind === 'try') return constantValue(expression.input, limits);
  if (expression.kind !== 'call') return undefined;
  const args = constantValues(expression.args, limits);
  if (args === undefined) return undefined;
  if (!expression.fn.acceptsNull && args.includes(null)) return null;
  try {
    return expression.fn.implement(signatureOf(expression), limits)(args);
  } catch (error) {
    if (isValueError(error)) return undefined;
    throw error;
  }
}

export function constantValues(expressions: readonly Expression[], limits = DEFAULT_LIMITS): Value[] | undefined {
  const values = expressions.map((each) => constantValue(each, limits));
  return values.every((value) => value !== undefined) ? values : undefined;
}
