import type { ColumnIds } from '../../ir/column-ids.js';
import { type Scan, scan } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';

/** Reads every field of a table as it is. */
export function scanAll(ids: ColumnIds, table: Table): Scan {
  const columns = table.fields.map(({ name, type }) => ids.column(name, type));
  return scan(table, [...columns.keys()], columns);
}
