import type { ColumnIds } from '../../ir/column-ids.js';
import { and, columnRef } from '../../ir/expressions.js';
import { join, project, type Relation } from '../../ir/relations.js';
import { type Field, withNullable } from '../../ir/types.js';
import { call } from '../../kernels/calls.js';
import { cast } from '../../kernels/coerce.js';
import { notNull } from '../../kernels/scalar/assertions.js';
import { select } from './select.js';
import { distinct, unionAll } from './unions.js';
import { numbered } from './windows.js';

/** Combines inputs whose columns match by position, under the types of `fields`. Null matches null. */
export type SetOperation = (
  ids: ColumnIds,
  inputs: readonly Relation[],
  fields: readonly Field[],
  place?: string,
) => Relation;

/** The distinct rows of the first input that are in no other. */
export const except: SetOperation = converting((ids, [first, ...others]) =>
  distinct(
    ids,
    others.reduce((rows, other) => matching('anti', rows, other), first),
  ),
);

/** Each row of the first input, as many times as it has more copies than all the others together. */
export const exceptAll: SetOperation = converting((ids, [first, ...others]) =>
  byCopies(ids, 'anti', first, others.length === 1 ? others : [unionAll(ids, others, first.columns)]),
);

/** The rows of the first input, repeats too, that some other input lacks. */
export const exceptCommon: SetOperation = converting((ids, [first, ...others]) =>
  matching(
    'anti',
    first,
    others.reduce((rows, other) => matching('semi', rows, other)),
  ),
);

/** The distinct rows of the first input that are in any other. */
export const intersectAny: SetOperation = converting((ids, [first, ...others]) => {
  const rest = others.length === 1 ? others[0] : unionAll(ids, others, first.columns);
  return tightened(ids, distinct(ids, matching('semi', first, rest)), [rest]);
});

/** The distinct rows that are in every input. */
export const intersect: SetOperation = converting((ids, [first, ...others]) =>
  tightened(
    ids,
    distinct(
      ids,
      others.reduce((rows, other) => matching('semi', rows, other), first),
    ),
    others,
  ),
);

/** Each row, as many times as the input with fewest copies has it. */
export const intersectAll: SetOperation = converting((ids, [first, ...others]) =>
  tightened(ids, byCopies(ids, 'semi', first, others), others),
);

function converting(combine: (ids: ColumnIds, inputs: readonly Relation[]) => Relation): SetOperation {
  return (ids, inputs, fields, place) =>
    combine(
      ids,
      inputs.map((input) =>
        select(
          ids,
          input,
          input.columns.map((column, i) => cast(columnRef(column), fields[i].type, place)),
        ),
      ),
    );
}

function matching(type: 'semi' | 'anti', rows: Relation, other: Relation): Relation {
  const same = rows.columns.map((column, i) => call('is_not_distinct_from', [column, other.columns[i]].map(columnRef)));
  return join(type, rows, other, { condition: and(same) });
}

/** Numbering the copies of each row makes them distinct. */
function byCopies(ids: ColumnIds, type: 'semi' | 'anti', first: Relation, others: readonly Relation[]): Relation {
  const [rows, ...rest] = [first, ...others].map((input) => numbered(ids, input, 'row_number', input.columns).relation);
  return select(
    ids,
    rest.reduce((kept, other) => matching(type, kept, other), rows),
    first.columns.map(columnRef),
  );
}

/** A column of an intersection holds no null if that of another input holds none. */
function tightened(ids: ColumnIds, rows: Relation, others: readonly Relation[]): Relation {
  const assignments = rows.columns.map((column, i) => {
    const required = column.type.nullable && others.some(({ columns }) => !columns[i].type.nullable);
    const expression = required ? notNull(columnRef(column)) : columnRef(column);
    return { column: required ? ids.column(column.name, withNullable(column.type, false)) : column, expression };
  });
  return project(rows, assignments);
}
