import { type DataType, isExact, isFloat, isInteger, isNumeric, isText, simpleType } from '../ir/types.js';

export interface Parameter {
  /** What it accepts, for error messages. */
  readonly label: string;
  /** The type that an argument is cast to, often its own. Undefined if it is not accepted. */
  readonly admit: (type: DataType) => DataType | undefined;
}

export const BOOL = simpleType('bool');
export const I64 = simpleType('i64');
export const FP64 = simpleType('fp64');
export const STRING = simpleType('string');

export const anyType = matching('any', () => true);
export const bool = ofKind('bool');
export const integer = matching('integer', isInteger);
export const exact = matching('integer or decimal', isExact);
export const float = matching('float', isFloat);
export const numeric = matching('number', isNumeric);
export const text = matching('text', isText);

/** Any number. One that is not a float is cast to fp64. */
export const asFloat: Parameter = {
  label: 'number',
  admit: (type) => (isFloat(type) ? type : isExact(type) ? FP64 : undefined),
};

export function matching(label: string, test: (type: DataType) => boolean): Parameter {
  return { label, admit: (type) => (test(type) ? type : undefined) };
}

export function ofKind(...kinds: readonly DataType['kind'][]): Parameter {
  return matching(kinds.join(' or '), ({ kind }) => kinds.includes(kind));
}
