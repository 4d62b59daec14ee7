import { type DescField, type Message, ScalarType } from '@bufbuild/protobuf';
import { addField } from './message-fields.js';

const SURROGATE = /[\uD800-\uDFFF]/;

/**
 * Sets a field whose value is valid and is written alike in JSON and in a message, and tells whether it did. Most
 * scalars are such, and need no conversion.
 */
export function addPlainScalars(message: Message, field: DescField, value: unknown): boolean {
  if (field.fieldKind !== 'list') {
    if (!isPlain(field, value)) return false;
    addField(message, field, value);
  } else {
    if (!Array.isArray(value)) return false;
    for (const item of value) if (!isPlain(field, item)) return false;
    for (const item of value) addField(message, field, item);
  }
  return true;
}

function isPlain({ scalar }: DescField, value: unknown): boolean {
  switch (scalar) {
    case ScalarType.BOOL:
      return typeof value === 'boolean';
    case ScalarType.INT32:
      return typeof value === 'number' && Object.is(value | 0, value);
    case ScalarType.UINT32:
      return typeof value === 'number' && Object.is(value >>> 0, value);
    case ScalarType.STRING:
      return typeof value === 'string' && !SURROGATE.test(value);
    default:
      return false;
  }
}
