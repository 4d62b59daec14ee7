import type { ColumnIds } from '../../ir/column-ids.js';
import { columnRef } from '../../ir/expressions.js';
import { mapSteps } from '../../ir/list-steps.js';
import { aggregate, fetchRows, type Relation, union } from '../../ir/relations.js';
import { atOnce, type Steps } from '../../ir/steps.js';
import { type Field, withNullable } from '../../ir/types.js';
import { cast } from '../../kernels/coerce.js';
import { select } from './select.js';

/** All rows of the inputs, converted to the types of `fields`. A column is nullable if it is in any input. */
export function unionAll(
  ids: ColumnIds,
  inputs: readonly Relation[],
  fields: readonly Field[],
  place?: string,
): Relation {
  return atOnce(unionSteps(ids, inputs, fields, place));
}

/** `unionAll`, with pauses. */
export function* unionSteps(
  ids: ColumnIds,
  inputs: readonly Relation[],
  fields: readonly Field[],
  place?: string,
): Steps<Relation> {
  const converted: Relation[] = [];
  for (const input of inputs) {
    const expressions = yield* mapSteps(input.columns, (column, i) => cast(columnRef(column), fields[i].type, place));
    converted.push(select(ids, input, expressions));
    yield;
  }
  const columns = yield* mapSteps(fields, ({ name, type }, i) => {
    const nullable = converted.some((input) => input.columns[i].type.nullable);
    return ids.column(name, withNullable(type, nullable));
  });
  return union(converted, columns);
}

/** One of each set of equal rows. */
export function distinct(ids: ColumnIds, input: Relation): Relation {
  if (input.columns.length === 0) return fetchRows(input, 0, 1);
  const keys = input.columns.map((key) => ({ column: ids.column(key.name, key.type), expression: columnRef(key) }));
  return aggregate(input, keys, []);
}
