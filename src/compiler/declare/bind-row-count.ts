import { MillraceError } from '../../ir/errors.js';
import type { Steps } from '../../ir/steps.js';
import { formatType, isInteger } from '../../ir/types.js';
import { toInteger } from '../../ir/values.js';
import { constantValue } from '../lower/constant-value.js';
import { bindSelector } from './bind-expr.js';
import type { Binding } from './binding.js';
import type { Expr } from './expr.js';

/**
 * A number of rows, which is `ifNull` for null where that is given. A parameter that is still open is refused at its own
 * place, so the statement is bound again with its value.
 */
export function* bindRowCount(given: number | Expr, binding: Binding, place: string, ifNull?: number): Steps<number> {
  if (typeof given === 'number') return given;
  const expression = yield* bindSelector(given, [], binding, place);
  if (!isInteger(expression.type)) {
    const details = { found: formatType(expression.type), expected: 'an integer', place };
    throw new MillraceError('invalid_plan', 'a number of rows has the wrong type', details);
  }
  const value = constantValue(expression, binding.limits);
  if (value === undefined) {
    throw new MillraceError('invalid_plan', 'a number of rows does not reduce to a constant', { place });
  }
  if (value === null && ifNull !== undefined) return ifNull;
  if (value === null || toInteger(value) < 0n) {
    const details = { found: String(value), expected: '0 or more', place };
    throw new MillraceError('invalid_plan', `a number of rows is ${value === null ? 'null' : 'negative'}`, details);
  }
  // No input has so many rows.
  return Math.min(Number(value), Number.MAX_SAFE_INTEGER);
}
