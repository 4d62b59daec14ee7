import { findByName } from '../../compiler/bind/names.js';
import type { Field } from '../../ir/types.js';
import type { TableEntry } from '../tables/table-entries.js';
import type { Registry } from './registry.js';
import type { ParsedStatement } from './statement.js';

export interface ViewEntry {
  readonly kind: 'view';
  readonly name: string;
  readonly definition: ParsedStatement;
  /** The names and types that its columns are given, if not their own. */
  readonly fields?: readonly Field[];
  /** That of the connection that made it. */
  readonly registry: Registry;
}

/** Entries are never changed, only replaced. */
export type Entry = TableEntry | ViewEntry;

/** A connection's tables and views by name. They hide those of the same name in `shared`. */
export class Catalog {
  constructor(
    private readonly shared?: Catalog,
    private readonly entries = new Map<string, Entry>(),
  ) {}

  /** The catalog as it is now. */
  copy(): Catalog {
    return new Catalog(this.shared?.copy(), new Map(this.entries));
  }

  list(): Entry[] {
    const shared = this.shared?.list().filter(({ name }) => !this.entries.has(name)) ?? [];
    return [...shared, ...this.entries.values()];
  }

  /** A qualified name such as `sales.orders` also finds a table registered as `orders`. */
  find(parts: readonly string[]): Entry | undefined {
    const entries = this.list();
    const names = entries.map(({ name }) => name);
    return parts.map((_, i) => entries[findByName(names, parts.slice(i).join('.'))]).find(Boolean);
  }

  /** This catalog, or the shared one that has just this name. */
  holderOf(name: string): Catalog | undefined {
    return this.entries.has(name) ? this : this.shared?.holderOf(name);
  }

  /** Its own entry of just this name. */
  get(name: string): Entry | undefined {
    return this.entries.get(name);
  }

  /** Without an entry it forgets the name. */
  put(name: string, entry: Entry | undefined): void {
    if (entry) this.entries.set(name, entry);
    else this.entries.delete(name);
  }
}
