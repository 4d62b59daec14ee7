import type { Chunk } from '../../ir/chunk.js';
import type { Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { Field } from '../../ir/types.js';
import type { Value } from '../../ir/values.js';

/** What a name in the catalog stands for. */
export type CatalogObject =
  | { readonly kind: 'memory'; readonly name: string; readonly table: Table; readonly defaults?: Defaults }
  | { readonly kind: 'files' | 'stream' | 'view'; readonly name: string };

/** One for each field; undefined where it has none. */
export type Defaults = readonly (Value | undefined)[];

/** The first columns of every `rows` are the change's modified records, if it outputs them. */
export type Edit<Definition> =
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
  | { readonly kind: 'view'; readonly definition: Definition; readonly fields?: readonly Field[] }
  | { readonly kind: 'drop' | 'nothing' };

/** What a statement does to one name in the catalog. Binding only describes it. A view's definition is left unbound. */
export interface Change<Definition> {
  readonly name: string;
  readonly edit: Edit<Definition>;
  readonly place: string;
  /** The columns of the modified records, if the plan reads them. */
  readonly output?: readonly Field[];
  /** Whoever makes the change puts the modified records here, before the rest of the plan runs. */
  readonly modified: Chunk[];
}
