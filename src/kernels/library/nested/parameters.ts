import { DEFAULT_LIMITS, type Limits, pastLimit } from '../../../ir/limits.js';
import { type DataType, isInteger, isNumeric, type ListType, withNullable } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { commonType } from '../../../values/common-type.js';
import type { Typing } from '../../define.js';
import { FP64, I64, ofKind, type Parameter } from '../../parameters.js';

export type List = readonly Value[];

export const list = ofKind('list');
export const map = ofKind('map');
export const asI64: Parameter = { label: 'integer', admit: (type) => (isInteger(type) ? I64 : undefined) };
export const floats = listAs('list of numbers', isNumeric, FP64);

/** Whether an element that is the float -0 equals 0, or is less. */
export const ZEROS = { negative_zero: ['EQUAL', 'DISTINCT'] };

/** A list whose elements pass the test, and are cast to `element`. */
export function listAs(label: string, test: (element: DataType) => boolean, element?: DataType): Parameter {
  return {
    label,
    admit: (type) =>
      type.kind === 'list' && test(type.element)
        ? listOf(withNullable(element ?? type.element, type.element.nullable))
        : undefined,
  };
}

export function listOf(element: DataType): ListType {
  return { kind: 'list', element, nullable: false };
}

export function elementType(type: DataType): DataType {
  return (type as ListType).element;
}

/** Gives one element type to the lists (`l`) and the elements (`e`) among the arguments. The last role repeats. */
export function sharingElements(roles: string): NonNullable<Typing['unify']> {
  const roleAt = (i: number): string => roles[Math.min(i, roles.length - 1)];
  return (types) => {
    const parts = types.flatMap((type, i) =>
      roleAt(i) === 'l' ? [elementType(type)] : roleAt(i) === 'e' ? [type] : [],
    );
    const element = commonType(parts);
    return (
      element && types.map((type, i) => (roleAt(i) === 'l' ? listOf(element) : roleAt(i) === 'e' ? element : type))
    );
  };
}

/** An element takes about as much memory as this many units of text. */
const UNITS_PER_ELEMENT = 8;

export function mostElements({ valueLength }: Limits = DEFAULT_LIMITS): number {
  return Math.floor(valueLength / UNITS_PER_ELEMENT);
}

/** To be called before the result is allocated. */
export function checkListLength(name: string, length: number, limits: Limits = DEFAULT_LIMITS): void {
  if (length <= mostElements(limits)) return;
  throw pastLimit('valueLength', `the result of ${name} would be too long`, undefined, limits);
}
