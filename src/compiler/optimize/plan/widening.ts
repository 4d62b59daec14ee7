import type { Expression } from '../../../ir/expressions.js';
import { contains, type DataType, isExact, isText, powerOfTen, rangeOf, scaleOf } from '../../../ir/types.js';
import { argumentsOf } from './predicates.js';

/** The input of a cast that keeps every value as it is, so that comparing the one is comparing the other. */
export function widenedInput(expression: Expression): Expression | undefined {
  const input = argumentsOf('cast', expression)?.[0];
  return input && widens(input.type, expression.type) ? input : undefined;
}

function widens(from: DataType, to: DataType): boolean {
  if (isText(from) && isText(to)) return !('length' in to) || ('length' in from && from.length <= to.length);
  if (!isExact(from) || !isExact(to) || scaleOf(from) > scaleOf(to)) return false;
  const factor = powerOfTen(scaleOf(to) - scaleOf(from));
  const { min, max } = rangeOf(from)!;
  return contains(rangeOf(to)!, { min: min * factor, max: max * factor });
}
