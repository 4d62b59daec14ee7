// A plan that DataFusion has not optimized lacks the casts that its analyzer would add.
import type { Expression } from '../../../../ir/expressions.js';
import {
  type DataType,
  decimalType,
  isBinary,
  isFloat,
  isNumeric,
  isText,
  MAX_DECIMAL_PRECISION,
  scaleOf,
  simpleType,
  withNullable,
} from '../../../../ir/types.js';
import { commonType, wholeDigits } from '../../../../values/common-type.js';
import type { Invocation } from '../../dialect/invocation.js';
import type { Meeting, MeaningSite } from '../../dialect/profile.js';
import { temporalCommonType } from './time-operators.js';

/** The type in which values meet, where numbers, bytes or times are among them. */
export function coercedType(types: readonly DataType[], meeting: Meeting): DataType | undefined {
  const nullable = types.some((type) => type.nullable);
  if (types.some(isBinary) && types.some(isText)) return simpleType('binary', nullable);
  if (!types.some(isNumeric) || !types.every((type) => isNumeric(type) || isText(type)))
    return temporalCommonType(types);
  const type = types.reduce((a, b) => {
    if (isText(a) === isText(b)) return isText(a) ? a : commonNumber(a, b);
    return meeting === 'choice' ? simpleType('string') : isText(a) ? b : a;
  });
  return withNullable(type, nullable);
}

/** The arguments in the type in which they meet. Those that have none are left for the call to refuse. */
export function coercedArguments(
  { args, place }: Pick<Invocation, 'args' | 'place'>,
  meeting: Meeting,
  site: MeaningSite,
): readonly Expression[] {
  const types = args.map(({ type }) => type);
  const type = coercedType(types, meeting) ?? commonType(types);
  return type ? args.map((arg) => site.cast(arg, type, place)) : args;
}

/** Any float wins over an integer, and fp64 over fp32. */
export function widestFloat(types: readonly DataType[]): DataType | undefined {
  return types.find(({ kind }) => kind === 'fp64') ?? types.find(isFloat);
}

/** The decimal that stands for a number beside another decimal. */
export function asDecimalType(type: DataType): DataType {
  if (isFloat(type)) return type.kind === 'fp32' ? decimalType(14, 7) : decimalType(30, 15);
  return type.kind === 'decimal' ? type : decimalType(type.kind === 'i64' ? 20 : wholeDigits(type), 0);
}

/** A decimal wins even over a float. */
function commonNumber(a: DataType, b: DataType): DataType {
  if (a.kind !== 'decimal' && b.kind !== 'decimal') return widestFloat([a, b]) ?? commonType([a, b])!;
  const decimals = [a, b].map(asDecimalType);
  const scale = Math.max(...decimals.map(scaleOf));
  return decimalType(Math.min(Math.max(...decimals.map(wholeDigits)) + scale, MAX_DECIMAL_PRECISION), scale);
}
