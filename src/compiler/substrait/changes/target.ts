import type { DdlRel, UpdateRel, WriteRel } from '../../../gen/substrait/algebra_pb.js';
import type { NamedStruct } from '../../../gen/substrait/type_pb.js';
import { type Column, columnRef, type Expression, literal } from '../../../ir/expressions.js';
import { atOnce, type Steps } from '../../../ir/steps.js';
import type { Table } from '../../../ir/table.js';
import { type DataType, type Field } from '../../../ir/types.js';
import { cast } from '../../../kernels/coerce.js';
import type { CatalogObject, Defaults } from '../../bind/change.js';
import { refuseEnhancement, type Site } from '../context.js';
import { typedAs } from '../dialect/untyped-null.js';
import { invalid, required, unsupported } from '../plan-errors.js';
import { bindBaseSchema } from '../relations/base-schema.js';
import { fieldFinder, findTable } from '../relations/named-table.js';
import { unifiedType } from '../unify.js';

/** The object that a change is aimed at. */
export interface Target {
  readonly names: readonly string[];
  /** The name that it has in the catalog, or will have. */
  readonly name: string;
  readonly existing?: CatalogObject;
  readonly place: string;
}

/** A table that can be written. */
export interface Writable {
  readonly table: Table;
  readonly defaults?: Defaults;
}

export interface TableSchema {
  readonly place: string;
  readonly names: readonly string[];
  readonly fields: readonly Field[];
}

type Choice = WriteRel['writeType'] | DdlRel['writeType'] | UpdateRel['updateType'];

export function bindTarget(choice: Choice, site: Site): Target {
  if (choice.case === undefined) throw invalid('a change has no target', site.place, 'nothing', 'a named object');
  const place = `${site.place}.${choice.case}`;
  if (choice.case === 'extensionTable' || choice.case === 'extensionObject') {
    throw unsupported(`a change to the extension object "${choice.value.detail?.typeUrl ?? ''}"`, place);
  }
  const { names, advancedExtension } = choice.value;
  refuseEnhancement(advancedExtension, `${place}.advancedExtension`);
  if (names.length === 0) throw invalid('a table has no name', `${place}.names`);
  const existing = site.context.catalog.object?.(names);
  return { names, name: existing?.name ?? names.join('.'), existing, place };
}

export function* bindTableSchema(message: NamedStruct | undefined, { place: at, context }: Site): Steps<TableSchema> {
  const place = `${at}.tableSchema`;
  const schema = yield* bindBaseSchema(required(message, place, 'a schema'), place, context);
  const fields = required(schema.fields, `${place}.struct`, 'the types of the columns');
  const names = fields.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw invalid('two columns have one name', `${place}.names`, `"${repeated}"`);
  return { place, names, fields };
}

export function writable(target: Target, schema: TableSchema, site: Site): Writable {
  refuseUnlessInMemory(target);
  if (target.existing?.kind === 'memory') return target.existing;
  return { table: findTable(target.names, schema, target.place, site) };
}

/** A copy in memory would hide from the user that the files or the stream have not changed. */
export function refuseUnlessInMemory({ existing, name, place }: Target): void {
  if (existing === undefined || existing.kind === 'memory') return;
  if (existing.kind === 'view') throw invalid(`"${name}" is a view`, place, 'a view', 'a table');
  const origin = existing.kind === 'files' ? 'files' : 'a stream';
  throw unsupported(`changing the table "${name}", which is read from ${origin} and not loaded,`, place);
}

/** For each column of the schema, its position in the table. */
export function storedPositions(table: Table, schema: TableSchema, site: Site): number[] {
  const positions = schema.names.map(atOnce(fieldFinder(table, schema, site)));
  const repeated = positions.find((position, i) => positions.indexOf(position) < i);
  if (repeated === undefined) return positions;
  throw invalid('a column is named twice', `${schema.place}.names`, `"${table.fields[repeated].name}"`);
}

/** A value for each of the table's fields: the column that the schema names for it, or else its default. */
export function storedRow(
  { table, defaults }: Writable,
  columns: readonly Column[],
  schema: TableSchema,
  site: Site,
): Expression[] {
  const positions = storedPositions(table, schema, site);
  return table.fields.map(({ name, type }, i) => {
    if (positions.includes(i)) return cast(columnRef(columns[positions.indexOf(i)]), type, schema.place);
    if (defaults?.[i] !== undefined || type.nullable) return literal(defaults?.[i] ?? null, type);
    throw invalid(`column "${name}" of table "${table.name}" needs a value or a default`, `${schema.place}.names`);
  });
}

/** Converts a value to its column's type. One of another family is refused, though a cast might accept it. */
export function assignable(written: Expression, type: DataType, place: string, { context }: Site): Expression {
  const value = typedAs(written, type);
  unifiedType([value.type, type], 'a value and its column', place, context.dialect);
  return cast(value, type, place);
}
