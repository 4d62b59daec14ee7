import type { Table } from '../ir/table.js';
import { formatType } from '../ir/types.js';

const listings = new WeakMap<Table, string | undefined>();

/** Whether code compiled for one table serves for the other. Files give a new table each time that they are opened. */
export function sameTable(a: Table | undefined, b: Table | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  const listing = listingOf(a);
  return listing !== undefined && listing === listingOf(b);
}

function listingOf(table: Table): string | undefined {
  if (!listings.has(table)) listings.set(table, list(table));
  return listings.get(table);
}

/** The schema, and the descriptors that name each file and its version. Nothing for a table that holds its rows. */
function list(table: Table): string | undefined {
  const splits = table.scan([], new AbortController().signal);
  if (!(Symbol.iterator in splits)) return undefined;
  const descriptors: unknown[] = [];
  for (const split of splits) {
    if (split.kind !== 'deferred') return undefined;
    descriptors.push(split.reader, split.descriptor);
  }
  return JSON.stringify([table.name, table.fields.map(({ name, type }) => [name, formatType(type)]), descriptors]);
}
