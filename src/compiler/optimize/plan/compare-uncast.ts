import { type Expression, inList, type InList, literal } from '../../../ir/expressions.js';
import { forEachSteps } from '../../../ir/list-steps.js';
import { atOnce, type Steps } from '../../../ir/steps.js';
import { type DataType, isExact, isText, powerOfTen, rangeOf, scaleOf, withNullable } from '../../../ir/types.js';
import { fromInteger, toInteger, type Value } from '../../../ir/values.js';
import { call } from '../../../kernels/calls.js';
import { asLiteralComparison, type Comparison } from './predicates.js';

/**
 * Rewrites `cast(x) < literal` or `cast(x) in (...)` to compare `x` itself with literals of its own type.
 * `uncast` gives the `x` of a cast that does not change values.
 */
export function compareUncast(
  expression: Expression,
  uncast: (cast: Expression) => Expression | undefined,
): Expression {
  if (expression.kind === 'in') {
    const input = uncast(expression.input);
    return input ? atOnce(listOver(input, expression)) : expression;
  }
  const comparison = asLiteralComparison(expression);
  const input = comparison && uncast(comparison.input);
  if (!comparison || !input) return expression;
  const value = convert(comparison.literal.value, comparison.literal.type, input.type, comparison.name);
  if (value === undefined) return expression;
  return call(comparison.name, [input, literal(value, withNullable(input.type, false))]);
}

/** The list as a test of `input`, which its own input is a cast of. */
export function* listOver(input: Expression, list: InList): Steps<Expression> {
  if (isText(input.type)) return inList(input, list.values);
  const kept: Value[] = [];
  yield* forEachSteps(list.values, (value) => {
    const converted = convert(value, list.input.type, input.type, 'equal');
    if (converted !== undefined) kept.push(converted);
  });
  return kept.length === 0 ? list : inList(input, kept);
}

/** The value of type `to` with which the comparison gives the same results, if there is one. */
function convert(value: Value, from: DataType, to: DataType, comparison: Comparison): Value | undefined {
  if (value === null) return null;
  if (isText(from) && isText(to)) return 'length' in to && (value as string).length > to.length ? undefined : value;
  if (!isExact(from) || !isExact(to) || scaleOf(from) < scaleOf(to)) return undefined;
  const units = toInteger(value);
  const factor = powerOfTen(scaleOf(from) - scaleOf(to));
  const remainder = ((units % factor) + factor) % factor;
  if (remainder !== 0n && (comparison === 'equal' || comparison === 'not_equal')) return undefined;
  const roundsUp = remainder !== 0n && (comparison === 'lt' || comparison === 'gte');
  const result = (units - remainder) / factor + (roundsUp ? 1n : 0n);
  const { min, max } = rangeOf(to)!;
  return result < min || result > max ? undefined : fromInteger(result, to);
}
