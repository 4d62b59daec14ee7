import { MillraceError } from '../ir/errors.js';
import type { Expression } from '../ir/expressions.js';
import { type DataType, formatType, sameType, withNullable } from '../ir/types.js';
import { castFunction } from './scalar/cast.js';
import { conversion } from './values/conversion.js';

export { commonType } from './common-type.js';

/** A checked conversion, or the input itself if it has the type. Nullability follows the input. */
export function cast(input: Expression, type: DataType, place?: string): Expression {
  if (sameType(input.type, type)) return input;
  if (!conversion(input.type, type)) {
    throw new MillraceError('unsupported', `no cast from ${formatType(input.type)} to ${formatType(type)}`, { place });
  }
  const result = withNullable(type, input.type.nullable);
  return { kind: 'call', fn: castFunction, args: [input], options: {}, type: result, place };
}
