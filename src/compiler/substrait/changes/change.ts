import type { Plan } from '../../../gen/substrait/plan_pb.js';
import type { Chunk } from '../../../ir/chunk.js';
import type { Relation } from '../../../ir/relations.js';
import type { Table } from '../../../ir/table.js';
import type { Field } from '../../../ir/types.js';
import type { Value } from '../../../ir/values.js';
import { scanAll } from '../../lower/scan-all.js';
import type { Site } from '../context.js';
import { unsupported } from '../plan-errors.js';

/** What a name in the catalog stands for. */
export type CatalogObject =
  | { readonly kind: 'memory'; readonly name: string; readonly table: Table; readonly defaults?: Defaults }
  | { readonly kind: 'files' | 'stream' | 'view'; readonly name: string };

/** One for each field; undefined where it has none. */
export type Defaults = readonly (Value | undefined)[];

/** The first columns of every `rows` are the change's modified records, if it outputs them. */
export type Edit =
  /** `rows` ends with one column for each of `fields`. They follow the rows of `base`. */
  | {
      readonly kind: 'store';
      readonly fields: readonly Field[];
      readonly defaults?: Defaults;
      readonly base?: Table;
      readonly rows: Relation;
    }
  /** Each of `rows` removes one equal row of `current`, which reads all of `base` in order. */
  | { readonly kind: 'delete'; readonly base: Table; readonly current: Relation; readonly rows: Relation }
  /** `rows` ends with a position in `base`, and then a new value for each of `targets`. */
  | { readonly kind: 'update'; readonly base: Table; readonly targets: readonly number[]; readonly rows: Relation }
  | { readonly kind: 'view'; readonly definition: Plan; readonly fields?: readonly Field[] }
  | { readonly kind: 'drop' | 'nothing' };

/** What one write, update or DDL relation does to the catalog. Binding only describes it. */
export interface Change {
  readonly name: string;
  readonly edit: Edit;
  readonly place: string;
  /** The columns of the modified records, if the plan reads them. */
  readonly output?: readonly Field[];
  /** Whoever makes the change puts the modified records here, before the rest of the plan runs. */
  readonly modified: Chunk[];
}

/** Records the change that a message describes, once however often it is bound. */
export function recordChange(message: object, site: Site, bind: () => Omit<Change, 'place' | 'modified'>): Change {
  const { place, outer, context } = site;
  const { changes } = context;
  if (changes === undefined || outer !== undefined) {
    throw unsupported('a change to the catalog inside an expression, a lateral join or a view', place);
  }
  let change = changes.get(message);
  if (change !== undefined) return change;
  change = { ...bind(), place, modified: [] };
  const { name } = change;
  if ([...changes.values()].some((other) => other.name.toLowerCase() === name.toLowerCase())) {
    throw unsupported(`a second change to "${name}" in one plan`, place);
  }
  changes.set(message, change);
  return change;
}

export function scanModified({ name, output = [], modified }: Change): Relation {
  const table: Table = {
    name: `modified records of ${name}`,
    fields: output,
    scan: (fields) =>
      modified.map(({ rowCount, vectors }) => ({
        kind: 'chunk',
        chunk: { rowCount, vectors: fields.map((field) => vectors[field]) },
      })),
  };
  return scanAll(table);
}
