import { withForm } from '../../ir/arrow-form.js';
import type { DataType, Field } from '../../ir/types.js';
import { schemaToArrow } from '../arrow/arrow-types.js';
import { IpcWriter } from '../arrow/ipc-writer.js';
import { distinctNames } from '../distinct-names.js';
import { storedDigits } from './leaf-format.js';

const END_MARKER_LENGTH = 8;

/** The footer's `ARROW:schema`, from which readers take zones, durations and extension types. */
export function arrowSchemaText(fields: readonly Field[]): string {
  const parts = new IpcWriter(schemaToArrow(asStored(fields)), 'stream').finish();
  const stream = parts.flatMap((part) => Array.from(part, (byte) => String.fromCharCode(byte)));
  return btoa(stream.slice(0, -END_MARKER_LENGTH).join(''));
}

function asStored(fields: readonly Field[]): Field[] {
  return distinctNames(fields).map((name, i) => withForm({ name, type: storedType(fields[i].type) }, fields[i].form));
}

/** Some readers take the numbers in the unit of this schema, so it states the stored one. */
function storedType(type: DataType): DataType {
  switch (type.kind) {
    case 'list':
      return { ...type, element: storedType(type.element) };
    case 'map':
      return { ...type, key: storedType(type.key), value: storedType(type.value) };
    case 'struct':
      return { ...type, fields: asStored(type.fields) };
    case 'time':
    case 'timestamp':
    case 'timestamp_tz':
      return { ...type, precision: storedDigits(type) };
    case 'fixedbinary':
      return type.length > 0 ? type : { kind: 'binary', nullable: type.nullable };
    default:
      return type;
  }
}
