import type { NamedStruct } from '../../../gen/substrait/type_pb.js';
import { mapSteps } from '../../../ir/list-steps.js';
import type { Steps } from '../../../ir/steps.js';
import type { Field } from '../../../ir/types.js';
import { bindType } from '../bind-type.js';
import type { Context } from '../context.js';
import { nameFields } from '../name-fields.js';

export interface BaseSchema {
  readonly place: string;
  /** The names of the columns; absent when the plan has no schema at all. */
  readonly names?: readonly string[];
  /** Absent when the plan gives no types. */
  readonly fields?: readonly Field[];
}

export function* bindBaseSchema(
  schema: NamedStruct | undefined,
  place: string,
  context: Pick<Context, 'extensions' | 'dialect' | 'size'>,
): Steps<BaseSchema> {
  if (schema === undefined) return { place };
  const written = schema.struct?.types ?? [];
  if (written.length === 0 && (schema.names.length > 0 || !schema.struct)) return { place, names: schema.names };
  const types = yield* mapSteps(written, (type, i) => bindType(type, `${place}.struct.types[${i}]`, context));
  const fields = yield* nameFields(types, schema.names, `${place}.names`, context.dialect);
  return { place, names: fields.map(({ name }) => name), fields };
}
