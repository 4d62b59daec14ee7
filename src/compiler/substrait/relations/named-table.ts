import type { ReadRel_NamedTable } from '../../../gen/substrait/algebra_pb.js';
import { MillraceError } from '../../../ir/errors.js';
import { type Column, columnRef, type Expression, literal } from '../../../ir/expressions.js';
import { mapSteps } from '../../../ir/list-steps.js';
import { type Relation, scan } from '../../../ir/relations.js';
import { type Steps, wait } from '../../../ir/steps.js';
import type { Table } from '../../../ir/table.js';
import { type DataType, formatType, withNullable } from '../../../ir/types.js';
import { cast } from '../../../kernels/coerce.js';
import { isView } from '../../bind/bind-scope.js';
import { findByName } from '../../bind/names.js';
import { fieldsByName } from '../../lower/fields-by-name.js';
import { refuseEnhancement, type Site } from '../context.js';
import { selectUntyped, UNTYPED_NULL } from '../dialect/untyped-null.js';
import { invalid, required, unsupported } from '../plan-errors.js';
import type { BaseSchema } from './base-schema.js';

export function bindNamedTable(message: ReadRel_NamedTable, schema: BaseSchema, site: Site): Steps<Relation> {
  const place = `${site.place}.namedTable`;
  refuseEnhancement(message.advancedExtension, `${place}.advancedExtension`);
  required(schema.names, schema.place, 'a schema');
  return readTable(findTable(message.names, schema, place, site), schema, site);
}

/** Scans the table's stored types by column name, and converts those that the plan declares otherwise. */
export function* readTable(table: Table, schema: BaseSchema, site: Site): Steps<Relation> {
  const { dialect, ids, scope } = site.context;
  const names = required(schema.names, schema.place, 'a schema');
  if (schema.fields === undefined) dialect.note('untypedSchema');

  const definition = isView(table) ? yield* wait(table.expand(scope)) : undefined;
  const scanned = new Map<number, Column>();
  const positionOf = yield* fieldFinder(table, schema, site);
  const expressions = yield* mapSteps(names, (name, i) => {
    const index = positionOf(name);
    const field = table.fields[index];
    const declared = schema.fields?.[i].type ?? field.type;
    const column =
      definition?.columns[index] ??
      scanned.get(index) ??
      ids.column(field.name, withNullable(field.type, declared.nullable));
    scanned.set(index, column);
    if (field.form?.isNull && declared === UNTYPED_NULL.type) return UNTYPED_NULL;
    // Arrow's null type has a stand-in here, which need not convert to the declared type.
    if (field.form?.isNull && schema.fields && declared.nullable) return literal(null, declared);
    return convert(column, declared, table, `${schema.place}.struct.types[${i}]`);
  });
  return selectUntyped(ids, definition ?? scan(table, [...scanned.keys()], [...scanned.values()]), expressions, names);
}

/** Gives a function that finds the position of a column in the table. */
export function* fieldFinder(table: Table, schema: BaseSchema, { context }: Site): Steps<(name: string) => number> {
  const exact = new Map<string, number>();
  const stored = yield* mapSteps(table.fields, ({ name }, i) => {
    if (!exact.has(name)) exact.set(name, i);
    return name;
  });
  return (name) => {
    const index = exact.get(name) ?? findByName(stored, name);
    if (index < 0) {
      throw invalid(`table "${table.name}" has no such column`, `${schema.place}.names`, `"${name}"`, oneOf(stored));
    }
    if (stored[index] !== name) context.dialect.note('nameCase');
    return index;
  };
}

export function findTable(names: readonly string[], schema: BaseSchema, place: string, { context }: Site): Table {
  if (names.length === 0) throw invalid('a table has no name', `${place}.names`);
  const { catalog, assumeTables } = context;
  const table = catalog.table(names);
  if (table !== undefined) return table;
  const name = names.join('.');
  if (context.dialect.traits.namesTableFunctions && name.endsWith('()')) {
    throw unsupported(`the table function ${name}, whose arguments the plan leaves out,`, place);
  }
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
  const stored = fieldsByName(columnRef(column), declared, place);
  try {
    return cast(stored, declared, place);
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
