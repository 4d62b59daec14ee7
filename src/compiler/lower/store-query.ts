import type { ColumnIds } from '../../ir/column-ids.js';
import { MillraceError } from '../../ir/errors.js';
import { columnRef, literal } from '../../ir/expressions.js';
import type { Query } from '../../ir/relations.js';
import { formatType } from '../../ir/types.js';
import { cast, commonType } from '../../kernels/coerce.js';
import { select } from './select.js';
import type { CatalogObject, Edit } from '../bind/change.js';
import { findByName } from '../bind/names.js';

const NOUNS = { memory: 'a table in memory', files: 'read from files', stream: 'read from a stream', view: 'a view' };

/** A name may be taken only by an object of the kind that is `replaceable`. */
export function refuseExisting(
  existing: CatalogObject | undefined,
  replaceable: CatalogObject['kind'] | false,
  place: string,
): void {
  if (!existing || existing.kind === replaceable) return;
  if (!replaceable) throw invalid(`"${existing.name}" already exists`, place);
  throw invalid(`"${existing.name}" is ${NOUNS[existing.kind]}`, place, undefined, NOUNS[replaceable]);
}

/** A new table of the query's rows. */
export function createEdit({ root, output }: Query, place: string): Edit<never> {
  const names = new Set<string>();
  for (const { name } of output) {
    if (names.has(name)) throw invalid('two columns have one name', place, `"${name}"`);
    names.add(name);
  }
  return { kind: 'store', fields: output, rows: root };
}

/** Appends the query's rows. Columns go by name, and one that it leaves out gets its default, or else null. */
export function insertEdit(
  ids: ColumnIds,
  { root, output }: Query,
  target: CatalogObject | undefined,
  place: string,
): Edit<never> {
  if (!target) throw invalid('unknown table', place);
  if (target.kind !== 'memory')
    throw invalid(`"${target.name}" is ${NOUNS[target.kind]}`, place, undefined, NOUNS.memory);
  const { table, defaults } = target;
  const stored = table.fields.map(({ name }) => name);
  const positions = output.map(({ name }) => findByName(stored, name));
  for (const [i, position] of positions.entries()) {
    const found = `"${output[i].name}"`;
    if (position < 0)
      throw invalid(`table "${table.name}" has no such column`, place, found, `one of ${stored.join(', ')}`);
    if (positions.indexOf(position) < i) throw invalid('a column is named twice', place, found);
  }
  const row = table.fields.map(({ name, type }, i) => {
    const column = root.columns[positions.indexOf(i)];
    if (!column) {
      if (defaults?.[i] !== undefined || type.nullable) return literal(defaults?.[i] ?? null, type);
      throw invalid(`column "${name}" of table "${table.name}" needs a value or a default`, place);
    }
    // A value of another family is refused, though a cast might accept it.
    if (commonType([column.type, type])) return cast(columnRef(column), type, place);
    throw invalid(`wrong type for column "${name}"`, place, formatType(column.type), formatType(type));
  });
  return { kind: 'store', fields: table.fields, defaults, base: table, rows: select(ids, root, row) };
}

function invalid(reason: string, place: string, found?: string, expected?: string): MillraceError {
  return new MillraceError('invalid_plan', reason, { place, found, expected });
}
