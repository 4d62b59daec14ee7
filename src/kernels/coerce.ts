import { MillraceError } from '../ir/errors.js';
import type { Expression } from '../ir/expressions.js';
import { type DataType, formatType, sameType, withNullable } from '../ir/types.js';
import { withZonesOf, zoneOf } from '../ir/zones.js';
import { clockZone, conversion } from '../values/conversion.js';
import { castFunction, zonedCastFunction } from './scalar/cast.js';

export { commonType } from '../values/common-type.js';

/**
 * A checked conversion, or the input itself if it has the type. Nullability follows the input, and so does a zone
 * that the type does not name.
 */
export function cast(input: Expression, type: DataType, place?: string): Expression {
  return sameType(input.type, type) ? input : converted(input, type, place);
}

/** A cast that a user asked for, which may also move a timestamp to another zone. */
export function statedCast(input: Expression, type: DataType, place?: string): Expression {
  const zone = zoneOf(type);
  return (zone === undefined || zone === zoneOf(input.type) ? cast : converted)(input, type, place);
}

function converted(input: Expression, type: DataType, place: string | undefined): Expression {
  if (!conversion(input.type, type)) {
    throw new MillraceError('unsupported', `no cast from ${formatType(input.type)} to ${formatType(type)}`, { place });
  }
  const result = withNullable(withZonesOf(type, input.type), input.type.nullable);
  const zone = clockZone(input.type, result);
  const [fn, options] = zone === undefined ? [castFunction, {}] : [zonedCastFunction, { zone }];
  return { kind: 'call', fn, args: [input], options, type: result, place };
}
