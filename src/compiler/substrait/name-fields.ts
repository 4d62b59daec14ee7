import { mapSteps } from '../../ir/list-steps.js';
import type { Steps } from '../../ir/steps.js';
import type { DataType, Field } from '../../ir/types.js';
import type { Dialect } from './dialect/dialect.js';
import { count, WidthError } from './plan-errors.js';

/** Pairs types with Substrait's list of names, which goes depth first through nested structs. */
export function* nameFields(
  types: readonly DataType[],
  names: readonly string[],
  place: string,
  dialect: Dialect,
): Steps<readonly Field[]> {
  let used = 0;
  const nameField = (type: DataType): Field => ({ name: names[used++], type: nameWithin(type) });
  const nameWithin = (type: DataType): DataType => {
    if (type.kind === 'struct') return { ...type, fields: type.fields.map((field) => nameField(field.type)) };
    if (type.kind === 'list') return { ...type, element: nameWithin(type.element) };
    if (type.kind === 'map') return { ...type, key: nameWithin(type.key), value: nameWithin(type.value) };
    return type;
  };
  const fields = yield* mapSteps(types, nameField);
  if (used === names.length) return fields;
  if (names.length !== types.length) {
    throw new WidthError('the names do not fit the fields', place, count(names.length, 'name'), `${used}`);
  }
  dialect.note('topLevelNames', place);
  return types.map((type, i) => ({ name: names[i], type }));
}
