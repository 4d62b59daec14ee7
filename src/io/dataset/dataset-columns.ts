import { MillraceError } from '../../ir/errors.js';
import { parseType } from '../../ir/parse-type.js';
import { type DataType, type Field, simpleType } from '../../ir/types.js';
import { fieldsFromArrow } from '../arrow/arrow-types.js';
import type { DatasetOptions } from './dataset-options.js';

/** They follow the dataset's own columns, in this order. */
export const FRAGMENT_FIELDS: readonly Field[] = [
  { name: '__fragment_index', type: simpleType('i32') },
  { name: '__batch_index', type: simpleType('i32') },
  { name: '__last_in_fragment', type: simpleType('bool') },
  { name: '__filename', type: simpleType('string') },
];

export function fieldsOfSchema(schema: NonNullable<DatasetOptions['schema']>): readonly Field[] {
  if (Array.isArray(schema.fields)) return fieldsFromArrow(schema as Parameters<typeof fieldsFromArrow>[0]);
  return Object.entries(schema).map(([name, type]) => ({ name, type: parseType(type, `schema, ${name}`) }));
}

export function withFragmentFields(fields: readonly Field[], isWanted = false): readonly Field[] {
  if (!isWanted) return fields;
  const taken = fields.find(({ name }) => isFragmentField(name));
  if (!taken) return [...fields, ...FRAGMENT_FIELDS];
  throw new MillraceError('invalid_plan', `fragmentColumns would add a second column "${taken.name}"`);
}

export function isFragmentField(name: string): boolean {
  return FRAGMENT_FIELDS.some((field) => field.name === name);
}

/** The names of the struct fields in a type, depth first. */
export function structFieldNames(type: DataType): string[] {
  if (type.kind === 'list') return structFieldNames(type.element);
  if (type.kind === 'map') return [type.key, type.value].flatMap(structFieldNames);
  return type.kind === 'struct' ? type.fields.flatMap((field) => [field.name, ...structFieldNames(field.type)]) : [];
}

/** The position of a dataset's column in a file, or -1. A name that the dataset has twice keeps its turn. */
export function positionIn(stored: readonly Field[], fields: readonly Field[], index: number): number {
  const { name } = fields[index];
  const positions = (among: readonly Field[], test: (other: string) => boolean): number[] =>
    among.flatMap((field, at) => (test(field.name) ? [at] : []));
  const isSame = (other: string): boolean => other === name;
  const exact = positions(stored, isSame);
  if (exact.length > 0) return exact[positions(fields, isSame).indexOf(index)] ?? -1;
  const isAlike = (other: string): boolean => other.toLowerCase() === name.toLowerCase();
  const alike = positions(stored, isAlike);
  return alike.length === 1 && positions(fields, isAlike).length === 1 ? alike[0] : -1;
}
