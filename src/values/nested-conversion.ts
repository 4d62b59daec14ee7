import { MillraceError } from '../ir/errors.js';
import { type DataType, formatType, withNullable } from '../ir/types.js';
import { isNested } from '../ir/value-bytes.js';
import type { Value } from '../ir/values.js';

interface PartConversion {
  readonly canFail: boolean;
  readonly convert: (value: Value) => Value | undefined;
}

type FindConversion = (from: DataType, to: DataType) => PartConversion | undefined;

/**
 * Converts a list, a map or a struct part by part, with `flat` for the leaves. Fields go by position. A null does not
 * convert to a part that is required.
 */
export function nestedConversion(from: DataType, to: DataType, flat: FindConversion): PartConversion | undefined {
  const part = (from: DataType, to: DataType): PartConversion | undefined => {
    const inner = isNested(from) ? nestedConversion(from, to, flat) : flat(from, to);
    if (!inner) return undefined;
    const ofNull = to.nullable ? null : undefined;
    return {
      canFail: inner.canFail || (from.nullable && !to.nullable),
      convert: (value) => (value === null ? ofNull : inner.convert(value)),
    };
  };
  if (from.kind === 'list' && to.kind === 'list') return eachPart([part(from.element, to.element)]);
  if (from.kind === 'map' && to.kind === 'map') {
    return eachPart([eachPart([part(withNullable(from.key, false), to.key), part(from.value, to.value)])]);
  }
  if (from.kind !== 'struct' || to.kind !== 'struct' || from.fields.length !== to.fields.length) return undefined;
  return eachPart(from.fields.map(({ type }, i) => part(type, to.fields[i].type)));
}

/** As a function that throws. `flat` gives such functions for the leaves, so an error names the part at fault. */
export function nestedConverter(
  from: DataType,
  to: DataType,
  flat: (from: DataType, to: DataType) => (value: Value) => Value,
): (value: Value) => Value {
  const { convert } = nestedConversion(from, to, (from, to) => ({ canFail: true, convert: flat(from, to) }))!;
  return (value) => {
    const result = convert(value);
    if (result !== undefined) return result;
    throw new MillraceError('execution', `cannot cast a null to a required part of ${formatType(to)}`);
  };
}

/** The conversions repeat over a value that has more parts. */
function eachPart(conversions: readonly (PartConversion | undefined)[]): PartConversion | undefined {
  if (!conversions.every((conversion) => conversion !== undefined)) return undefined;
  return {
    canFail: conversions.some(({ canFail }) => canFail),
    convert: (value) => {
      const parts = (value as readonly Value[]).map((part, i) => conversions[i % conversions.length].convert(part));
      return parts.every((part) => part !== undefined) ? parts : undefined;
    },
  };
}
