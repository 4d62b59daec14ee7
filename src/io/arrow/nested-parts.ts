import type { DataType } from '../../ir/types.js';

/** The types of the child arrays that Arrow gives a list, a map or a struct. Other types have none. */
export function partsOf(type: DataType): DataType[] | undefined {
  switch (type.kind) {
    case 'list':
      return [type.element];
    case 'struct':
      return type.fields.map((field) => field.type);
    case 'map':
      return [{ kind: 'struct', nullable: false, fields: [type.key, type.value].map((type) => ({ name: '', type })) }];
    default:
      return undefined;
  }
}
