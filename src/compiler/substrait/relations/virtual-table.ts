import type { ReadRel_VirtualTable } from '../../../gen/substrait/algebra_pb.js';
import type { Expression } from '../../../ir/expressions.js';
import { mapSteps } from '../../../ir/list-steps.js';
import { type Relation, values } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import { type DataType, type Field, formatType, sameType, withNullable } from '../../../ir/types.js';
import { collectSteps } from '../../bind/pace.js';
import { constantValues } from '../../lower/constant-value.js';
import { select } from '../../lower/select.js';
import { unionSteps } from '../../lower/unions.js';
import { bindValue, type Context, scopeOf, type Site } from '../context.js';
import { type Placed, virtualRows } from '../dialect/old-fields.js';
import { typedAlike, typedAs } from '../dialect/untyped-null.js';
import { nameFields } from '../name-fields.js';
import { count, invalid } from '../plan-errors.js';
import { implicitCast, typesAmong, unifiedType } from '../unify.js';
import type { BaseSchema } from './base-schema.js';

type Row = Placed<readonly Expression[]>;

export function* bindVirtualTable(message: ReadRel_VirtualTable, schema: BaseSchema, site: Site): Steps<Relation> {
  const { dialect, ids, limits, pace } = site.context;
  const place = `${site.place}.virtualTable`;
  const scope = scopeOf(site, []);
  const written: Row[] = [];
  for (const [cells, at] of yield* virtualRows(message, place, dialect)) {
    written.push([yield* collectSteps(cells, (cell, i) => bindValue(cell, `${at}.fields[${i}]`, scope)), at]);
    if (pace.isDue()) yield;
  }
  const width = schema.fields?.length ?? written.at(0)?.[0].length ?? 0;
  for (const [cells, at] of written) {
    if (cells.length !== width) throw invalid('a row has the wrong size', at, count(cells.length, 'field'), `${width}`);
    if (pace.isDue()) yield;
  }

  const fields = schema.fields ?? (yield* inferFields(written, width, schema, place, site.context));
  const rows = yield* collectSteps(written, ([cells, at]) =>
    mapSteps(cells, (cell, i) => convert(cell, fields[i].type, `${at}.fields[${i}]`, site.context)),
  );
  const constants = yield* mapSteps(rows, (row) => constantValues(row, limits));
  if (!constants.every((row) => row !== undefined)) {
    const singleRows = yield* mapSteps(rows, (row) => select(ids, values([], [[]]), row));
    return singleRows.length === 1 ? singleRows[0] : yield* unionSteps(ids, singleRows, fields, place);
  }
  for (const [r, row] of constants.entries()) {
    if (pace.isDue(width)) yield;
    const i = row.findIndex((value, k) => value === null && !fields[k].type.nullable);
    if (i >= 0)
      throw invalid(
        'a value does not fit its column',
        `${written[r][1]}.fields[${i}]`,
        'null',
        formatType(fields[i].type),
      );
  }
  const columns = fields.map(({ name, type }) => ids.column(name, type));
  return values(columns, constants);
}

function* inferFields(
  rows: Row[],
  width: number,
  schema: BaseSchema,
  place: string,
  { dialect, pace }: Context,
): Steps<readonly Field[]> {
  dialect.note('inferredSchema');
  const types: DataType[] = [];
  for (let i = 0; i < width; i++) {
    const cellTypes = yield* typesAmong(typedAlike(yield* mapSteps(rows, ([cells]) => cells[i])), pace);
    const nullable = cellTypes.some((type) => type.nullable);
    types.push(withNullable(unifiedType(cellTypes, `the values of column ${i}`, place, dialect), nullable));
  }
  if (schema.names?.length) return yield* nameFields(types, schema.names, `${schema.place}.names`, dialect);
  return types.map((type, i) => ({ name: `column${i}`, type }));
}

function convert(written: Expression, type: DataType, place: string, context: Context): Expression {
  const cell = typedAs(written, type);
  // Refuses a value of another family, which a cast might accept.
  if (!sameType(cell.type, type)) unifiedType([cell.type, type], 'a value and its column', place, context.dialect);
  return implicitCast(cell, type, place, context);
}
