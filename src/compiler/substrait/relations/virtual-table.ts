import type { ReadRel_VirtualTable } from '../../../gen/substrait/algebra_pb.js';
import { looseIds, newColumn } from '../../../ir/column-ids.js';
import type { Expression } from '../../../ir/expressions.js';
import { type Relation, values } from '../../../ir/relations.js';
import { type DataType, type Field, formatType, sameType, withNullable } from '../../../ir/types.js';
import { cast } from '../../../kernels/coerce.js';
import { constantValues } from '../../lower/constant-value.js';
import { select } from '../../lower/select.js';
import { unionAll } from '../../lower/unions.js';
import { bindValue, scopeOf, type Site } from '../context.js';
import type { Dialect } from '../dialect/dialect.js';
import { type Placed, virtualRows } from '../dialect/old-fields.js';
import { typedAlike, typedAs } from '../dialect/untyped-null.js';
import { nameFields } from '../name-fields.js';
import { count, invalid } from '../plan-errors.js';
import { unifiedType } from '../unify.js';
import type { BaseSchema } from './base-schema.js';

type Row = Placed<readonly Expression[]>;

export function bindVirtualTable(message: ReadRel_VirtualTable, schema: BaseSchema, site: Site): Relation {
  const { dialect } = site.context;
  const place = `${site.place}.virtualTable`;
  const scope = scopeOf(site, []);
  const written = virtualRows(message, place, dialect).map(([cells, at]): Row => {
    return [cells.map((cell, i) => bindValue(cell, `${at}.fields[${i}]`, scope)), at];
  });
  const width = schema.fields?.length ?? written.at(0)?.[0].length ?? 0;
  for (const [cells, at] of written) {
    if (cells.length !== width) throw invalid('a row has the wrong size', at, count(cells.length, 'field'), `${width}`);
  }

  const fields = schema.fields ?? inferFields(written, width, schema, place, dialect);
  const rows = written.map(([cells, at]) =>
    cells.map((cell, i) => convert(cell, fields[i].type, `${at}.fields[${i}]`, dialect)),
  );
  const constants = rows.map((row) => constantValues(row));
  if (!constants.every((row) => row !== undefined)) {
    const singleRows = rows.map((row) => select(looseIds, values([], [[]]), row));
    return singleRows.length === 1 ? singleRows[0] : unionAll(looseIds, singleRows, fields, place);
  }
  for (const [r, row] of constants.entries()) {
    const i = row.findIndex((value, k) => value === null && !fields[k].type.nullable);
    if (i >= 0)
      throw invalid(
        'a value does not fit its column',
        `${written[r][1]}.fields[${i}]`,
        'null',
        formatType(fields[i].type),
      );
  }
  const columns = fields.map(({ name, type }) => newColumn(name, type));
  return values(columns, constants);
}

function inferFields(
  rows: Row[],
  width: number,
  schema: BaseSchema,
  place: string,
  dialect: Dialect,
): readonly Field[] {
  dialect.note('inferredSchema');
  const types = Array.from({ length: width }, (_, i) => {
    const cellTypes = typedAlike(rows.map(([cells]) => cells[i])).map(({ type }) => type);
    const nullable = cellTypes.some((type) => type.nullable);
    return withNullable(unifiedType(cellTypes, `the values of column ${i}`, place, dialect), nullable);
  });
  if (schema.names?.length) return nameFields(types, schema.names, `${schema.place}.names`, dialect);
  return types.map((type, i) => ({ name: `column${i}`, type }));
}

function convert(written: Expression, type: DataType, place: string, dialect: Dialect): Expression {
  const cell = typedAs(written, type);
  if (sameType(cell.type, type)) return cell;
  // Refuses a value of another family, which a cast might accept.
  unifiedType([cell.type, type], 'a value and its column', place, dialect);
  return cast(cell, type, place);
}
