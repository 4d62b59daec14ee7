import type { BindScope, View } from '../../compiler/bind/bind-scope.js';
import { PlanSize } from '../../compiler/bind/plan-size.js';
import { withOutputForms } from '../../compiler/lower/output-forms.js';
import { select } from '../../compiler/lower/select.js';
import type { RunValues } from '../../compiler/parameters/run-values.js';
import type { OneShot } from '../../io/arrow/one-shot.js';
import type { CallContext, DeclaredColumns } from '../../io/dataset/dataset-host.js';
import type { CompileContext } from '../../ir/compile-context.js';
import { MillraceError } from '../../ir/errors.js';
import { columnRef, literal } from '../../ir/expressions.js';
import type { Query, Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import { cast } from '../../kernels/coerce.js';
import type { NodeSet } from '../nodes/node-set.js';
import type { RunQuery } from '../nodes/node-table.js';
import type { Catalog, Entry, ViewEntry } from './catalog.js';
import type { Snapshot } from './registry.js';

/** What a statement shares with the views that it reads. */
export interface Reading {
  readonly context: CompileContext;
  readonly call: CallContext;
  readonly values: RunValues;
  /** It also stands for the run, as the owner of streams. */
  readonly nodes: NodeSet;
  readonly run: RunQuery;
  /** The name of each table that was found in the catalog. */
  readonly names: Map<Table, string>;
}

/** The columns that a plan declares in the reads whose table names `isMeant` accepts. */
type Declared = (isMeant: (names: readonly string[]) => boolean) => DeclaredColumns | undefined;

type Open<T> = (tables: TableScope) => Promise<T>;

/** Opens what one statement or view reads. It opens each table once, however often the statement is bound. */
export class TableScope {
  /** By the keys given to `once`. */
  readonly opened = new Map<unknown, Table | undefined>();
  readonly streams = new Set<OneShot>();
  /** Whether it has custom nodes, which belong to one run. */
  hasNodes = false;
  readonly #openings = new Map<unknown, { open: Open<Table | undefined>; table: Promise<Table | undefined> }>();
  readonly #entries = new Map<Entry, Promise<Table>>();

  constructor(
    readonly reading: Reading,
    readonly catalog: Catalog,
    readonly registry: Snapshot,
    /** The statement will not run, so a table whose types it gives need not be there. */
    readonly assumesTables = false,
    /** The views that are being opened. */
    private readonly within: readonly string[] = [],
  ) {}

  /** `open` may be called again with the scope of a later run, and must take all that it needs from that. */
  once<T extends Table | undefined>(key: unknown, open: Open<T>): Promise<T> {
    const keep = (table: T): T => (this.opened.set(key, table), table);
    if (!this.#openings.has(key)) this.#openings.set(key, { open, table: open(this).then(keep) });
    return this.#openings.get(key)!.table as Promise<T>;
  }

  named(parts: readonly string[], declared?: Declared): Promise<Table | undefined> {
    return this.once(JSON.stringify(parts), async (tables) => {
      const entry = tables.catalog.find(parts);
      if (entry && !tables.#entries.has(entry)) tables.#entries.set(entry, tables.#open(entry, declared));
      return entry && tables.#entries.get(entry);
    });
  }

  /** The output of a custom node. `site` is the object that asks for it. */
  node(...[site, inputs, ...rest]: Parameters<NodeSet['prepare']>): Promise<Table> {
    this.hasNodes = true;
    const { nodes, run } = this.reading;
    return Promise.all([import('../nodes/node-table.js'), nodes.prepare(site, inputs, ...rest)]).then(
      ([{ nodeTable }, node]) => nodeTable({ ...node, inputs }, run),
    );
  }

  /** Opens the tables that `earlier` did. */
  async reopen(earlier: TableScope): Promise<void> {
    await allSettledFirst([...earlier.#openings].map(([key, { open }]) => this.once(key, open)));
  }

  async #open(entry: Entry, declared?: Declared): Promise<Table> {
    if (entry.kind === 'view') return this.#openView(entry);
    const table = await entry.open(this.reading.call, () => declared?.((parts) => this.catalog.find(parts) === entry));
    this.reading.names.set(table, entry.name);
    return table;
  }

  /** A view is bound to the tables, functions and files of the connection that made it. */
  async #openView({ name, definition, fields, registry }: ViewEntry): Promise<View> {
    const [place, path] = [`view "${name}"`, [...this.within, name]];
    const catalog = this.catalog.holderOf(name)!;
    const within = catalog === this.catalog ? this.within : [];
    if (within.includes(name)) {
      throw new MillraceError('invalid_plan', 'views form a cycle', { found: path.join(' to '), place });
    }
    const tables = new TableScope(this.reading, catalog, registry.snapshot(), false, [...within, name]);
    const bind = async (scope: BindScope): Promise<Query> => {
      const { query } = await definition.bind(scope, tables).catch((cause: unknown) => {
        if (!(cause instanceof MillraceError) || cause.place?.startsWith('view ')) throw cause;
        const { code, reason, found, expected } = cause;
        throw new MillraceError(code, reason, {
          found,
          expected,
          cause,
          place: `${place}, ${cause.place ?? 'its plan'}`,
        });
      });
      if (!fields) return query;
      const columns = query.root.columns.map((column, i) => cast(columnRef(column), fields[i].type, place));
      const root = select(scope.context.ids, query.root, columns);
      return { root, output: withOutputForms(root).map((column, i) => ({ ...column, name: fields[i].name })) };
    };
    const { context, values } = this.reading;
    const size = new PlanSize(context.limits);
    const { output } = await bind({ context, size, placeholders: (each) => literal(values.valueOf(each), each.type) });
    const scan = (): never => {
      throw new TypeError(`the ${place} is expanded, not scanned`);
    };
    return { name, fields: output, scan, expand: async (scope): Promise<Relation> => (await bind(scope)).root };
  }
}

/** Like `Promise.all`, but nothing is still at work when it fails. */
export async function allSettledFirst<T>(work: readonly Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(work);
  return Promise.all(work);
}
