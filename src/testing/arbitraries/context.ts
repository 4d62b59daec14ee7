import type { Column } from '../../ir/expressions.js';
import { type JoinType, type Relation, scan } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { DataType } from '../../ir/types.js';
import type { Choices } from './choices.js';
import type { TableData } from './table-data.js';

export interface Generated {
  readonly relation: Relation;
  /** Whether the plan fixes the order of its rows completely. */
  readonly ordered: boolean;
}

/** As Substrait has them. `read` and `project` are not among them, since no plan can do without. */
export const RELATION_NAMES = [
  'virtual_table',
  'filter',
  'join',
  'cross',
  'aggregate',
  'window',
  'sort',
  'fetch',
  'union',
  'reference',
] as const;

export type RelationName = (typeof RELATION_NAMES)[number];

/** Keeps the generators to what another engine can be given. `admits` decides; the rest only saves wasted tries. */
export interface Narrowing {
  readonly relations: ReadonlySet<RelationName>;
  readonly joins: readonly JoinType[];
  /** Whether a plan may rely on the order of a source and on stable sorts. */
  readonly keepsOrder: boolean;
  readonly simplestType: DataType;
  admitsType(type: DataType): boolean;
  /** For a piece of a plan. */
  admits(relation: Relation, context: Context): boolean;
  admitsPlan(root: Relation, context: Context): boolean;
}

/** What a generator may use at its place in the plan. */
export interface Context {
  /** The columns of the current row. */
  readonly columns: readonly Column[];
  /** The columns of the enclosing queries. */
  readonly outer: readonly Column[];
  /** The definitions of the enclosing `with` relations. */
  readonly shared: readonly { readonly id: number; readonly columns: readonly Column[] }[];
  /** How many more levels of subqueries may open. */
  readonly nesting: number;
  readonly maxRows: number;
  /** Whether anything generated may raise an error. */
  readonly fallible: boolean;
  /** Whether a result may depend on the sign of a zero, which grouping, sorting, min and max do not preserve. */
  readonly signedZeros: boolean;
  /** The tables so far, and the way to add one. */
  readonly tables: Map<Table, TableData>;
  readonly addTable: (data: TableData) => Table;
  readonly narrowing?: Narrowing;
  /** The nested types of each table's columns after its key. With them come the calls on nested values. */
  readonly columnTypes?: readonly DataType[];
  /** Generates a relation with at most `depth` levels of operators. */
  readonly relation: (choices: Choices, context: Context, depth: number) => Generated;
}

export function over(context: Context, ...inputs: readonly Relation[]): Context {
  return { ...context, columns: inputs.flatMap(({ columns }) => columns) };
}

/** For the expressions that an engine may evaluate on rows that the interpreter never sees. */
export function infallible(context: Context): Context {
  return { ...context, fallible: false };
}

/** A weight, or 0 if all of these relations are ruled out. */
export function weightOf(weight: number, { narrowing }: Context, ...names: readonly RelationName[]): number {
  return !narrowing || names.some((name) => narrowing.relations.has(name)) ? weight : 0;
}

/** Tries multiply with depth, since each makes all that is inside it anew. */
const TRIES = 5;

/** A part that the narrowing admits, if one can be found. `shown` puts it in a relation, given one with the current row. */
export function admitted<T>(
  choices: Choices,
  context: Context,
  label: string,
  make: (choices: Choices) => T,
  shown: (value: T, input: Relation) => Relation,
  test: 'admits' | 'admitsPlan' = 'admits',
): T {
  const { narrowing, tables, columns } = context;
  if (!narrowing) return choices.part(label, make);
  const input = standIn(columns);
  const tableCount = tables.size;
  const accept = (value: T): boolean => {
    if (narrowing[test](shown(value, input), context)) return true;
    for (const table of [...tables.keys()].slice(tableCount)) tables.delete(table);
    return false;
  };
  return choices.partWhere(label, make, accept, TRIES);
}

/** A relation with these columns, which is never run. */
export function standIn(columns: readonly Column[]): Relation {
  return scan({ name: 'rows', fields: columns, scan: () => [] }, [...columns.keys()], columns);
}
