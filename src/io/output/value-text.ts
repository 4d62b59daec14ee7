import { type DataType, isExact, isFloat } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';
import { toText } from '../../values/to-text.js';
import { distinctNames } from '../distinct-names.js';

export type ValueText = (value: Value) => string;

/** The text of a type's non-null values. Nested values are JSON. */
export function valueText(type: DataType): ValueText {
  return nestedJson(type) ?? ((value): string => toText(value, type));
}

/** The JSON of a type's values. Numbers keep every digit; NaN and the infinities, which JSON lacks, are strings. */
export function valueJson(type: DataType): ValueText {
  const json = nestedJson(type) ?? flatJson(type, valueText(type));
  return (value) => (value === null ? 'null' : json(value));
}

function flatJson(type: DataType, text: ValueText): ValueText {
  if (isExact(type) || type.kind === 'bool') return text;
  if (isFloat(type)) return (value) => (Number.isFinite(value) ? text(value) : JSON.stringify(text(value)));
  return (value) => JSON.stringify(text(value));
}

function nestedJson(type: DataType): ValueText | undefined {
  const arrayOf = (element: DataType): ValueText => {
    const json = valueJson(element);
    return (value) => `[${(value as readonly Value[]).map((item) => json(item)).join()}]`;
  };
  switch (type.kind) {
    case 'list':
      return arrayOf(type.element);
    case 'map': {
      const fields = [
        { name: 'key', type: type.key },
        { name: 'value', type: type.value },
      ];
      return arrayOf({ kind: 'struct', fields, nullable: false });
    }
    case 'struct': {
      const keys = distinctNames(type.fields).map((name) => `${JSON.stringify(name)}:`);
      const members = type.fields.map((field) => valueJson(field.type));
      return (value) => `{${members.map((json, i) => keys[i] + json((value as readonly Value[])[i])).join()}}`;
    }
    default:
      return undefined;
  }
}
