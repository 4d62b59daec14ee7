import { type DataType, decimalType, isExact, isFloat, isText, simpleType } from '../../ir/types.js';
import type { Choices } from './choices.js';

/** Types of one family can be compared with each other. Each type in `other` compares only with itself. */
export type Family = 'exact' | 'float' | 'text' | 'bool' | 'date' | 'timestamp' | 'other';

const FAMILIES: readonly Family[] = [
  ...(['exact', 'exact', 'exact', 'exact', 'exact', 'text', 'text', 'text'] as const),
  ...(['float', 'float', 'bool', 'date', 'date', 'timestamp', 'other'] as const),
];

export function anyFamily(choices: Choices): Family {
  return choices.oneOf(FAMILIES);
}

export function familyOf(type: DataType): Family {
  if (isExact(type)) return 'exact';
  if (isFloat(type)) return 'float';
  if (isText(type)) return 'text';
  return type.kind === 'bool' || type.kind === 'date' || type.kind === 'timestamp' ? type.kind : 'other';
}

/** A type that is not nullable. */
export function typeIn(choices: Choices, family: Family): DataType {
  switch (family) {
    case 'exact':
      return choices.chance(45) ? anyDecimal(choices) : anyInteger(choices);
    case 'float':
      return simpleType(choices.oneOf(['fp64', 'fp64', 'fp32']));
    case 'text':
      if (!choices.chance(20)) return simpleType('string');
      return { kind: choices.oneOf(['varchar', 'fixedchar']), length: choices.oneOf([100, 13, 3]), nullable: false };
    case 'timestamp':
      return { kind: 'timestamp', precision: choices.oneOf([6, 0, 3, 9]), nullable: false };
    case 'other':
      return choices.oneOf(choices.chance(50) ? NESTED_TYPES : OTHER_TYPES);
    default:
      return simpleType(family);
  }
}

export function anyInteger(choices: Choices): DataType {
  return simpleType(choices.oneOf(['i32', 'i32', 'i32', 'i64', 'i64', 'i64', 'i8', 'i16', 'u8', 'u16', 'u32', 'u64']));
}

export function anyNested(choices: Choices): DataType {
  return choices.oneOf([...NESTED_TYPES, ...MORE_NESTED_TYPES]);
}

export function anyInterval(choices: Choices): DataType {
  if (!choices.chance(60)) return simpleType('interval_year');
  return { kind: 'interval_day', precision: choices.oneOf([6, 0, 3, 9]), nullable: false };
}

/** 9 and 18 digits are the most that 32 and 64 bits hold. */
function anyDecimal(choices: Choices): DataType {
  const precision = choices.oneOf([15, 15, 3, 9, 10, 18, 19, 25, 37, 38, 38]);
  return decimalType(precision, Math.min(precision, choices.oneOf([2, 2, 2, 0, 0, 1, 4, 6, 10, 19, 38])));
}

const listOf = (element: DataType, nullable = false): DataType => ({ kind: 'list', element, nullable });
const structOf = (...types: DataType[]): DataType => ({
  kind: 'struct',
  fields: types.map((type, i) => ({ name: `f${i}`, type })),
  nullable: false,
});

/** A few fixed types, so that two columns often have the same one and can be compared. */
const NESTED_TYPES: readonly DataType[] = [
  listOf(simpleType('i32', true)),
  listOf(simpleType('fp64', true)),
  listOf(listOf(simpleType('string', true), true)),
  structOf(simpleType('string', true), decimalType(25, 2, true), listOf(simpleType('bool', true), true)),
  { kind: 'map', key: simpleType('string'), value: simpleType('i64', true), nullable: false },
];

/** With required parts, every width of number, and each kind within another. */
const MORE_NESTED_TYPES: readonly DataType[] = [
  listOf(simpleType('string')),
  structOf(simpleType('i16'), simpleType('fp32', true)),
  listOf(structOf(simpleType('date', true), simpleType('binary', true), simpleType('u64'))),
  structOf({ ...structOf(simpleType('i8'), listOf(decimalType(9, 2))), nullable: true }, simpleType('bool')),
  { kind: 'map', key: simpleType('i32'), value: listOf(simpleType('string', true), true), nullable: false },
];

const OTHER_TYPES: readonly DataType[] = [
  simpleType('binary'),
  simpleType('uuid'),
  simpleType('interval_year'),
  { kind: 'interval_day', precision: 6, nullable: false },
  { kind: 'time', precision: 6, nullable: false },
  { kind: 'timestamp_tz', precision: 6, nullable: false },
  { kind: 'fixedbinary', length: 3, nullable: false },
];
