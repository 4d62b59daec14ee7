import type { Expression } from '../../../ir/expressions.js';
import {
  contains,
  type DataType,
  INTEGER_RANGES,
  isExact,
  isInteger,
  isText,
  powerOfTen,
  rangeOf,
  scaleOf,
} from '../../../ir/types.js';
import { castFunction } from '../../../kernels/scalar/cast.js';
import { argumentsOf } from './predicates.js';

/** The input of a cast that keeps every value as it is, so that comparing the one is comparing the other. */
export function widenedInput(expression: Expression): Expression | undefined {
  const input = argumentsOf('cast', expression)?.[0];
  return input && widens(input.type, expression.type) ? input : undefined;
}

/** The input of a cast to fp64, if it is an integer of up to 32 bits, which loses nothing by that. */
export function integerBeforeFloat(expression: Expression): Expression | undefined {
  if (expression.kind !== 'call' || expression.fn !== castFunction || expression.type.kind !== 'fp64') return undefined;
  const [input] = expression.args;
  return isInteger(input.type) && rangeOf(input.type)!.max <= INTEGER_RANGES.u32.max ? input : undefined;
}

function widens(from: DataType, to: DataType): boolean {
  if (isText(from) && isText(to)) return !('length' in to) || ('length' in from && from.length <= to.length);
  if (!isExact(from) || !isExact(to) || scaleOf(from) > scaleOf(to)) return false;
  const factor = powerOfTen(scaleOf(to) - scaleOf(from));
  const { min, max } = rangeOf(from)!;
  return contains(rangeOf(to)!, { min: min * factor, max: max * factor });
}
