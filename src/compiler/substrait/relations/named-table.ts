import type { ReadRel_NamedTable } from '../../../gen/substrait/algebra_pb.js';
import { MillraceError } from '../../../ir/errors.js';
import { type Column, columnRef, type Expression, newColumn } from '../../../ir/expressions.js';
import { type Relation, scan } from '../../../ir/relations.js';
import type { Table } from '../../../ir/table.js';
import { type DataType, formatType, withNullable } from '../../../ir/types.js';
import { cast } from '../../../kernels/coerce.js';
import { select } from '../../lower/select.js';
import { findByName } from '../../names.js';
import { refuseEnhancement, type Site } from '../context.js';
import { invalid, required } from '../plan-errors.js';
import type { BaseSchema } from './base-schema.js';

/** Scans the table's stored types by column name, and converts those that the plan declares otherwise. */
export function bindNamedTable(message: ReadRel_NamedTable, schema: BaseSchema, site: Site): Relation {
  const { dialect } = site.context;
  const place = `${site.place}.namedTable`;
  refuseEnhancement(message.advancedExtension, `${place}.advancedExtension`);
  const names = required(schema.names, schema.place, 'a schema');
  const table = findTable(message.names, schema, place, site);
  if (schema.fields === undefined) dialect.note('untypedSchema');

  const stored = table.fields.map(({ name }) => name);
  const scanned = new Map<number, Column>();
  const expressions = names.map((name, i) => {
    const index = findByName(stored, name);
    if (index < 0) {
      throw invalid(`table "${table.name}" has no such column`, `${schema.place}.names`, `"${name}"`, oneOf(stored));
    }
    const field = table.fields[index];
    if (field.name !== name) dialect.note('nameCase');
    const declared = schema.fields?.[i].type ?? field.type;
    const column = scanned.get(index) ?? newColumn(field.name, withNullable(field.type, declared.nullable));
    scanned.set(index, column);
    return convert(column, declared, table, `${schema.place}.struct.types[${i}]`);
  });
  return select(scan(table, [...scanned.keys()], [...scanned.values()]), expressions, names);
}

function findTable(names: readonly string[], schema: BaseSchema, place: string, { context }: Site): Table {
  if (names.length === 0) throw invalid('a table has no name', `${place}.names`);
  const { catalog, assumeTables } = context;
  const table = catalog.table(names);
  if (table !== undefined) return table;
  const name = names.join('.');
  const missing = (reason: string): MillraceError =>
    invalid(reason, place, `"${name}"`, catalog.names.length > 0 ? oneOf(catalog.names) : 'a registered table');
  if (!assumeTables) throw missing('unknown table');
  if (schema.fields === undefined) throw missing('unknown table, whose types the plan does not give');
  return {
    name,
    fields: schema.fields,
    scan: () => {
      throw missing('unknown table');
    },
  };
}

function convert(column: Column, declared: DataType, table: Table, place: string): Expression {
  try {
    return cast(columnRef(column), declared, place);
  } catch (cause) {
    if (!(cause instanceof MillraceError)) throw cause;
    const reason = `column "${column.name}" of table "${table.name}" cannot be converted to the plan's type`;
    const details = { place, found: formatType(column.type), expected: formatType(declared), cause };
    throw new MillraceError(cause.code, reason, details);
  }
}

function oneOf(names: readonly string[]): string {
  const shown = 20;
  const more = names.length > shown ? ` and ${names.length - shown} more` : '';
  return `one of ${names.slice(0, shown).join(', ')}${more}`;
}
