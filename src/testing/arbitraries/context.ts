import type { Column } from '../../ir/expressions.js';
import type { Relation } from '../../ir/relations.js';
import type { Table } from '../../ir/table.js';
import type { Choices } from './choices.js';
import type { TableData } from './table-data.js';

export interface Generated {
  readonly relation: Relation;
  /** Whether the plan fixes the order of its rows completely. */
  readonly ordered: boolean;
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
  readonly tables: ReadonlyMap<Table, TableData>;
  readonly addTable: (data: TableData) => Table;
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
